package certify

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// Folding takes a few side rows into the costs of a problem whose columns are all within [0, 1]. For multipliers
// u of the right signs, the optimum is at least Σ u·b plus that of the problem without those rows under the costs c − Σ u·a.
type Folding struct {
	given *lp.Problem
	rows  []int32
	cost  []float64 // of the last fold
}

// NewFolding begins with multipliers of 0.
func NewFolding(given *lp.Problem, rows []int32) *Folding {
	return &Folding{given: given, rows: rows, cost: slices.Clone(given.Cost)}
}

// Bound returns a proven bound, given a multiplier for each side row and a way to prove one for the other rows under any costs.
func (f *Folding) Bound(multipliers []float64, prove func(*lp.Problem) float64) float64 {
	bound := f.fold(slices.Clone(multipliers))
	folded := *f.given
	folded.Cost = f.cost
	bound.add(prove(&folded))
	return bound.lowest()
}

// fold sets the costs, and returns Σ u·b less their rounding errors. It sets a multiplier of the wrong sign to 0.
func (f *Folding) fold(multipliers []float64) (bound total) {
	p := f.given
	copy(f.cost, p.Cost)
	for at, row := range f.rows {
		u, side := multipliers[at], f.sideOf(row, multipliers[at])
		if u == 0 || math.IsNaN(u) || math.IsInf(side, 0) {
			multipliers[at] = 0
			continue
		}
		bound.add(side * u)
		size := 0.0
		for e, to := p.Rows.Span(int(row)); e < to; e++ {
			cost, term := &f.cost[p.Rows.Index[e]], u*p.Rows.At(e)
			*cost -= term
			size += math.Abs(term) + math.Abs(*cost)
		}
		bound.slack += unit * size
	}
	return bound
}

func (f *Folding) sideOf(row int32, multiplier float64) float64 {
	if multiplier > 0 {
		return f.given.RowLower[row]
	}
	return f.given.RowUpper[row]
}

// measure folds a point's multipliers, and returns what the side rows add to the measure and the bound of the folded problem.
func (f *Folding) measure(at form.Point) (multipliers []float64, m Measure, bound total) {
	for _, row := range f.rows {
		multipliers = append(multipliers, at.U[row])
	}
	bound = f.fold(multipliers)
	p := f.given
	for number, row := range f.rows {
		activity := p.Rows.Dot(int(row), at.X)
		m.Violation = max(m.Violation, p.RowLower[row]-activity, activity-p.RowUpper[row])
		if u := multipliers[number]; u != 0 {
			m.Objective += u * activity
			m.PrimalError += math.Abs(u * (f.sideOf(row, u) - activity))
		}
	}
	return multipliers, m, bound
}
