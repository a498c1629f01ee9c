package presolve

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
)

// tightenRows shrinks the coefficients that are larger than they need be, such as a big M. The row keeps its answers, and its relaxation is tighter.
func tightenRows(d *draft) {
	if d.Rows.Value == nil {
		return
	}
	for i, kind := range d.Kind {
		sign, side := 1.0, d.RowUpper[i]
		if math.IsInf(side, 1) {
			sign, side = -1, -d.RowLower[i]
		} else if !math.IsInf(d.RowLower[i], -1) {
			continue
		}
		if kind != lp.Bound && kind != lp.Abs && !math.IsInf(side, 1) {
			d.tightenRow(i, sign, side)
		}
	}
}

// tightenRow takes row i as sign·activity ≤ side. One value of a binary column whose coefficient
// exceeds the most by which the row can be missed makes it hold anyway. That excess is then enough.
func (d *draft) tightenRow(i int, sign, side float64) {
	excess, size, exact, binary := -side, math.Abs(side), side == math.Trunc(side), true
	from, to := d.Rows.Span(i)
	for e := from; e < to; e++ {
		j, a := d.Rows.Index[e], sign*d.Rows.Value[e]
		most := max(a*d.Lower[j], a*d.Upper[j])
		excess += most
		size += math.Abs(most)
		exact = exact && a == math.Trunc(a) && d.Lower[j] == math.Trunc(d.Lower[j]) && d.Upper[j] == math.Trunc(d.Upper[j])
		binary = binary && d.Binary[j]
	}
	exact = exact && size < propagate.LargestWhole
	if !(excess > 0 && size < math.MaxFloat64) {
		return
	}
	if !exact {
		excess += 0x1p-51*float64(to-from+2)*size + inexactExcess*excess
	}
	for e := from; e < to; e++ {
		j, a := d.Rows.Index[e], sign*d.Rows.Value[e]
		if !d.Binary[j] || !d.isFree(j) || math.Abs(a) <= excess*(1+leastTightening) || a > 0 && !exact || binary && excess < 1 {
			continue
		}
		if !d.tightened {
			d.Rows.Value, d.RowLower, d.RowUpper, d.tightened = slices.Clone(d.Rows.Value), slices.Clone(d.RowLower), slices.Clone(d.RowUpper), true
		}
		d.Rows.Value[e] = sign * math.Copysign(excess, a)
		switch {
		case a > 0 && sign > 0:
			d.RowUpper[i] -= a - excess
		case a > 0:
			d.RowLower[i] += a - excess
		}
	}
}
