package sets

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// core is the part of the matrix that matters for the moment: the moving
// columns, in the rows that are tight or nearly so. Sweeps over it are shorter,
// and their steps longer, as a slack row adds no curvature.
//
// The other rows' working values are left as they are, and catch up when the core is left.
type core struct {
	index []int32   // a copy of the transposed matrix, with each moving column's rows in the core first
	end   []int32   // by column: where those end
	since []float32 // by column: the value that the other rows have seen
	slack float32   // a row is in the core if its working value is above this
	inUse bool
}

// unrest returns the typical move of a multiplier in the last update.
func (k *Kernel) unrest() float32 {
	type sums struct{ squares, count float64 }
	var all sums
	for _, part := range team.Gather(k.Workers, len(k.Working), func(from, to int) (part sums) {
		step := max((to-from)/unrestSample, 1) | 1
		for i := from; i < to; i += step {
			if center := k.center.Live[i]; center != 0 {
				pull := float64(k.Working[i] - center)
				part.squares += pull * pull
				part.count++
			}
		}
		return part
	}) {
		all.squares += part.squares
		all.count += part.count
	}
	if all.count == 0 {
		return float32(math.Inf(1))
	}
	return float32(math.Sqrt(all.squares / all.count))
}

func (k *Kernel) openCore(slack float32) {
	if k.core.index == nil {
		k.core = core{index: make([]int32, len(k.Index)), end: make([]int32, len(k.X)), since: make([]float32, len(k.X))}
	}
	k.core.slack, k.core.inUse = slack, true
	k.Index, k.End = k.core.index, k.core.end
}

// enter puts a column's rows in order, and returns how many are in the core.
func (k *Kernel) enter(j int32) int {
	first, end := k.Start[j], k.Start[j+1]
	rows, sorted := k.Form.Transposed.Index[first:end], k.core.index[first:end]
	hot, cold := 0, len(rows)-1
	for _, i := range rows {
		sorted[hot], sorted[cold] = i, i
		step := 0 // in this form, the compiler needs no branch
		if k.Working[i] > k.core.slack {
			step = 1
		}
		hot, cold = hot+step, cold+step-1
	}
	k.core.end[j], k.core.since[j] = first+int32(hot), k.X[j]
	return hot
}

// leaveCore tells the rows outside the core how x has moved.
func (k *Kernel) leaveCore() {
	s, c := &k.moving, &k.core
	if !c.inUse {
		return
	}
	c.inUse = false
	k.Index, k.End = k.Form.Transposed.Index, k.Start[1:]
	k.Workers.Deal(k.workersFor(s), len(s.runs), func(_, number int) {
		for _, j := range s.list[s.runs[number].From:s.runs[number].To] {
			outside := c.index[c.end[j]:k.Start[j+1]]
			if len(outside) > 0 && c.since[j] != k.X[j] {
				vector.Add(k.Working, outside, k.DualStep*(c.since[j]-k.X[j]))
			}
		}
	})
}
