package scd

import (
	"math"
	"math/rand/v2"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// column is what a step needs, on one cache line.
type column[T vector.Real] struct {
	cost, lower, upper T
	reach              T // β times the step: 1 / the curvature
}

// General is the kernel that keeps a working value for each row. All of it is in scaled rows.
type General[T vector.Real] struct {
	Setting
	random *rand.Rand

	start, index []int32 // the transposed matrix
	value        []T     // nil for a uniform matrix
	sign         T       // see Scaling.Sign

	columns []column[T]
	x       Trail[T]
	penalty T
	share   T        // of the full step, as the driver asks
	stride  T        // that share, damped for the workers and over the penalty
	working []T      // r
	center  Trail[T] // ū
	limits  [][2]T   // the multiplier's interval; nil for a uniform matrix

	everything, moving schedule
	schedule           *schedule      // one of the two
	resting            []bool         // by column: see Shrink
	settled            []bool         // by row: a block in which at most one column is not resting
	scratch            []blockScratch // by worker
	core               core[T]
	margin             T // see rests
	tallies            []Tally
	coupled            []bool  // by row: see findCoupled
	cost               float64 // see objective

	// The working values drift from x, so they are recomputed every `period` updates.
	stale, period int
}

// NewGeneral returns a kernel at the given point, whose U may be nil for zeros.
func NewGeneral[T vector.Real](setting Setting, at form.Point) *General[T] {
	f, scaling, workers := setting.Form, setting.Scaling, setting.Workers
	n, m := f.NumColumns(), f.NumRows()
	k := &General[T]{
		Setting: setting, random: setting.Random(), start: f.Transposed.Start, index: f.Transposed.Index, sign: T(scaling.Sign),
		columns: make([]column[T], n), x: NewTrail[T](n), working: make([]T, m), center: NewTrail[T](m), penalty: 1, share: 1,
		scratch: make([]blockScratch, workers.Size()), tallies: make([]Tally, workers.Size()), period: 4, margin: T(math.Inf(1)), resting: make([]bool, n),
	}
	if k.sign == 0 {
		k.value, k.limits = make([]T, len(k.index)), make([][2]T, m)
	}
	workers.EachLines(k.start, func(from, to int) {
		for j := from; j < to; j++ {
			k.columns[j] = column[T]{T(f.Cost[j] / scaling.Cost), T(f.Lower[j]), T(f.Upper[j]), T(1 / scaling.curvature(f, j))}
			k.x.Live[j] = T(f.Clamp(j, at.X[j]))
		}
		for e := k.start[from]; e < k.start[to] && k.sign == 0; e++ {
			k.value[e] = T(f.Transposed.At(int(e)) * scaling.row(int(k.index[e])))
		}
	})
	workers.Split(m, func(from, to int) {
		for i := from; i < to; i++ {
			scale := scaling.row(i) * scaling.Cost
			if at.U != nil {
				k.center.Live[i] = T(at.U[i] / scale)
			}
			if k.sign == 0 {
				_, low, high := f.Row(i)
				k.limits[i] = [2]T{T(low / scale), T(high / scale)}
			}
		}
	})
	k.findCoupled()
	k.projectBlocks()
	k.planEverything()
	k.recompute()
	k.Restart(false)
	return k
}

// Read implements Kernel.
func (k *General[T]) Read(average bool, into form.Point) {
	x, u, f := k.x.Pick(average), k.center.Pick(average), k.Form
	k.Workers.Each(func(worker int) {
		for j, to := k.Workers.Share(worker, len(x)); j < to; j++ {
			into.X[j] = f.Clamp(j, float64(x[j]))
		}
		for i, to := k.Workers.Share(worker, len(u)); i < to; i++ {
			into.U[i] = float64(u[i]) * k.Scaling.row(i) * k.Scaling.Cost
		}
	})
}

// SetSteps implements Kernel.
func (k *General[T]) SetSteps(penalty, share float64) {
	ratio := T(penalty) / k.penalty
	k.penalty, k.share = T(penalty), T(share)
	k.Workers.Split(len(k.working), func(from, to int) {
		working := k.working[from:to]
		for i, center := range k.center.Live[from:to] {
			working[i] = center + ratio*(working[i]-center)
		}
	})
}

// Average implements Kernel.
func (k *General[T]) Average() {
	k.x.Average()
	k.center.Average()
}

// Restart implements Kernel.
func (k *General[T]) Restart(fromAverage bool) (primal, dual float64) {
	k.leaveCore()
	primal = k.x.Restart(k.Workers, fromAverage, func(j int) T { return 1 / k.columns[j].reach })
	if dual = k.center.Restart(k.Workers, fromAverage, nil); fromAverage {
		k.recompute()
	}
	return math.Sqrt(primal), math.Sqrt(dual)
}
