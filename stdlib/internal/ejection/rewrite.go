package ejection

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// rewrite makes the model's rows, conflicts and pair terms. Slacks rest at their cheap bounds, and gates count as open in their own rows.
func (m *model) rewrite(a *analysis) {
	var entries []entry // by row
	var conflicts [][2]int32
	for i, fate := range a.fates {
		if fate == absorbed {
			continue
		}
		first := len(entries)
		var r row
		entries, r = a.appendRow(entries, i, int32(len(m.rows)))
		own := entries[first:]
		extra := a.softOf[int32(i)]
		if a.Kind[i] == lp.Abs {
			side := slack{slope: a.Weight[i], reach: math.Inf(1)}
			extra, r.high = &soft{below: side, above: side, follower: none}, r.low
		}
		switch {
		case extra == nil && a.alwaysHolds(own, r):
			entries = entries[:first]
		case extra == nil && a.isConflict(own, r):
			if !a.shareBlock(own[0].column, own[1].column) {
				conflicts = append(conflicts, [2]int32{own[0].column, own[1].column})
			}
			entries = entries[:first]
		default:
			m.addRow(own, r, extra)
		}
	}
	m.transpose(entries)
	m.conflicts = gather(len(m.columns), false, func(add func(list, index int32, value float64)) {
		for _, pair := range conflicts {
			add(pair[0], pair[1], 0)
			add(pair[1], pair[0], 0)
		}
	})
	m.pairs = gather(len(m.columns), true, func(add func(list, index int32, value float64)) {
		for _, t := range a.terms {
			add(t.x, t.y, t.q)
			add(t.y, t.x, t.q)
		}
	})
}

// appendRow appends the entries that row i keeps, and returns its sides, widened by half of what a check allows.
func (a *analysis) appendRow(entries []entry, i int, number int32) ([]entry, row) {
	constant, smallest := 0.0, 1.0
	for e, to := a.Rows.Span(i); e < to; e++ {
		j, value := a.Rows.Index[e], a.Rows.At(e)
		smallest = min(smallest, math.Abs(value))
		switch role := a.columns[j].role; {
		case role == implicit:
			bound, _ := cheapBound(a.Problem, j)
			constant += value * bound
		case role == gate && a.fates[i] == gated:
			constant += value
		case value != 0:
			entries = append(entries, entry{value: value, row: number, column: j})
		}
	}
	low, high := a.RowLower[i]-constant, a.RowUpper[i]-constant
	if a.Kind[i] == lp.Abs {
		return entries, row{low: low, soft: none}
	}
	tolerance := lp.Tolerance(max(min(math.Abs(low), math.Abs(high)), smallest)) / 2
	return entries, row{low: low - tolerance, high: high + tolerance, tolerance: float32(tolerance), soft: none}
}

func (a *analysis) alwaysHolds(entries []entry, r row) bool {
	var least, most float64
	for _, e := range entries {
		atLower, atUpper := e.value*a.Lower[e.column], e.value*a.Upper[e.column]
		least += min(atLower, atUpper)
		most += max(atLower, atUpper)
	}
	return r.low <= least && most <= r.high
}

// isConflict reports whether a row only forbids two members to be both taken.
func (a *analysis) isConflict(entries []entry, r row) bool {
	if len(entries) != 2 || a.columns[entries[0].column].role != member || a.columns[entries[1].column].role != member {
		return false
	}
	holds := func(activity float64) bool { return r.low <= activity && activity <= r.high }
	return holds(0) && holds(entries[0].value) && holds(entries[1].value) && !holds(entries[0].value+entries[1].value)
}

// addRow scales a row and its entries.
func (m *model) addRow(entries []entry, r row, extra *soft) {
	var sum, count float64
	for _, e := range entries {
		if m.columns[e.column].role <= gate {
			sum += math.Abs(e.value)
			count++
		}
	}
	if count == 0 && len(entries) > 0 {
		sum, count = math.Abs(entries[0].value), 1
	}
	_, exponent := math.Frexp(sum / max(count, 1) / math.Sqrt2)
	scale := math.Ldexp(1, -exponent)
	for at := range entries {
		entries[at].value *= scale
	}
	r.low, r.high, r.tolerance = r.low*scale, r.high*scale, r.tolerance*float32(scale)
	if extra != nil {
		scaled := func(s slack) slack { return slack{fixed: s.fixed, slope: s.slope / scale, reach: s.reach * scale} }
		r.soft = int32(len(m.softs))
		m.softs = append(m.softs, soft{below: scaled(extra.below), above: scaled(extra.above), follower: extra.follower})
	}
	m.rows = append(m.rows, r)
}

func (m *model) transpose(byRow []entry) {
	for _, e := range byRow {
		m.columns[e.column].end++
	}
	var total int32
	for j := range m.columns {
		c := &m.columns[j]
		c.first, c.end, total = total, total, total+c.end
	}
	m.entries = make([]entry, len(byRow))
	for _, e := range byRow {
		c := &m.columns[e.column]
		m.entries[c.end] = e
		c.end++
		c.soft = c.soft || m.rows[e.row].soft != none
	}
}
