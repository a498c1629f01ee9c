package certify

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// folding takes the side rows of a form into its costs. Its Form has the costs c − Σ u·a of the last point that was folded.
type folding struct {
	*form.Form
	givenCost []float64
}

// folded is what the side rows add to the measure of the folded problem.
type folded struct {
	multipliers []float64
	bound       total
	Measure
}

func newFolding(f *form.Form) *folding {
	other, p := *f, *f.Problem
	other.Problem, p.Cost = &p, append([]float64(nil), f.Cost...)
	return &folding{Form: &other, givenCost: f.Cost}
}

// fold sets the costs for a point's multipliers. Every column is within [0, 1], so a cost's rounding error counts once against the bound.
func (f *folding) fold(at form.Point) (sum folded) {
	copy(f.Cost, f.givenCost)
	for _, row := range f.SideRows {
		side, u := f.SideOf(row, at.U[row])
		sum.multipliers = append(sum.multipliers, u)
		sum.bound.add(side * u)
		activity, size := 0.0, 0.0
		for e, to := f.Rows.Span(int(row)); e < to; e++ {
			j, a := f.Rows.Index[e], f.Rows.At(e)
			activity += a * at.X[j]
			if u != 0 {
				f.Cost[j] -= u * a
				size += math.Abs(u*a) + math.Abs(f.Cost[j])
			}
		}
		sum.bound.slack += unit * size
		sum.Objective += u * activity
		sum.PrimalError += math.Abs(u * (side - activity))
		sum.Violation = max(sum.Violation, f.RowLower[row]-activity, activity-f.RowUpper[row])
	}
	return sum
}

// closeSideRows moves, for each side row that x misses, every column that is free to help by the same share of its room.
// Taking the cheapest first, as for other rows, would take a pass for each. It reports whether they all hold then.
func (m *Mender) closeSideRows(x []float64) bool {
	f := m.form
	for _, row := range f.SideRows {
		activity := f.Rows.Dot(int(row), x)
		short := min(max(activity, f.RowLower[row]), f.RowUpper[row]) - activity
		if short != 0 {
			m.spread(int(row), x, short)
			m.spread(int(row), x, f.Rows.Residual(int(row), x, activity+short)) // a long sum's rounding errors may be above the tolerance
		}
	}
	return !f.BreaksSideRow(x)
}

// spread changes the activity of row i by an amount, or by as much of it as there is room for.
func (m *Mender) spread(i int, x []float64, amount float64) {
	f := m.form
	roomOf := func(e int) float64 {
		j := f.Rows.Index[e]
		direction, limit := up, f.Upper[j]
		if f.Rows.At(e)*amount < 0 {
			direction, limit = down, f.Lower[j]
		}
		if m.locked[j][direction] {
			return 0
		}
		return limit - x[j]
	}
	from, to := f.Rows.Span(i)
	room := 0.0
	for e := from; e < to; e++ {
		room += f.Rows.At(e) * roomOf(e)
	}
	if room == 0 {
		return
	}
	share := min(amount/room, 1)
	for e := from; e < to; e++ {
		j := int(f.Rows.Index[e])
		x[j] = f.Clamp(j, x[j]+share*roomOf(e))
	}
}
