package presolve

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// substituteTies replaces each tied column in the rows that stay by the one that it is tied to. Those rows have whole data, so nothing is rounded.
func (d *draft) substituteTies() {
	hasTie := func(i int) bool {
		return !d.isDropped(i) && slices.ContainsFunc(d.Rows.Indexes(i), func(j int32) bool { return d.tied[j] != 0 })
	}
	first := 0
	for d.tied != nil && first < d.NumRows() && !hasTie(first) {
		first++
	}
	if d.tied == nil || first == d.NumRows() {
		return
	}
	rows := lp.Matrix{Start: []int32{0}, Value: []float64{}}
	d.RowLower, d.RowUpper, d.Kind = slices.Clone(d.RowLower), slices.Clone(d.RowUpper), slices.Clone(d.Kind)
	placeOf := make([]int, d.NumColumns()) // 1 + a column's last entry
	for i := range d.Kind {
		start := len(rows.Index)
		if hasTie(i) {
			d.Kind[i] = lp.General
		}
		for e, to := d.Rows.Span(i); e < to; e++ {
			j, a := d.Rows.Index[e], d.Rows.At(e)
			if tie := d.tied[j]; tie > 0 {
				j = tie - 1
			} else if tie < 0 {
				d.RowLower[i] -= a
				d.RowUpper[i] -= a
				j, a = -tie-1, -a
			}
			if placeOf[j] > start {
				rows.Value[placeOf[j]-1] += a
				continue
			}
			rows.Index, rows.Value = append(rows.Index, j), append(rows.Value, a)
			placeOf[j] = len(rows.Index)
		}
		end := start
		for e := start; e < len(rows.Index); e++ {
			placeOf[rows.Index[e]] = 0
			if rows.Value[e] != 0 {
				rows.Index[end], rows.Value[end] = rows.Index[e], rows.Value[e]
				end++
			}
		}
		rows.Index, rows.Value, rows.Start = rows.Index[:end], rows.Value[:end], append(rows.Start, int32(end))
	}
	d.Rows = rows
}
