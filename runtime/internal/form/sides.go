package form

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/structure"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// NewFolded is New, except that it sets a few long side rows apart if the others then suit a float32 kernel.
// Those have the kind Bound in the form's own problem, so that every pass leaves them out, and their multipliers go into the costs.
func NewFolded(p *lp.Problem, workers *team.Team) *Form {
	f := &Form{Problem: p, Given: p, Survey: survey(p, workers)}
	f.setSidesApart(workers)
	f.finish(workers)
	return f
}

func (f *Form) setSidesApart(workers *team.Team) {
	// The long rows of a cover or a packing are best left in it, unless all the others are pairs.
	uniform := f.Sign() != 0
	if !f.Bounds.Within(0, 1) || uniform && (f.Lengths.Least != 2 || f.Lengths.Greatest == 2) {
		return
	}
	// This spares most other problems a second survey.
	if most := max(f.Kinds[lp.Cover], f.Kinds[lp.Pack], f.Kinds[lp.Abs]); 2*most < f.Penalised() {
		return
	}
	rows := structure.SideRowsOf(f.Given)
	if rows == nil {
		return
	}
	core := withKind(f.Given, rows, lp.Bound)
	shape := survey(core, workers)
	if shape.Sign() != 0 && (!uniform || shape.Lengths.Within(2, 2)) || shape.MayBePotts() {
		f.Problem, f.Survey, f.SideRows = core, shape, rows
	}
}

// withKind returns a problem in which some rows have another kind.
func withKind(given *lp.Problem, rows []int32, kind lp.RowKind) *lp.Problem {
	p := *given
	p.Kind = slices.Clone(given.Kind)
	for _, row := range rows {
		p.Kind[row] = kind
	}
	return &p
}

// WithFoldedCost returns the same form with other costs for its columns.
func (f *Form) WithFoldedCost(cost []float64) *Form {
	other, p := *f, *f.Problem
	other.Problem, p.Cost = &p, cost
	return &other
}

// BreaksSideRow reports whether x misses one by more than the relaxation's check allows.
func (f *Form) BreaksSideRow(x []float64) bool {
	return slices.ContainsFunc(f.SideRows, func(row int32) bool { return f.Given.Breaks(int(row), x, true) })
}
