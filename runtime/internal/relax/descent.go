package relax

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd/blockwise"
)

// descent runs a kernel of package blockwise, and counts its work. The general method and feasibility polishing both steer one.
type descent struct {
	*solver
	kernel *blockwise.Kernel
	now    blockwise.Progress // after the last epoch
	// priced says that the last epoch was a plain one on the whole problem, and drift is that up to the last of those.
	priced   bool
	drift    blockwise.Drift
	siftedAt float64 // the work done
}

// newDescent starts at a point of a form that has the solver's rows, and also returns the kernel's guess at the penalty.
func (s *solver) newDescent(f *form.Form, at form.Point) (*descent, float64) {
	kernel, penalty := blockwise.New(s.setting(f, nil), at)
	return &descent{solver: s, kernel: kernel}, penalty
}

func (d *descent) count(progress blockwise.Progress, priced bool) {
	d.now, d.priced = progress, priced
	d.countEpoch(float64(d.kernel.Sweeps*d.kernel.Size() + epochOverhead))
}

func (d *descent) epoch() { d.count(d.kernel.Epoch(), false) }

// price runs an epoch on the whole problem.
func (d *descent) price() {
	d.count(d.kernel.Price(), true)
	d.drift = d.kernel.Drift()
}

// sift restarts on a new working set, for about so many epochs.
func (d *descent) sift(penalty, epochs float64) {
	d.kernel.Sift(penalty, d.drift, math.Max(epochs, fewestSiftedEpochs))
	work := scoringPasses * float64(d.kernel.WholeSize())
	if d.kernel.Sifted() {
		work += copyingPasses * float64(d.kernel.Size())
	}
	d.countWork(work)
	d.siftedAt = d.effort.done
}

// hasEarnedPricing reports whether so much work has gone into the working set that pricing would add little to it.
func (d *descent) hasEarnedPricing() bool {
	return d.effort.done-d.siftedAt > pricingPasses*float64(d.kernel.WholeSize())
}
