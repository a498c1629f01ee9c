// Package scd is the tuned kernel: asynchronous stochastic coordinate descent
// on an augmented Lagrangian.
//
// With its slack minimised in closed form, a row needs one working value,
//
//	r = ū + β·(b − a·x),
//
// where ū is its multiplier and β the penalty. Clamped to the multiplier's
// interval (see package form), r is the row's price. The gradient for column j
// is its cost less the prices of its rows, and its step is 1/(β·‖A_j‖²): the
// exact minimiser if all its rows were tight. The proximal term, centred on the
// current point, only adds to that curvature. The columns of a simplex block
// step together and are projected back onto their simplex.
//
// A sweep visits every active column once, in shuffled runs of neighbours. An
// update then sets each ū to its price, which needs no product with A: the
// difference r − ū is already β·(b − a·x).
//
// Nothing here is trusted. It may run in float32 and it loses updates; bounds
// and feasibility are established elsewhere, from the points that it reports.
package scd

import (
	"math"
	"math/rand/v2"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Real is the precision of a kernel.
type Real interface{ float32 | float64 }

// column is what a step needs, on one cache line.
type column[T Real] struct {
	cost, lower, upper T
	reach              T // β times the step: 1 / the curvature
}

// Kernel is the state of a solve. All of it is in scaled rows.
type Kernel[T Real] struct {
	form    *form.Form
	scaling *Scaling
	workers team.Size
	random  *rand.Rand

	start, index []int32 // the transposed matrix
	value        []T     // nil for a uniform matrix
	// sign is +1 if the matrix is uniformly cover rows of ones and −1 if pack
	// rows of ones, which are then kept negated; 0 for any other.
	sign T

	columns []column[T]
	x       []T
	penalty T
	stride  T      // the share of the full step that is taken
	working []T    // r
	center  []T    // ū
	side    []T    // b
	limits  [][2]T // the multiplier's interval; nil for a uniform matrix

	everything, moving schedule
	schedule           *schedule      // one of the two
	resting            []bool         // by column, or first column of a block: see Shrink
	scratch            []blockScratch // by worker

	// The working values drift from x, so they are recomputed every `period` updates.
	stale, period int

	meanX, meanU []T // nil until Average
	averaged     int
	anchorX      []T // the point of the last restart
	anchorU      []T
}

// New returns a kernel at the given point.
func New[T Real](f *form.Form, scaling *Scaling, at form.Point, penalty float64, workers team.Size, seed uint64) *Kernel[T] {
	n, m := f.NumColumns(), f.NumRows()
	k := &Kernel[T]{
		form: f, scaling: scaling, workers: workers, random: rand.New(rand.NewPCG(seed, 1)),
		start: f.Transposed.Start, index: f.Transposed.Index, sign: T(scaling.sign),
		columns: make([]column[T], n), x: make([]T, n), anchorX: make([]T, n),
		working: make([]T, m), center: make([]T, m), side: make([]T, m), anchorU: make([]T, m),
		scratch: make([]blockScratch, workers), period: 4, stride: 1, resting: make([]bool, n),
	}
	if k.sign == 0 {
		k.value, k.limits = make([]T, len(k.index)), make([][2]T, m)
	}
	workers.Split(n, func(from, to int) {
		for j := from; j < to; j++ {
			k.columns[j] = column[T]{T(f.Cost[j] / scaling.cost), T(f.Lower[j]), T(f.Upper[j]), T(1 / scaling.curvature[j])}
			k.x[j] = T(min(max(at.X[j], f.Lower[j]), f.Upper[j]))
		}
		for e := k.start[from]; e < k.start[to] && k.sign == 0; e++ {
			k.value[e] = T(f.Transposed.At(int(e)) * scaling.row(int(k.index[e])))
		}
	})
	workers.Split(m, func(from, to int) {
		for i := from; i < to; i++ {
			side, low, high := f.Row(i)
			scale := scaling.row(i)
			if k.side[i], k.center[i] = T(side*scale), T(at.U[i]/(scale*scaling.cost)); k.sign == 0 {
				k.limits[i] = [2]T{T(low / (scale * scaling.cost)), T(high / (scale * scaling.cost))}
			}
		}
	})
	k.projectBlocks()
	k.planEverything()
	k.penalty = T(penalty)
	k.recompute()
	k.Restart(false, penalty)
	return k
}

// Read copies the current point, or the average since the last restart, in the problem's own scale.
func (k *Kernel[T]) Read(average bool, into form.Point) {
	x, u := k.pick(average)
	f := k.form
	k.workers.Each(func(worker int) {
		for j, to := k.workers.Share(worker, len(x)); j < to; j++ {
			into.X[j] = min(max(float64(x[j]), f.Lower[j]), f.Upper[j])
		}
		for i, to := k.workers.Share(worker, len(u)); i < to; i++ {
			into.U[i] = float64(u[i]) * k.scaling.row(i) * k.scaling.cost
		}
	})
}

func (k *Kernel[T]) pick(average bool) (x, u []T) {
	if average {
		return k.meanX, k.meanU
	}
	return k.x, k.center
}

// Movement returns how far x and the multipliers have come since the last
// restart, in norms whose ratio is a penalty that would balance the two.
func (k *Kernel[T]) Movement(average bool) (primal, dual float64) {
	x, u := k.pick(average)
	for _, part := range team.Gather(k.workers, int(k.workers), func(worker, _ int) (sums [2]float64) {
		for j, to := k.workers.Share(worker, len(x)); j < to; j++ {
			moved := float64(x[j] - k.anchorX[j])
			sums[0] += moved * moved * k.scaling.curvature[j]
		}
		for i, to := k.workers.Share(worker, len(u)); i < to; i++ {
			moved := float64(u[i] - k.anchorU[i])
			sums[1] += moved * moved
		}
		return sums
	}) {
		primal, dual = primal+part[0], dual+part[1]
	}
	return math.Sqrt(primal), math.Sqrt(dual)
}

// SetStride makes each step this share of the full one.
func (k *Kernel[T]) SetStride(share float64) { k.stride = T(share) }

// Average makes the kernel keep the average of its points from now on.
func (k *Kernel[T]) Average() {
	if k.meanX == nil {
		k.meanX, k.meanU = make([]T, len(k.x)), make([]T, len(k.center))
	}
}

// Restart begins a new average, from the current point or from the old
// average, under a new penalty.
func (k *Kernel[T]) Restart(fromAverage bool, penalty float64) {
	ratio := T(penalty) / k.penalty
	k.averaged, k.penalty = 0, T(penalty)
	if fromAverage {
		copy(k.x, k.meanX)
		copy(k.center, k.meanU)
		k.recompute()
		ratio = 1
	}
	copy(k.anchorX, k.x)
	k.workers.Split(len(k.center), func(from, to int) {
		working, anchor := k.working[from:to], k.anchorU[from:to]
		for i, center := range k.center[from:to] {
			working[i], anchor[i] = center+ratio*(working[i]-center), center
		}
	})
}
