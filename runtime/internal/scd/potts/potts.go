// Package potts is the kernel of package scd for labelling under Potts costs, as
// in multiway cut: simplex blocks of one size, and for some pairs of blocks a term
// w·|x − y| between their columns for each label.
//
// As in package pairs, an edge is held as an arc from each of its nodes, and prices
// are worked out where they are needed. Here the lanes of a vector are a node's
// labels, so one read of a neighbour serves all of them.
package potts

import (
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

const quad = len(vector.Quad{})

// Kernel implements scd.Kernel in float32. A node is a block, by its number in Form.Blocks.
type Kernel struct {
	scd.Arcs // its values and prices are in the order of X and of Multipliers
	vector.Potts

	labels int
	rooms  [][]vector.Quad // by worker
}

// Sweep implements scd.Kernel.
func (k *Kernel) Sweep() (nonzeros int, dualError float64) {
	return k.SweepWith(func(worker int, run scd.Run) scd.Tally {
		var sums vector.PottsSums
		vector.StepPotts(&k.Potts, int(run.From), int(run.To), k.rooms[worker], &sums)
		k.Prices.Blend(int(k.Start[run.From])*k.Quads*quad, int(k.Start[run.To])*k.Quads*quad)
		cut, paid := float64(sums.Cut.Sum()/2/k.Penalty), float64(sums.Paid.Sum()/2/k.Penalty) // each edge came twice
		return scd.Tally{Residual: cut - paid, Regret: float64(sums.Regret.Sum()), Objective: cut + float64(sums.Objective.Sum())}
	})
}

// Update implements scd.Kernel. It only notes x, from which the next sweep updates the multipliers.
func (k *Kernel) Update() scd.Progress {
	k.Values.Advance()
	k.Workers.Split(len(k.X), func(from, to int) {
		x, shares := quadsOf(k.Values.Live)[from:to], k.X[from:to]
		for at := range x {
			s := &shares[at]
			x[at], s.Before = s.Now, s.Now
		}
		k.Values.Blend(from*quad, to*quad)
	})
	return k.Progress()
}

// SetSteps implements scd.Kernel.
func (k *Kernel) SetSteps(penalty, share float64) {
	k.Penalty, k.Stride = float32(penalty), float32(share*scd.Damping(k.Workers.Size(), len(k.Reach), 1)/penalty)
}

// Read implements scd.Kernel. An arc's multiplier is that of the row x − y from its own node to the other.
func (k *Kernel) Read(average bool, into form.Point) {
	x, u, f := k.Values.Pick(average), k.Prices.Pick(average), k.Form
	t := &f.Transposed
	k.Workers.EachLines(k.Start, func(from, to int) {
		for node := from; node < to; node++ {
			first, degree := int(k.Start[node]), int(k.Start[node+1]-k.Start[node])
			for label, j := range f.Rows.Indexes(int(f.Blocks[node])) {
				into.X[j] = f.Clamp(int(j), float64(x[node*k.Quads*quad+label]))
				multipliers, entry := u[(first*k.Quads+label/quad*degree)*quad:], int(t.Start[j])
				for a, i := range t.Index[entry : entry+degree] {
					if t.At(entry+a) > 0 {
						into.U[i] = float64(multipliers[a*quad+label%quad]) * k.Scaling.Cost
					}
				}
			}
		}
	})
}

// Restart implements scd.Kernel.
func (k *Kernel) Restart(fromAverage bool) (primal, dual float64) {
	return k.RestartWith(fromAverage, func(at int) float32 {
		node := at / (k.Quads * quad)
		return float32(k.Start[node+1] - k.Start[node])
	}, k.publish)
}

// publish sets the shares from the trail of x.
func (k *Kernel) publish() {
	k.Workers.Split(len(k.X), func(from, to int) {
		for at, x := range quadsOf(k.Values.Live)[from:to] {
			k.X[from+at] = vector.Shares{Now: x, Before: x}
		}
	})
}

// Places implements scd.Foldable.
func (k *Kernel) Places() []int32 {
	f := k.Form
	places := make([]int32, f.NumColumns())
	for node, row := range f.Blocks {
		for label, j := range f.Rows.Indexes(int(row)) {
			places[j] = int32(node*k.Quads*quad + label)
		}
	}
	return places
}

// AddCosts implements scd.Foldable. The cost of a barred label is too large to change.
func (k *Kernel) AddCosts(places []int32, values []float32, multiple float32) {
	for e, place := range places {
		k.Cost[uint(place)/uint(quad)][uint(place)%uint(quad)] += multiple * values[e]
	}
}
