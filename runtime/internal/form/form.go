// Package form is a problem as the augmented Lagrangian sees it.
//
// Simplex rows and bounds are kept exactly. Every other row is penalised: it
// has one right-hand side b, and a multiplier u that lies in an interval which
// depends on its kind, so that the Lagrangian is c·x + Σ u·(b − a·x).
//
//	a·x ≥ b       [0, ∞)
//	a·x ≤ b       (−∞, 0]
//	a·x = b       (−∞, ∞)
//	w·|a·x − b|   [−w, w]
package form

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Form is a problem and the views of it that every pass needs. It is read-only.
type Form struct {
	// Problem is the given one, with each range row split in two. The upper
	// halves come after the given rows.
	*lp.Problem
	Given *lp.Problem
	// Transposed lists the penalised rows of each column.
	Transposed lp.Matrix
	Blocks     []int32 // the Simplex rows
	InBlock    []bool  // by column
	halves     []int32 // the given row of each upper half
}

// Point is a value for each column and a multiplier for each row of a Form.
type Point struct{ X, U []float64 }

// New builds the form of a problem.
func New(p *lp.Problem) *Form {
	f := &Form{Problem: p, Given: p, InBlock: make([]bool, p.NumColumns())}
	for i, kind := range p.Kind {
		switch lower, upper := p.RowLower[i], p.RowUpper[i]; {
		case kind == lp.Simplex:
			f.Blocks = append(f.Blocks, int32(i))
			for _, j := range p.Rows.Indexes(i) {
				f.InBlock[j] = true
			}
		case kind == lp.General && lower < upper && !math.IsInf(lower, 0) && !math.IsInf(upper, 0):
			f.halves = append(f.halves, int32(i))
		}
	}
	if f.halves != nil {
		f.Problem = splitRanges(p, f.halves)
	}
	f.Transposed = f.Columns(lp.Simplex, lp.Bound)
	return f
}

func splitRanges(given *lp.Problem, ranges []int32) *lp.Problem {
	p := *given
	p.Names, p.RowUpper = nil, slices.Clone(p.RowUpper)
	p.Kind, p.RowLower, p.Weight = slices.Clip(p.Kind), slices.Clip(p.RowLower), slices.Clip(p.Weight)
	p.Rows = lp.Matrix{Start: slices.Clip(p.Rows.Start), Index: slices.Clip(p.Rows.Index), Value: slices.Clip(p.Rows.Value)}
	for _, i := range ranges {
		from, to := p.Rows.Span(int(i))
		if p.Rows.Index = append(p.Rows.Index, p.Rows.Index[from:to]...); p.Rows.Value != nil {
			p.Rows.Value = append(p.Rows.Value, p.Rows.Value[from:to]...)
		}
		p.Rows.Start, p.Kind = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Kind, lp.General)
		p.RowLower, p.RowUpper = append(p.RowLower, math.Inf(-1)), append(p.RowUpper, p.RowUpper[i])
		if p.RowUpper[i] = math.Inf(1); p.Weight != nil {
			p.Weight = append(p.Weight, 0)
		}
	}
	return &p
}

// WithCost returns the same rows and bounds under another linear objective.
// Abs rows then cost nothing.
func (f *Form) WithCost(cost []float64) *Form {
	other, p := *f, *f.Problem
	other.Problem, p.Cost, p.Offset = &p, cost, 0
	if p.Weight != nil {
		p.Weight = make([]float64, len(p.Weight))
	}
	return &other
}

// NewPoint returns the point of zeros.
func (f *Form) NewPoint() Point {
	return Point{X: make([]float64, f.NumColumns()), U: make([]float64, f.NumRows())}
}

// Row returns a row's right-hand side and the interval of its multiplier,
// which is [0, 0] for a row that is not penalised.
func (f *Form) Row(i int) (side, low, high float64) {
	side, low, high = f.RowLower[i], math.Inf(-1), math.Inf(1)
	switch kind := f.Kind[i]; {
	case kind == lp.Cover:
		low = 0
	case kind == lp.Abs:
		low, high = -f.Weight[i], f.Weight[i]
	case kind == lp.Simplex || kind == lp.Bound:
		return 0, 0, 0
	case side == low:
		side, high = f.RowUpper[i], 0
	case f.RowUpper[i] == high:
		low = 0
	}
	return side, low, high
}

// GivenRow returns the row of the given problem that row i stands for.
func (f *Form) GivenRow(i int) int {
	if given := f.Given.NumRows(); i >= given {
		return int(f.halves[i-given])
	}
	return i
}

// GivenMultipliers folds u, in place, to one multiplier for each given row.
func (f *Form) GivenMultipliers(u []float64) []float64 {
	given := f.Given.NumRows()
	for k, i := range f.halves {
		u[i] += u[given+k]
	}
	return u[:given]
}
