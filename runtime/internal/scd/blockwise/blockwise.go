// Package blockwise is the kernel of package scd for any problem, in float64.
//
// Rows that a block can keep exactly stay out of the Lagrangian (blocks.go): a group, which says how many of its columns are
// taken, and a star of rows x ≤ y. The other rows are scaled and penalised. After each epoch the point is drawn a little towards
// that of the last restart, as in Halpern's iteration, which damps the swing between x and the multipliers.
//
// Most epochs run on a working set (sift.go): a compact copy without the columns that are held at their bounds, and the rows that
// are slack, by more than the point is likely to move. An epoch on the whole problem then prices them, and the set is chosen anew.
// What is left out must be judged by that movement. A column that rests by a fixed rule lets its rows' multipliers run away.
package blockwise

import (
	"math"
	"math/rand/v2"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// problem is a form, split into blocks and scaled.
type problem struct {
	*form.Form
	workers *team.Team

	groups []int32 // rows, the Simplex rows first
	roles  []role  // by column
	// scale is by row, and 0 for one that is not penalised.
	scale []float64
}

// Kernel is the state of a solve.
type Kernel struct {
	// Share is that of the full step, and Sweeps is how many there are to an update of the multipliers. Both may be changed between epochs.
	Share  float64
	Sweeps int

	problem
	random *rand.Rand
	insist bool // see scd.Setting

	// whole has every column and penalised row, and part has the working set. current is one of them.
	whole, part layout
	current     *layout
	sifting
	x []float64 // by column of the problem, as of the last call of X

	penalty     float64
	epochs      int // since the last restart
	racedEpochs int // on several workers, since the working values were recomputed
	tallies     []tally
	objective   float64 // after the last epoch
}

// New returns a kernel at the given point, moved into its bounds and blocks, and a guess at the penalty. It must be restarted with one.
func New(setting scd.Setting, at form.Point) (k *Kernel, penalty float64) {
	f, workers := setting.Form, setting.Workers
	k = &Kernel{
		Share: 1, Sweeps: 1, problem: problem{Form: f, workers: workers, roles: make([]role, f.NumColumns())},
		random: setting.Random(), insist: setting.Insist, x: make([]float64, f.NumColumns()), penalty: 1, tallies: make([]tally, workers.Size()),
	}
	k.chooseBlocks()
	k.scaleRows()
	k.layOutWhole()
	penalty = k.firstPenalty()
	k.Load(at)
	return k, penalty
}

// Load moves the kernel to a point, and makes everything the working set. It must then be restarted.
func (k *Kernel) Load(at form.Point) {
	w := &k.whole
	k.current = w
	k.workers.Split(len(w.columnOf), func(from, to int) {
		for place := from; place < to; place++ {
			c := &w.Columns[place]
			c.X = min(max(at.X[w.columnOf[place]], c.Lower), c.Upper)
		}
	})
	k.projectBlocks()
	k.workers.Split(len(w.Rows), func(from, to int) {
		for place := from; place < to; place++ {
			r, i := &w.Rows[place], w.rowOf[place]
			r.Multiplier = min(max(at.U[i]/k.scale[i], r.Low), r.High)
		}
	})
	k.recompute()
}

// recompute sets the working values of the whole problem from x.
func (k *Kernel) recompute() {
	w, x := &k.whole, k.X()
	parts := 1 + partsPerWorker*(k.workers.Size()-1)
	k.workers.Deal(parts, parts, func(_, part int) {
		for place := len(w.Rows) * part / parts; place < len(w.Rows)*(part+1)/parts; place++ {
			r, i := &w.Rows[place], int(w.rowOf[place])
			side, _, _ := k.Row(i)
			r.Working = r.Multiplier + k.penalty*k.scale[i]*(side-k.Activity(i, x))
		}
	})
	k.racedEpochs = 0
}

// Size returns the work of a sweep of the working set.
func (k *Kernel) Size() int { return k.current.size() }

// WholeSize returns the work of a sweep of everything.
func (k *Kernel) WholeSize() int { return k.whole.size() }

// Restart makes the current point the anchor, and sets the penalty.
func (k *Kernel) Restart(penalty float64) {
	l, ratio := k.current, penalty/k.penalty
	k.penalty, k.epochs = penalty, 0
	k.split(len(l.columnOf), func(from, to int) {
		for at := from; at < to; at++ {
			l.Columns[at].Anchor = l.Columns[at].X
		}
	})
	k.split(len(l.Rows), func(from, to int) {
		for at := from; at < to; at++ {
			r := &l.Rows[at]
			pull := ratio * (r.Working - r.Multiplier)
			r.Working = r.Multiplier + pull
			l.anchorMultipliers[at], l.anchorPulls[at] = r.Multiplier, pull
		}
	})
	l.anchorPenalty = penalty
}

// split is Team.Split for a light loop, which is not worth sharing out unless it is long.
func (k *Kernel) split(count int, work func(from, to int)) {
	parts := team.SizeFor(k.workers.Size(), lightWork*count)
	k.workers.Deal(parts, parts, func(_, part int) { work(count*part/parts, count*(part+1)/parts) })
}

// Distance returns how far x and the multipliers are from the anchor, in norms whose ratio is a penalty that would balance the two.
func (k *Kernel) Distance() (primal, dual float64) {
	l := k.current
	columnStep, rowStep := sampleStep(len(l.columnOf)), sampleStep(len(l.Rows))
	for at := 0; at < len(l.columnOf); at += columnStep {
		c := &l.Columns[at]
		primal += (c.X - c.Anchor) * (c.X - c.Anchor) / float64(c.Reach)
	}
	for at := 0; at < len(l.Rows); at += rowStep {
		move := l.Rows[at].Multiplier - l.anchorMultipliers[at]
		dual += move * move
	}
	return math.Sqrt(primal * float64(columnStep)), math.Sqrt(dual * float64(rowStep))
}

// sampleStep returns the step that takes a sample of a long list, or 1 for a short one.
func sampleStep(length int) int {
	if length < leastSampled {
		return 1
	}
	return sampledOneIn
}

// resized returns a list of some length, in the same memory if that is enough. Its contents are arbitrary.
// New memory is not touched here, so that its page faults fall to the workers that fill it.
func resized[T any](list []T, length int) []T {
	if length <= cap(list) {
		return list[:length]
	}
	return make([]T, length, length+cap(list)/4)
}

var infinity = math.Inf(1)
