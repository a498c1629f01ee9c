package certify

// closeSideRows moves, for each side row that x misses, every column that is free to help by the same share of its room.
// Taking the cheapest first, as for other rows, would take a pass for each. It reports whether they all hold then.
func (m *Mender) closeSideRows(x []float64) bool {
	f := m.form
	for _, row := range f.SideRows {
		activity := f.Given.Rows.Dot(int(row), x)
		short := min(max(activity, f.RowLower[row]), f.RowUpper[row]) - activity
		if short != 0 {
			m.spread(int(row), x, short)
			m.spread(int(row), x, f.Given.Rows.Residual(int(row), x, activity+short)) // a long sum's rounding errors may be above the tolerance
		}
	}
	return !f.BreaksSideRow(x)
}

// spread changes the activity of row i by an amount, or by as much of it as there is room for.
func (m *Mender) spread(i int, x []float64, amount float64) {
	f := m.form
	roomOf := func(e int) float64 {
		j := f.Given.Rows.Index[e]
		direction, limit := up, f.Upper[j]
		if f.Given.Rows.At(e)*amount < 0 {
			direction, limit = down, f.Lower[j]
		}
		if m.locked[j][direction] {
			return 0
		}
		return limit - x[j]
	}
	from, to := f.Given.Rows.Span(i)
	room := 0.0
	for e := from; e < to; e++ {
		room += f.Given.Rows.At(e) * roomOf(e)
	}
	if room == 0 {
		return
	}
	share := min(amount/room, 1)
	for e := from; e < to; e++ {
		j := int(f.Given.Rows.Index[e])
		x[j] = f.Clamp(j, x[j]+share*roomOf(e))
	}
}
