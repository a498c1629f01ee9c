// Package pairs is the kernel of package scd for cover or pack rows of two
// columns with one side, as in vertex cover and independent set.
//
// It keeps no working values. Each row is held twice, as an arc from each of its
// columns, and a price is worked out from the arc's multiplier and the other
// column. So a step writes only to what is its own, nothing drifts, and the one
// access that is not sequential is a read of x. The two copies of a multiplier
// stay equal because each is updated from x as it stood after the last sweep.
//
// Columns of about the same degree are bundled, and step at once in the lanes of a vector.
package pairs

import (
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

const width = vector.Width

// Kernel implements scd.Kernel in float32. It numbers a column by its place: its bundle and lane.
type Kernel struct {
	scd.Arcs
	vector.Pairs

	placeOf []int32 // by column
	arcOf   []int32 // by row: one of its arcs + 1, or 0 if it has none
}

// Sweep implements scd.Kernel.
func (k *Kernel) Sweep() (nonzeros int, dualError float64) {
	return k.SweepWith(func(_ int, run scd.Run) scd.Tally {
		var sums vector.PairSums
		vector.StepPairs(&k.Pairs, int(run.From), int(run.To), &sums)
		k.Prices.Blend(int(k.Start[run.From])*width, int(k.Start[run.To])*width)
		return scd.Tally{Residual: sums.Residual.Sum() / 2 / float64(k.Sign*k.DualStep), Regret: sums.Regret.Sum(), Objective: sums.Objective.Sum()}
	})
}

// Update implements scd.Kernel. It only notes x, from which the next sweep updates the multipliers.
func (k *Kernel) Update() scd.Progress {
	k.Values.Advance()
	k.Workers.Split(len(k.Values.Live), func(from, to int) {
		x, positions := k.Values.Live[from:to], k.X[from:to]
		for at := range x {
			p := &positions[at]
			x[at], p.Before = p.Now, p.Now
		}
		k.Values.Blend(from, to)
	})
	return k.Progress()
}

// SetSteps implements scd.Kernel.
func (k *Kernel) SetSteps(penalty, share float64) {
	damping := scd.Damping(k.Workers.Size(), len(k.Bundles), 1)
	k.DualStep, k.Stride = k.Sign*float32(penalty), float32(share*damping/penalty)
}

// Read implements scd.Kernel.
func (k *Kernel) Read(average bool, into form.Point) {
	x, u, f, scale := k.Values.Pick(average), k.Prices.Pick(average), k.Form, k.Scaling.Sign*k.Scaling.Cost
	k.Workers.Each(func(worker int) {
		for j, to := k.Workers.Share(worker, len(k.placeOf)); j < to; j++ {
			into.X[j] = f.Clamp(j, float64(x[k.placeOf[j]]))
		}
		for i, to := k.Workers.Share(worker, len(k.arcOf)); i < to; i++ {
			if into.U[i] = 0; k.arcOf[i] > 0 {
				into.U[i] = float64(u[k.arcOf[i]-1]) * scale
			}
		}
	})
}

// Restart implements scd.Kernel.
func (k *Kernel) Restart(fromAverage bool) (primal, dual float64) {
	return k.RestartWith(fromAverage, func(place int) float32 { return 1 / k.Bundles[uint(place)/width].Reach[uint(place)%width] }, func() {
		k.Workers.Split(len(k.Values.Live), func(from, to int) {
			for at, x := range k.Values.Live[from:to] {
				k.X[from+at] = vector.Position{Now: x, Before: x}
			}
		})
	})
}

// Places implements scd.Foldable.
func (k *Kernel) Places() []int32 { return k.placeOf }

// AddCosts implements scd.Foldable.
func (k *Kernel) AddCosts(places []int32, values []float32, multiple float32) {
	for e, place := range places {
		k.Bundles[uint32(place)/width].Cost[uint32(place)%width] += multiple * values[e]
	}
}
