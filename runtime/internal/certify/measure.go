// Package certify turns the approximate points of a solve into facts: bounds,
// feasible points, and proofs of infeasibility and unboundedness. It works in
// float64 on the unscaled problem and assumes nothing about where a point came from.
package certify

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Measure is the bound and the errors of a point.
type Measure struct {
	// Bound is proven: no point of the relaxation has a lower objective. It may be −∞.
	Bound float64
	// Objective is that of x, which may be infeasible.
	Objective float64
	// Violation is the most by which x misses a row: the paper's ε.
	Violation float64
	// PrimalError and DualError estimate, in units of the objective, how much of
	// the gap is due to the rows' residuals and to the columns' reduced costs.
	PrimalError, DualError float64
	// DualResidual is left for the caller to fill from Judge.DualResidual.
	DualResidual float64
	// Size is Σ |c·x| with the abs terms: the scale of the objective's rounding errors.
	Size float64
}

// Judge measures points of one problem. It is for one goroutine.
type Judge struct {
	form    *form.Form
	workers *team.Team
	// lower and upper are the columns' bounds, tightened by any that the rows imply.
	lower, upper []float64
	// reduced holds the reduced costs of the point measured last. It is nil for an easy problem with finite bounds, which has no use for them.
	reduced []float64
	// plainSums says that each term of a reduced cost is a multiplier, and that none cancels another.
	plainSums bool
	// folding is nil without side rows. Otherwise the form has its costs.
	folding *Folding
}

// NewJudge returns a judge that takes the columns to lie between lower and upper.
func NewJudge(f *form.Form, lower, upper []float64, workers *team.Team) *Judge {
	j := &Judge{form: f, workers: workers, lower: lower, upper: upper, plainSums: f.Transposed.Ones() && f.OneSigned()}
	if f.Open() || !f.Easy() {
		j.reduced = make([]float64, f.NumColumns())
	}
	if f.SideRows != nil {
		j.folding = NewFolding(f.Given, f.SideRows)
		j.form = f.WithFoldedCost(j.folding.cost)
	}
	return j
}

// Form returns the form whose costs take in the side rows' multipliers of the point measured last, if there are such rows.
func (j *Judge) Form() *form.Form { return j.form }

// Measure measures a point, after clamping its multipliers to their intervals.
//
// The bound is weak duality. For such u, and any x that satisfies the rows,
// objective(x) ≥ b·u + (c − Aᵀu)·x, and the last term is least when each column
// sits at the better of its bounds and each simplex block on its cheapest column.
func (j *Judge) Measure(at form.Point) Measure {
	f := j.form
	var m Measure
	bound := total{sum: f.Offset}
	var sideMultipliers []float64
	if j.folding != nil {
		var sides total
		sideMultipliers, m, sides = j.folding.measure(at)
		bound.merge(sides)
	}
	m.Objective += f.Offset
	rows := team.Lines(j.workers, f.Rows.Start, func(from, to int) rowPart { return j.rows(at, from, to) })
	columns := team.Lines(j.workers, f.Transposed.Start, func(from, to int) columnPart { return j.columns(at, from, to) })
	blocks := team.Gather(j.workers, len(f.Blocks), func(from, to int) columnPart { return j.blocks(at, from, to) })
	for _, part := range rows {
		bound.merge(part.sides)
		m.Objective += part.absCost
		m.Size += part.absCost
		m.Violation = max(m.Violation, part.violation)
		m.PrimalError += part.complementarity
	}
	for _, part := range slices.Concat(columns, blocks) {
		bound.merge(part.least)
		m.Objective += part.cost
		m.Size += part.size
		m.DualError += part.complementarity
	}
	for number, row := range f.SideRows {
		at.U[row] = sideMultipliers[number]
	}
	m.Bound = bound.lowest()
	return m
}

// WithoutRows returns the bound that zero multipliers give, for columns between lower and upper.
func WithoutRows(p *lp.Problem, lower, upper []float64, workers *team.Team) float64 {
	parts := team.Gather(workers, len(lower), func(from, to int) (part total) {
		for column := from; column < to; column++ {
			cost := p.Cost[column]
			least := leastProduct(cost, cost, lower[column], upper[column])
			if least != 0 {
				part.add(least)
			}
		}
		return part
	})
	bound := total{sum: p.Offset}
	for _, part := range parts {
		if part != (total{}) {
			bound.merge(part)
		}
	}
	return bound.lowest()
}

type rowPart struct {
	sides                               total
	absCost, violation, complementarity float64
}

func (j *Judge) rows(at form.Point, from, to int) (part rowPart) {
	f := j.form
	for i := from; i < to; i++ {
		side, low, high := f.Row(i)
		u := at.U[i]
		if !(u >= low && u <= high) {
			u = min(max(u, low), high)
			if math.IsNaN(u) {
				u = 0
			}
			at.U[i] = u
		}
		if low == high {
			continue
		}
		part.sides.add(side * u)
		if f.Doubt != nil {
			part.sides.slack += math.Abs(u) * f.DoubtOf(i)
		}
		short := side - f.Activity(i, at.X)
		if f.Kind[i] == lp.Abs {
			cost := high * math.Abs(short)
			part.absCost += cost
			part.complementarity = part.complementarity + cost - u*short
			continue
		}
		violation := math.Abs(short)
		if low == 0 {
			violation = (violation + short) / 2
		} else if high == 0 {
			violation = (violation - short) / 2
		}
		if violation > part.violation {
			part.violation = violation
		}
		part.complementarity += math.Abs(u * short)
	}
	return part
}

type columnPart struct {
	least                       total
	cost, size, complementarity float64
}

// reducedCost returns c − a·u for a column, and a bound on its rounding error.
func (j *Judge) reducedCost(column int, u []float64) (reduced, slack float64) {
	t := &j.form.Transposed
	from, to := t.Span(column)
	var sum, size float64
	if j.plainSums {
		sum = vector.Sum(u, t.Index[from:to])
		size = math.Abs(sum)
	} else {
		for e := from; e < to; e++ {
			term := t.At(e) * u[t.Index[e]]
			sum += term
			size += math.Abs(term)
		}
	}
	reduced = j.form.Cost[column] - sum
	if j.reduced != nil {
		j.reduced[column] = reduced
	}
	if size == 0 {
		return reduced, 0
	}
	slack = unit * (float64(to-from)*size + math.Abs(reduced))
	if math.Abs(reduced) <= slack && math.IsInf(j.upper[column]-j.lower[column], 1) {
		// Against a missing bound, any doubt about the sign loses everything.
		dot, exact := exactDot(t.Index, t.At, from, to, u)
		if exact {
			return j.form.Cost[column] - dot, 0 // this difference of near equals is exact too
		}
	}
	return reduced, slack
}

func (j *Judge) columns(at form.Point, from, to int) (part columnPart) {
	f := j.form
	for column := from; column < to; column++ {
		x := at.X[column]
		paid := f.Cost[column] * x
		part.cost += paid
		part.size += math.Abs(paid)
		if f.InBlock[column] {
			continue
		}
		reduced, slack := j.reducedCost(column, at.U)
		part.least.add(leastProduct(reduced-slack, reduced+slack, j.lower[column], j.upper[column]))
		// A far or missing bound says little about how wrong a reduced cost is.
		room := x - f.Lower[column]
		if reduced < 0 {
			room = f.Upper[column] - x
		}
		part.complementarity += math.Abs(reduced) * min(room, 1+math.Abs(x))
	}
	return part
}

func (j *Judge) blocks(at form.Point, from, to int) (part columnPart) {
	f := j.form
	for _, row := range f.Blocks[from:to] {
		least, paid := math.Inf(1), 0.0
		pinned := false
		for _, column := range f.Rows.Indexes(int(row)) {
			reduced, slack := j.reducedCost(int(column), at.U)
			paid += reduced * at.X[column]
			if f.Lower[column] == 1 {
				least = reduced - slack
				pinned = true
			} else if !pinned && f.Upper[column] > 0 {
				least = min(least, reduced-slack)
			}
		}
		part.least.add(least)
		part.complementarity += math.Abs(paid - least)
	}
	return part
}

// leastProduct returns the least d·x over two intervals, where 0·∞ is 0.
func leastProduct(dLow, dHigh, xLow, xHigh float64) float64 {
	product := func(d, x float64) float64 {
		if d == 0 || x == 0 {
			return 0
		}
		return d * x
	}
	if xLow == 0 && xHigh == 1 { // by far the most common, and without a branch
		return (dLow - math.Abs(dLow)) / 2
	}
	if xLow >= 0 {
		return min(product(dLow, xLow), product(dLow, xHigh))
	}
	return min(product(dLow, xLow), product(dLow, xHigh), product(dHigh, xLow), product(dHigh, xHigh))
}
