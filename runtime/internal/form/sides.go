package form

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/structure"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// At most mostSideRows are set apart, with at most one nonzero in nonzerosPerSideNonzero. The multipliers of more would lag behind the kernel.
const (
	mostSideRows           = 16
	nonzerosPerSideNonzero = 3
)

// NewFolded is New, except that it sets a few side rows apart if the others then suit a float32 kernel.
// Those have the kind Bound in the form's own problem, so that every pass leaves them out, and their multipliers go into the costs.
func NewFolded(p *lp.Problem, workers *team.Team) *Form {
	core, rows := coreOf(p, workers)
	if rows != nil {
		f := &Form{Problem: core, Given: p, Survey: survey(core, workers), SideRows: rows}
		if f.Bounds.Within(0, 1) && (f.Sign() != 0 || f.MayBePotts()) {
			f.finish(workers)
			return f
		}
	}
	return New(p, workers)
}

// coreOf returns the side rows, if they are worth setting apart, and the problem without them.
func coreOf(p *lp.Problem, workers *team.Team) (core *lp.Problem, rows []int32) {
	sides := structure.SidesOf(p, mostSideRows, workers)
	nonzeros := 0
	for _, row := range sides.Rows {
		nonzeros += len(p.Rows.Indexes(int(row)))
	}
	if sides.Rows == nil || nonzerosPerSideNonzero*nonzeros > len(p.Rows.Index) {
		return nil, nil
	}
	core = structure.WithKind(p, sides.Rows, lp.Bound)
	if sides.OnlyOnes {
		core.Rows.Value = nil
	}
	return core, sides.Rows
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
