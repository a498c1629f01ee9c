package simplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// The parameters of the dual method, in the scaled problem.
const (
	// dualPrimalTolerance is looser than the primal method's, as its points only steer a search.
	dualPrimalTolerance = 1e-7
	// leastDualPivot is the smallest entry of the pivot row that counts, and negligible that of any vector.
	leastDualPivot = 1e-7
	negligible     = 1e-12
	// pivotDoubt is the relative difference between a pivot by its row and by its column at which the factors are renewed.
	pivotDoubt = 1e-6
	// costPerturbation, relative to a cost and the mean one, breaks the ties that would stall the method.
	costPerturbation = 1e-7
	// harrisTolerance, relative to the mean cost, is how far a reduced cost may get the wrong sign for the sake of a larger pivot.
	harrisTolerance = 1e-9
	// box stands in for an infinite bound, in multiples of the largest finite one.
	box = 1e6
	// leastEdgeWeight keeps a weight positive that its updates have worn away.
	leastEdgeWeight = 1e-4
	// mostDualUpdates is the pivots between factorisations.
	mostDualUpdates = 64
)

// Dual is a bounded dual simplex method, for a search that changes bounds and solves again. It prices by
// steepest edge, and its ratio test flips bounds. Every column is boxed, so that any basis can be made dual feasible.
type Dual struct {
	*standard
	// Work is the nonzeros visited so far.
	Work float64

	dualState
	place     []int32 // by given column: its own, or −1
	perturbed []float64
	tolerance float64 // of the reduced costs
	factors   factors
	stale     bool // bounds have changed since the basic values were computed
	saved     dualState

	rho, column, tau, flips []float64 // by row
	row                     []float64 // the pivot row, by column
	inRow                   []int32
	breakpoints             []breakpoint
	ray                     float64 // the sign of rho that is a Farkas ray, after Infeasible
}

// dualState is what a pivot changes, but for the factors.
type dualState struct {
	basis              []int32
	isBasic            []bool
	x, reduced, weight []float64 // by column
	updates            int
}

func (s *dualState) copyFrom(from *dualState) {
	s.basis, s.isBasic = append(s.basis[:0], from.basis...), append(s.isBasic[:0], from.isBasic...)
	s.x, s.reduced, s.weight = append(s.x[:0], from.x...), append(s.reduced[:0], from.reduced...), append(s.weight[:0], from.weight...)
	s.updates = from.updates
}

type breakpoint struct {
	column      int32
	ratio, size float64
}

// Basis says which given columns are basic, and which given rows are tight.
type Basis struct{ Basic, Tight []bool }

// NewDual starts from a basis, which may be empty, or lack the last rows.
func NewDual(p *lp.Problem, from Basis) *Dual {
	form := newStandard(p)
	n, m := form.columns.Len(), form.rows
	d := &Dual{
		standard: form, place: slices.Repeat([]int32{-1}, p.NumColumns()), row: make([]float64, n),
		dualState: dualState{isBasic: make([]bool, n), x: make([]float64, n), reduced: make([]float64, n), weight: slices.Repeat([]float64{1}, n)},
		rho:       make([]float64, m), column: make([]float64, m), tau: make([]float64, m), flips: make([]float64, m),
	}
	for k, j := range form.columnOf {
		d.place[j] = int32(k)
	}
	d.boxColumns()
	d.perturbCosts()
	d.chooseBasis(from)
	d.refactor()
	d.Work += 30 * float64(len(p.Rows.Index)+n)
	return d
}

// boxColumns replaces the infinite bounds. A logical column gets ones that the others keep it from.
func (d *Dual) boxColumns() {
	largest := 1.0
	for _, list := range [][]float64{d.lower, d.upper, d.side} {
		for _, bound := range list {
			if !math.IsInf(bound, 0) {
				largest = max(largest, math.Abs(bound))
			}
		}
	}
	for k := range d.firstLogical {
		d.lower[k], d.upper[k] = max(d.lower[k], -box*largest), min(d.upper[k], box*largest)
	}
	for i := range d.rows {
		reach := 1 + math.Abs(d.side[i])
		for e, to := d.byRow.Span(i); e < to-1; e++ {
			k := d.byRow.Index[e]
			reach += math.Abs(d.byRow.Value[e]) * max(-d.lower[k], d.upper[k])
		}
		k := d.firstLogical + i
		d.lower[k], d.upper[k] = max(d.lower[k], -reach), min(d.upper[k], reach)
	}
}

func (d *Dual) perturbCosts() {
	var sum, count float64
	for _, cost := range d.cost {
		if cost != 0 {
			sum += math.Log(math.Abs(cost))
			count++
		}
	}
	mean := math.Exp(sum / max(count, 1))
	random := rand.New(rand.NewPCG(1, 2))
	d.perturbed, d.tolerance = slices.Clone(d.cost), harrisTolerance*mean
	for k, cost := range d.cost[:d.firstLogical] {
		d.perturbed[k] += math.Copysign(costPerturbation*(1+random.Float64())*(mean+math.Abs(cost)), cost)
	}
}

func (d *Dual) chooseBasis(from Basis) {
	add := func(k int) {
		if len(d.basis) < d.rows && !d.isBasic[k] {
			d.basis, d.isBasic[k] = append(d.basis, int32(k)), true
		}
	}
	for i, given := range d.rowOf {
		if int(given) >= len(from.Tight) || !from.Tight[given] {
			add(d.firstLogical + i)
		}
	}
	for k, j := range d.columnOf {
		if from.Basic != nil && from.Basic[j] {
			add(k)
		}
	}
	for i := range d.rows {
		add(d.firstLogical + i)
	}
}

// Basis returns the present one.
func (d *Dual) Basis() Basis {
	b := Basis{Basic: make([]bool, d.given.NumColumns()), Tight: make([]bool, d.given.NumRows())}
	for k, j := range d.columnOf {
		b.Basic[j] = d.isBasic[k]
	}
	for i, given := range d.rowOf {
		b.Tight[given] = !d.isBasic[d.firstLogical+i]
	}
	return b
}

// refactor factorises the basis, and computes the reduced costs and the point anew.
func (d *Dual) refactor() {
	d.Work += d.factors.factorise(&d.columns, d.basis, d.firstLogical)
	d.updates = 0
	clear(d.isBasic)
	for i, k := range d.basis {
		d.isBasic[k], d.tau[i] = true, d.perturbed[k]
	}
	d.factors.solveTransposed(d.tau)
	for k := range d.reduced {
		d.reduced[k] = 0
		if !d.isBasic[k] {
			d.reduced[k] = d.perturbed[k] - d.columns.Dot(k, d.tau)
			d.rest(int32(k))
		}
	}
	d.Work += float64(len(d.columns.Index) + len(d.x))
	d.computeBasics()
}

// rest puts a nonbasic column at the bound that its reduced cost asks for. In doubt it stays where it is.
func (d *Dual) rest(k int32) {
	if d.reduced[k] < -d.tolerance || d.reduced[k] <= d.tolerance && d.x[k] >= d.upper[k] {
		d.x[k] = d.upper[k]
	} else {
		d.x[k] = d.lower[k]
	}
}

func (d *Dual) computeBasics() {
	copy(d.flips, d.side)
	for k, value := range d.x {
		if value != 0 && !d.isBasic[k] {
			d.addColumnTo(d.flips, int32(k), -value)
		}
	}
	d.factors.solve(d.flips)
	for i, k := range d.basis {
		d.x[k] = d.flips[i]
	}
	d.stale = false
	d.Work += float64(len(d.x) + d.factors.size())
}

func (d *Dual) addColumnTo(v []float64, k int32, times float64) {
	from, to := d.columns.Span(int(k))
	for e := from; e < to; e++ {
		v[d.columns.Index[e]] += times * d.columns.Value[e]
	}
	d.Work += float64(to - from)
}

// SetBounds gives a column that was free in the given problem other finite bounds.
func (d *Dual) SetBounds(j int32, lower, upper float64) {
	k := d.place[j]
	lower, upper = lower/d.scale[k], upper/d.scale[k]
	if lower == d.lower[k] && upper == d.upper[k] {
		return
	}
	d.lower[k], d.upper[k] = lower, upper
	if before := d.x[k]; !d.isBasic[k] {
		d.rest(k)
		d.stale = d.stale || d.x[k] != before
	}
}

// Solve pivots until it is Optimal or Infeasible. It is Unfinished after so many pivots, or once its objective is above a cutoff.
func (d *Dual) Solve(pivots int, cutoff float64) Status { return d.run(pivots, cutoff, true) }

func (d *Dual) run(pivots int, cutoff float64, mayRefactor bool) Status {
	if d.stale {
		d.computeBasics()
	}
	objective := d.Objective()
	for range pivots {
		if d.updates >= mostDualUpdates && mayRefactor {
			d.refactor()
			objective = d.Objective()
		}
		r := d.chooseRow()
		switch {
		case r < 0:
			return Optimal
		case objective > cutoff:
			return Unfinished
		}
		gain, status := d.pivot(r)
		objective += gain
		switch {
		case status == Infeasible:
			return Infeasible
		case status == Failed && (!mayRefactor || d.updates == 0):
			return Failed
		case status == Failed:
			d.updates = mostDualUpdates
		}
	}
	return Unfinished
}

// Try returns the objective that some pivots reach with a column fixed, or +∞ if that seems infeasible. It leaves no trace.
func (d *Dual) Try(j int32, value float64, pivots int, cutoff float64) float64 {
	k, updates := d.place[j], d.factors.updates.len()
	lower, upper := d.lower[k], d.upper[k]
	d.saved.copyFrom(&d.dualState)
	d.SetBounds(j, value, value)
	objective := math.Inf(1)
	if d.run(pivots, cutoff, false) != Infeasible {
		objective = d.Objective()
	}
	d.dualState, d.saved = d.saved, d.dualState
	d.lower[k], d.upper[k] = lower, upper
	d.factors.updates.truncate(updates)
	d.Work += float64(len(d.x))
	return objective
}
