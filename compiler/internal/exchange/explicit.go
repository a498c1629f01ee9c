package exchange

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// explicit is a problem ready to be written: without abs rows, in the model's
// own sense, and with a name for every row and column.
type explicit struct {
	lp.Problem
	original *lp.Problem
	added    []addedColumn
}

// addedColumn is a column that stands for part of a row, or with row −1 of the objective.
type addedColumn struct {
	row  int32
	role string
}

// Form says what to write.
type Form struct {
	// Standard gives every inequality a slack column, so that all rows are equalities.
	Standard bool
	// Relaxed writes binary columns as continuous.
	Relaxed bool
}

// makeExplicit writes w·|a·x − b| as w·(over + under) with a·x − over + under = b.
func makeExplicit(p *lp.Problem, form Form) *explicit {
	e := &explicit{Problem: *p, original: p}
	e.Cost, e.Lower, e.Upper, e.Binary = slices.Clone(p.Cost), slices.Clone(p.Lower), slices.Clone(p.Upper), slices.Clone(p.Binary)
	e.RowLower, e.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	e.Rows, e.Weight = lp.Matrix{Start: []int32{0}, Value: []float64{}}, nil
	if form.Relaxed {
		clear(e.Binary)
	}
	for i, kind := range p.Kind {
		for k, to := p.Rows.Span(i); k < to; k++ {
			e.Rows.Index, e.Rows.Value = append(e.Rows.Index, p.Rows.Index[k]), append(e.Rows.Value, p.Rows.At(k))
		}
		if math.IsInf(e.RowLower[i], 1) || math.IsInf(e.RowUpper[i], -1) { // no file can say so; 0 ≥ 1 means the same
			e.Rows.Index, e.Rows.Value = e.Rows.Index[:e.Rows.Start[i]], e.Rows.Value[:e.Rows.Start[i]]
			e.RowLower[i], e.RowUpper[i] = 1, math.Inf(1)
		}
		switch lower, upper := e.RowLower[i], e.RowUpper[i]; {
		case kind == lp.Abs:
			e.addToRow(i, "over", -1, p.Weight[i], math.Inf(1))
			e.addToRow(i, "under", 1, p.Weight[i], math.Inf(1))
		case !form.Standard || lower == upper:
		case math.IsInf(lower, -1):
			e.addToRow(i, "slack", 1, 0, math.Inf(1))
			e.RowLower[i] = upper
		default:
			e.addToRow(i, "slack", -1, 0, upper-lower)
			e.RowUpper[i] = lower
		}
		e.Rows.Start = append(e.Rows.Start, int32(len(e.Rows.Index)))
	}
	e.Offset = p.ModelValue(p.Offset)
	for j, cost := range e.Cost {
		e.Cost[j] = p.ModelValue(cost)
	}
	return e
}

// addToRow adds a non-negative column to the row being built.
func (e *explicit) addToRow(row int, role string, coefficient, cost, upper float64) {
	e.Rows.Index, e.Rows.Value = append(e.Rows.Index, int32(len(e.Cost))), append(e.Rows.Value, coefficient)
	e.addColumn(row, role, cost, 0, upper)
}

func (e *explicit) addColumn(row int, role string, cost, lower, upper float64) {
	e.Cost, e.Lower, e.Upper, e.Binary = append(e.Cost, cost), append(e.Lower, lower), append(e.Upper, upper), append(e.Binary, false)
	e.added = append(e.added, addedColumn{int32(row), role})
}
