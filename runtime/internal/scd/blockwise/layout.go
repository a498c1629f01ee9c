package blockwise

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// layout is some columns and scaled rows, in the order of the sweeps: the single columns, then the groups and then the stars.
type layout struct {
	vector.Matrix
	columnOf, rowOf []int32 // what each is in the problem that it was taken from

	singles   int32
	blocks    []block
	firstStar int
	runs      []run
	absRows   int // they come first

	// These are of the last restart. A row's pull is its working value less its multiplier.
	anchorMultipliers, anchorPulls []float64
	anchorPenalty                  float64

	objectiveLeftOut float64
}

// block is a group, or a star with its hub first.
type block struct {
	from, to    int32
	least, most float64 // of a group's sum
	multiplier  float64 // of its row, at the last step
	coupled     bool    // two of its columns share a penalised row
}

// run is some single columns or some blocks, which one worker steps in turn.
type run struct {
	from, to int32
	kind     role
}

func (l *layout) size() int { return len(l.Index) + columnWork*len(l.columnOf) + rowWork*len(l.Rows) }

// allocate makes room for the listed columns and rows, and so many entries.
func (l *layout) allocate(entries int) {
	n, m := len(l.columnOf), len(l.rowOf)
	l.Columns, l.Held = resized(l.Columns, n+1), resized(l.Held, n)
	l.Index, l.Value = resized(l.Index, entries), resized(l.Value, entries)
	l.Rows, l.anchorMultipliers, l.anchorPulls = resized(l.Rows, m), resized(l.anchorMultipliers, m), resized(l.anchorPulls, m)
	l.Columns[n].First = int32(entries)
}

// leftOut is the place of a row that a layout does not have.
const leftOut = -1

// finish readies a layout whose columns and blocks are in place.
func (k *Kernel) finish(l *layout) {
	k.workers.Split(len(l.blocks), func(from, to int) {
		var sums []float64
		for _, b := range l.blocks[from:to] {
			if b.coupled && sums == nil {
				sums = make([]float64, len(l.Rows))
			}
			if b.coupled {
				l.addCoupling(b, sums)
			}
		}
	})
	l.cutRuns()
}

// addCoupling adds to each curvature what the other columns of its block have in the same rows.
// As they all step at once, the diagonal must dominate the block's Hessian. sums is 0 for each row, before and after.
func (l *layout) addCoupling(b block, sums []float64) {
	first, end := l.Columns[b.from].First, l.Columns[b.to].First
	for e := first; e < end; e++ {
		sums[l.Index[e]] += math.Abs(l.Value[e])
	}
	for j := b.from; j < b.to; j++ {
		c, others := &l.Columns[j], 0.0
		for e := c.First; e < l.Columns[j+1].First; e++ {
			size := math.Abs(l.Value[e])
			others += size * (sums[l.Index[e]] - size)
		}
		c.Reach = reachOf(1/float64(c.Reach)+others, c.Upper-c.Lower)
	}
	for _, i := range l.Index[first:end] {
		sums[i] = 0
	}
}

// cutRuns cuts the single columns, the groups and the stars into runs.
func (l *layout) cutRuns() {
	length := int32(scd.RunLength(len(l.Index) + len(l.columnOf)))
	l.runs = l.runs[:0]
	cut := func(kind role, from, to int32, columnAt func(at int32) int32) {
		for at := from + 1; at <= to; at++ {
			first, end := columnAt(from), columnAt(at)
			if at == to || l.Columns[end].First-l.Columns[first].First+end-first >= length {
				l.runs = append(l.runs, run{from, at, kind})
				from = at
			}
		}
	}
	firstOfBlock := func(at int32) int32 {
		if int(at) == len(l.blocks) {
			return int32(len(l.columnOf))
		}
		return l.blocks[at].from
	}
	cut(single, 0, l.singles, func(at int32) int32 { return at })
	cut(inGroup, 0, int32(l.firstStar), firstOfBlock)
	cut(inStar, int32(l.firstStar), int32(len(l.blocks)), firstOfBlock)
}
