package form

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// At most mostSideRows are set apart, with at most one row in rowsPerSideRow and one nonzero in nonzerosPerSideNonzero.
// More than that are the problem itself, and their multipliers would lag behind it.
const (
	mostSideRows           = 16
	rowsPerSideRow         = 20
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

// coreOf returns the few rows that are unlike all the others, or nil, and the problem without them.
// The others are abs terms, or cover or pack rows of ones. If nearly all of those are pairs, the rest count as unlike.
func coreOf(p *lp.Problem, workers *team.Team) (core *lp.Problem, rows []int32) {
	most := min(mostSideRows, p.NumRows()/rowsPerSideRow)
	usual := usualKind(p)
	if most == 0 || usual != lp.Abs && usual != lp.Cover && usual != lp.Pack {
		return nil, nil
	}
	unlike := func(i int) bool {
		return p.Kind[i] != usual && (usual != lp.Abs || p.Kind[i] != lp.Simplex) || usual != lp.Abs && !hasOnlyOnes(&p.Rows, i)
	}
	rows, few := fewRows(p, workers, most, func(i int) bool { return unlike(i) || usual != lp.Abs && len(p.Rows.Indexes(i)) != 2 })
	if !few {
		rows, few = fewRows(p, workers, most, unlike)
	}
	nonzeros := 0
	for _, row := range rows {
		nonzeros += len(p.Rows.Indexes(int(row)))
	}
	if !few || rows == nil || nonzerosPerSideNonzero*nonzeros > len(p.Rows.Index) {
		return nil, nil
	}
	core = withKind(p, rows, lp.Bound)
	if usual != lp.Abs {
		core.Rows.Value = nil
	}
	return core, rows
}

// usualKind returns the kind that most of a sample of the penalised rows have.
func usualKind(p *lp.Problem) lp.RowKind {
	const sampled = 200
	var counts [lp.Abs + 1]int
	for i := 0; i < p.NumRows(); i += p.NumRows()/sampled + 1 {
		counts[p.Kind[i]]++
	}
	counts[lp.Simplex], counts[lp.Bound] = 0, 0
	return lp.RowKind(slices.Index(counts[:], slices.Max(counts[:])))
}

func hasOnlyOnes(rows *lp.Matrix, i int) bool {
	from, to := rows.Span(i)
	return rows.Value == nil || !slices.ContainsFunc(rows.Value[from:to], func(a float64) bool { return a != 1 })
}

// fewRows returns the rows, other than bounds, that pass a test, and whether there are at most so many.
func fewRows(p *lp.Problem, workers *team.Team, most int, test func(i int) bool) (rows []int32, few bool) {
	rows = slices.Concat(team.Gather(workers, p.NumRows(), func(from, to int) (found []int32) {
		for i := from; i < to && len(found) <= most; i++ {
			if p.Kind[i] != lp.Bound && test(i) {
				found = append(found, int32(i))
			}
		}
		return found
	})...)
	if len(rows) == 0 {
		return nil, true
	}
	return rows, len(rows) <= most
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
