// Package sets is the kernel of package scd for cover or pack rows of ones, as in set cover and set packing. Pack rows are kept negated.
//
// It keeps a working value for each row, and reads no coefficients. Most sweeps visit only the
// columns that are moving (schedule.go), in the rows that are nearly tight (core.go).
package sets

import (
	"math"
	"math/rand/v2"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Kernel implements scd.Kernel.
type Kernel struct {
	scd.Setting
	vector.Sets // its Index and End are those of the core while that is in use
	random      *rand.Rand

	x       scd.Trail
	center  scd.Trail // ū
	penalty float32
	share   float32 // of the full step, as the driver asks

	everything, moving schedule
	schedule           *schedule // one of the two
	core               core
	tallies            []scd.Tally
	cost               float64 // see objective

	// The working values drift from x, so they are recomputed every `period` updates.
	stale, period int
}

// New returns a kernel at the given point, whose U may be nil for zeros, or nil if the problem does not suit it.
func New(setting scd.Setting, at form.Point) *Kernel {
	f, scaling, workers := setting.Form, setting.Scaling, setting.Workers
	if scaling.Sign == 0 {
		return nil
	}
	n, m := f.NumColumns(), f.NumRows()
	k := &Kernel{
		Setting: setting, random: setting.Random(), x: scd.NewTrail(n), center: scd.NewTrail(m),
		penalty: 1, share: 1, tallies: make([]scd.Tally, workers.Size()), period: firstPeriod,
	}
	k.Sets = vector.Sets{
		Columns: make([]vector.SetColumn, n), X: k.x.Live, Resting: make([]bool, n), Working: make([]float32, m),
		Start: f.Transposed.Start, End: f.Transposed.Start[1:], Index: f.Transposed.Index,
		Sign: float32(scaling.Sign), Margin: float32(math.Inf(1)), CostMargin: restingShare * restingShare,
	}
	workers.Split(n, func(from, to int) {
		for j := from; j < to; j++ {
			reach := 1 / scd.Curvature(float64(k.End[j]-k.Start[j]))
			k.Columns[j] = vector.SetColumn{Cost: float32(f.Cost[j] / scaling.Cost), Lower: float32(f.Lower[j]), Upper: float32(f.Upper[j]), Reach: float32(reach)}
			k.X[j] = float32(f.Clamp(j, at.X[j]))
		}
	})
	workers.Split(len(at.U), func(from, to int) {
		for i := from; i < to; i++ {
			if f.IsPenalised(i) {
				k.center.Live[i] = float32(at.U[i] / (scaling.Sign * scaling.Cost))
			}
		}
	})
	k.planEverything()
	k.recompute()
	k.Restart(false)
	return k
}

// Sweep implements scd.Kernel.
func (k *Kernel) Sweep() (nonzeros int, dualError float64) {
	workers := k.workersFor(k.schedule)
	s := k.beginSweep(workers)
	k.Workers.Deal(workers, len(s.runs), func(worker, number int) {
		run := s.runs[number]
		k.tallies[worker].Regret += float64(vector.StepSets(&k.Sets, s.list[run.From:run.To]))
	})
	return s.size.nonzeros, scd.Total(k.tallies).Regret * k.Scaling.Cost
}

// beginSweep orders the runs, and sets the stride for so many steps at once.
func (k *Kernel) beginSweep(atOnce int) *schedule {
	scd.Shuffle(k.schedule.runs, k.random)
	k.Stride = k.share * float32(scd.Damping(atOnce, k.everything.size.columns, k.Form.Overlap())) / k.penalty
	k.DualStep = k.Sign * k.penalty
	return k.schedule
}

// Read implements scd.Kernel.
func (k *Kernel) Read(average bool, into form.Point) {
	x, u, f, scale := k.x.Pick(average), k.center.Pick(average), k.Form, k.Scaling.Sign*k.Scaling.Cost
	k.Workers.Each(func(worker int) {
		for j, to := k.Workers.Share(worker, len(x)); j < to; j++ {
			into.X[j] = f.Clamp(j, float64(x[j]))
		}
		for i, to := k.Workers.Share(worker, len(u)); i < to; i++ {
			into.U[i] = float64(u[i]) * scale
		}
	})
}

// SetSteps implements scd.Kernel.
func (k *Kernel) SetSteps(penalty, share float64) {
	ratio := float32(penalty) / k.penalty
	k.penalty, k.share = float32(penalty), float32(share)
	k.DualStep = k.Sign * k.penalty
	k.Workers.Split(len(k.Working), func(from, to int) {
		working := k.Working[from:to]
		for i, center := range k.center.Live[from:to] {
			working[i] = center + ratio*(working[i]-center)
		}
	})
}

// Average implements scd.Kernel.
func (k *Kernel) Average() {
	k.x.Average()
	k.center.Average()
}

// Restart implements scd.Kernel.
func (k *Kernel) Restart(fromAverage bool) (primal, dual float64) {
	k.leaveCore()
	primal = k.x.Restart(k.Workers, fromAverage, func(j int) float32 { return 1 / k.Columns[j].Reach })
	dual = k.center.Restart(k.Workers, fromAverage, nil)
	if fromAverage {
		k.recompute()
	}
	return math.Sqrt(primal), math.Sqrt(dual)
}

// Places implements scd.Foldable.
func (k *Kernel) Places() []int32 {
	places := make([]int32, len(k.X))
	for j := range places {
		places[j] = int32(j)
	}
	return places
}

// Reaches implements scd.Foldable.
func (k *Kernel) Reaches() func(place int32) float32 {
	if k.schedule == &k.everything {
		return nil
	}
	return func(j int32) float32 {
		if k.Resting[j] {
			return 0
		}
		return max(1/float32(k.End[j]-k.Start[j]+1), k.Columns[j].Reach)
	}
}

// Point implements scd.Foldable.
func (k *Kernel) Point() []float32 { return k.X }

// AddCosts implements scd.Foldable.
func (k *Kernel) AddCosts(places []int32, values []float32, multiple float32) {
	for e, j := range places {
		k.Columns[j].Cost += multiple * values[e]
	}
}
