package ejection

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// cheapBound returns the bound that a column's cost draws it to, and the direction that leads away from there.
func cheapBound(p *lp.Problem, j int32) (bound, away float64) {
	if p.Cost[j] < 0 || p.Cost[j] == 0 && math.IsInf(p.Lower[j], -1) {
		return p.Upper[j], -1
	}
	return p.Lower[j], 1
}

// bestValue returns the cheapest value of a column with few rows that they allow at x, and whether there is one.
func bestValue(p *lp.Problem, shortRows *lp.Matrix, x []float64, j int32) (value float64, allowed bool) {
	least, most := p.Lower[j], p.Upper[j]
	for e, to := shortRows.Span(int(j)); e < to; e++ {
		i, coefficient := int(shortRows.Index[e]), shortRows.Value[e]
		rest := p.Rows.Dot(i, x) - coefficient*x[j]
		low, high := (p.RowLower[i]-rest)/coefficient, (p.RowUpper[i]-rest)/coefficient
		least, most = max(least, min(low, high)), min(most, max(low, high))
	}
	if p.Binary[j] {
		least, most = math.Ceil(least-integerTolerance), math.Floor(most+integerTolerance)
	}
	value = least
	if _, away := cheapBound(p, j); away < 0 {
		value = most
	}
	return min(max(value, p.Lower[j]), p.Upper[j]) + 0, least <= most && !math.IsInf(value, 0)
}

// findProducts turns into pair terms the abs terms of two binary columns, and the costly columns that
// share their rows with only two. Those are products and differences, however they were linearised.
func (a *analysis) findProducts() {
	x := make([]float64, a.NumColumns())
	for j := range int32(len(x)) {
		rows := a.shortRows.Indexes(int(j))
		if len(rows) == 0 || a.Cost[j] == 0 || a.isInput[j] {
			continue
		}
		inputs, few := a.twoInputs(rows, j)
		if few && a.tabulate(x, inputs, func() (float64, bool) {
			value, allowed := bestValue(a.Problem, &a.shortRows, x, j)
			return a.Cost[j] * value, allowed
		}) {
			a.columns[j].role = implicit
			for _, i := range rows {
				a.fates[i] = absorbed
			}
		}
	}
	for i, kind := range a.Kind {
		if kind != lp.Abs {
			continue
		}
		inputs, few := a.twoInputs([]int32{int32(i)}, none)
		if few && a.tabulate(x, inputs, func() (float64, bool) { return a.Weight[i] * math.Abs(a.Rows.Dot(i, x)-a.RowLower[i]), true }) {
			a.fates[i] = absorbed
		}
	}
}

// twoInputs returns the columns of some rows beside j, if they are binary and one or two. One is returned twice.
func (a *analysis) twoInputs(rows []int32, j int32) (inputs [2]int32, few bool) {
	inputs = [2]int32{none, none}
	for _, i := range rows {
		if a.fates[i] != kept || j != none && a.Kind[i] == lp.Abs {
			return inputs, false
		}
		for _, other := range a.Rows.Indexes(int(i)) {
			switch {
			case other == j || other == inputs[0] || other == inputs[1]:
			case !a.isBinary(other) || inputs[0] != inputs[1]:
				return inputs, false
			case inputs[0] == none:
				inputs = [2]int32{other, other}
			default:
				inputs[1] = other
			}
		}
	}
	return inputs, inputs[0] != none
}

// tabulate adds a function of two binary columns to the objective, unless it forbids some of their values. x is scratch space.
func (a *analysis) tabulate(x []float64, inputs [2]int32, cost func() (value float64, allowed bool)) bool {
	u, v := inputs[0], inputs[1]
	var table [2][2]float64
	for first := range 2 {
		for second := range 2 {
			x[u], x[v] = float64(first), float64(second)
			value, allowed := cost()
			if !allowed {
				return false
			}
			table[first][second] = value
		}
	}
	a.columns[u].cost += table[1][0] - table[0][0]
	a.columns[v].cost += table[0][1] - table[0][0]
	a.isInput[u], a.isInput[v] = true, true
	q := table[1][1] - table[1][0] - table[0][1] + table[0][0]
	if q != 0 && !a.shareBlock(u, v) {
		a.terms = append(a.terms, term{u, v, q})
	}
	return true
}

func (a *analysis) shareBlock(u, v int32) bool {
	return a.columns[u].block != none && a.columns[u].block == a.columns[v].block
}

func (a *analysis) softRow(i int32) *soft {
	if a.softOf[i] == nil {
		a.softOf[i] = &soft{follower: none}
	}
	return a.softOf[i]
}

// findSlacks moves into their rows the columns that are in only one, and that it would hold away from their cheap bounds.
func (a *analysis) findSlacks() {
	for j := range int32(len(a.columns)) {
		c := &a.columns[j]
		if a.degree[j] != 1 || c.role != single && c.role != level || c.gate != none || a.isInput[j] {
			continue
		}
		e, _ := a.shortRows.Span(int(j))
		i, coefficient := a.shortRows.Index[e], a.shortRows.Value[e]
		bound, away := cheapBound(a.Problem, j)
		_, _, oneSided := atMost(a.Problem, int(i))
		if a.fates[i] != kept || a.Kind[i] == lp.Abs || math.IsInf(bound, 0) || c.role == single && !oneSided {
			continue
		}
		side, limit := &a.softRow(i).below, a.RowLower[i]
		if away*coefficient < 0 {
			side, limit = &a.softRow(i).above, a.RowUpper[i]
		}
		if side.reach > 0 || math.IsInf(limit, 0) {
			continue
		}
		side.reach = math.Abs(coefficient) * (a.Upper[j] - a.Lower[j])
		if c.role == single {
			side.fixed = math.Abs(c.cost)
		} else {
			side.slope = math.Abs(c.cost / coefficient)
		}
		c.role = implicit
	}
}

// findFollowers takes the levels that an equality defines, in an order in which each needs only earlier
// ones. It then takes those that their costs press against a few rows, unless they are all that has a cost.
func (a *analysis) findFollowers() {
	var queue []int32
	for j := range int32(len(a.columns)) {
		if a.columns[j].role == level {
			queue = append(queue, j)
		}
	}
	levels := slices.Clone(queue)
	levelsIn := make([]int32, a.NumRows())
	for i := 0; i < len(levelsIn) && levels != nil; i++ {
		for _, j := range a.Rows.Indexes(i) {
			if a.columns[j].role == level {
				levelsIn[i]++
			}
		}
	}
	for at := 0; at < len(queue); at++ {
		j := queue[at]
		rows := a.shortRows.Indexes(int(j))
		defining := slices.IndexFunc(rows, func(i int32) bool { return a.RowLower[i] == a.RowUpper[i] && a.mayDefine(i, levelsIn) })
		if a.columns[j].role == level && defining >= 0 {
			queue = append(queue, a.define(j, rows[defining:defining+1], levelsIn)...)
		}
	}
	if a.costly() <= mostSqueezedLevels {
		return
	}
	for _, j := range levels {
		rows := a.rowsAgainstCost(j)
		if a.columns[j].role == level && a.Cost[j] != 0 && rows != nil && !slices.ContainsFunc(rows, func(i int32) bool { return !a.mayDefine(i, levelsIn) }) {
			a.define(j, rows, levelsIn)
		}
	}
}

// mayDefine reports whether row i is a constraint with one level, and with no slack or follower of its own.
func (a *analysis) mayDefine(i int32, levelsIn []int32) bool {
	return levelsIn[i] == 1 && a.Kind[i] != lp.Abs && a.softOf[i] == nil
}

// define makes j a follower of some rows. It returns the levels that are now alone in an equality.
func (a *analysis) define(j int32, rows, levelsIn []int32) (alone []int32) {
	a.columns[j].role = follower
	for _, i := range rows {
		a.softRow(i).follower = j
	}
	for _, i := range a.shortRows.Indexes(int(j)) {
		levelsIn[i]--
		if levelsIn[i] == 1 && a.RowLower[i] == a.RowUpper[i] {
			columns := a.Rows.Indexes(int(i))
			alone = append(alone, columns[slices.IndexFunc(columns, func(other int32) bool { return a.columns[other].role == level })])
		}
	}
	return alone
}

// rowsAgainstCost returns the rows that may stop a column on the way to its cheap bound.
func (a *analysis) rowsAgainstCost(j int32) (rows []int32) {
	_, away := cheapBound(a.Problem, j)
	for e, to := a.shortRows.Span(int(j)); e < to; e++ {
		i := a.shortRows.Index[e]
		limit := a.RowLower[i]
		if away*a.shortRows.Value[e] < 0 {
			limit = a.RowUpper[i]
		}
		if !math.IsInf(limit, 0) {
			rows = append(rows, i)
		}
	}
	return rows
}

func (a *analysis) costly() (count int) {
	for _, cost := range a.Cost {
		if cost != 0 {
			count++
		}
	}
	return count
}
