package certify

import (
	"cmp"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// Mender makes nearly feasible points feasible, where that is easy: it closes
// each violated row by moving columns in a direction that harms no other row.
// That always works for covering and packing, and pays only for the rows that
// are short.
type Mender struct {
	// locked says, by column, whether some row can be broken by moving it down or up.
	locked [][2]bool
}

const down, up = 0, 1

// NewMender finds the free directions of a problem's columns.
func NewMender(p *lp.Problem) *Mender {
	m := &Mender{locked: make([][2]bool, p.NumColumns())}
	for i, kind := range p.Kind {
		if kind == lp.Abs || kind == lp.Bound {
			continue
		}
		hasLower, hasUpper := !math.IsInf(p.RowLower[i], -1), !math.IsInf(p.RowUpper[i], 1)
		for e, to := p.Rows.Span(i); e < to; e++ {
			locked, raises := &m.locked[p.Rows.Index[e]], up
			if p.Rows.At(e) < 0 {
				raises = down
			}
			locked[raises], locked[1-raises] = locked[raises] || hasUpper, locked[1-raises] || hasLower
		}
	}
	return m
}

// Mend changes x, and reports whether it then passes the check of the relaxation.
func (m *Mender) Mend(f *form.Form, x []float64) bool {
	for _, row := range f.Blocks {
		normalise(f, int(row), x)
	}
	for i, kind := range f.Kind {
		if kind == lp.Abs || kind == lp.Bound {
			continue
		}
		activity := f.Rows.Dot(i, x)
		if short := f.RowLower[i] - activity; short > 0 {
			if !m.shift(f, i, x, 1, short) && f.Breaks(i, x, true) {
				return false
			}
		} else if over := activity - f.RowUpper[i]; !(over <= 0) && !m.shift(f, i, x, -1, over) && f.Breaks(i, x, true) {
			return false
		}
	}
	return true
}

// Scale moves every column in its free direction by a share of its value. Where
// many rows with the same columns are all a little short, that is far cheaper
// than mending them one by one.
func (m *Mender) Scale(f *form.Form, x []float64, share float64) {
	for j, locked := range m.locked {
		switch {
		case locked[down] && !locked[up]:
			x[j] = min(x[j]+share*math.Abs(x[j]), f.Upper[j])
		case locked[up] && !locked[down]:
			x[j] = max(x[j]-share*math.Abs(x[j]), f.Lower[j])
		}
	}
}

// normalise makes a block sum to 1, which float32 did only roughly.
func normalise(f *form.Form, row int, x []float64) {
	sum := f.Rows.Dot(row, x)
	if sum == 0 || sum == 1 {
		return
	}
	columns := f.Rows.Indexes(row)
	if slices.ContainsFunc(columns, func(j int32) bool { return f.Lower[j] == 1 }) {
		sum = math.Inf(1)
	}
	for _, j := range columns {
		x[j] = min(max(x[j]/sum, f.Lower[j]), 1)
	}
}

// Snap moves each simplex block to its largest column. Relaxations with blocks
// often have a whole optimum, which this finds long before x gets there.
func Snap(f *form.Form, x []float64) {
	for _, row := range f.Blocks {
		columns := f.Rows.Indexes(int(row))
		largest := slices.MaxFunc(columns, func(a, b int32) int { return cmp.Compare(x[a], x[b]) })
		for _, j := range columns {
			x[j] = f.Lower[j]
		}
		x[largest] = min(f.Upper[largest], 1)
	}
}

// shift moves row i's activity by sign·amount, with the cheapest columns first.
func (m *Mender) shift(f *form.Form, i int, x []float64, sign, amount float64) bool {
	for amount > 0 {
		best, bestPrice, bestLimit := -1, math.Inf(1), 0.0
		for e, to := f.Rows.Span(i); e < to; e++ {
			j, a := f.Rows.Index[e], sign*f.Rows.At(e)
			direction, limit := up, f.Upper[j]
			if a < 0 {
				direction, limit = down, f.Lower[j]
			}
			// Among equals, the column with more rows may close others too.
			price := f.Cost[j] / a
			if !m.locked[j][direction] && x[j] != limit && (price < bestPrice ||
				price == bestPrice && len(f.Transposed.Indexes(int(j))) > len(f.Transposed.Indexes(int(f.Rows.Index[best])))) {
				best, bestPrice, bestLimit = e, price, limit
			}
		}
		if best < 0 {
			return false
		}
		j, a := f.Rows.Index[best], sign*f.Rows.At(best)
		if room := (bestLimit - x[j]) * a; room <= amount {
			x[j], amount = bestLimit, amount-room
			continue
		}
		x[j] = min(max(x[j]+amount/a, f.Lower[j]), f.Upper[j])
		return true
	}
	return amount == 0
}
