package ejection

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// analysis gives each column its role, and notes what becomes of each row.
type analysis struct {
	*lp.Problem
	columns   []column
	shortRows lp.Matrix
	degree    []int32 // by column: its rows
	blockRows []int32

	fates []fate
	// isInput marks the columns that an implicit one or a follower depends on. They cannot follow in turn, so there is no cycle.
	isInput []bool
	terms   []term
	softOf  map[int32]*soft
}

// fate is what becomes of a row.
type fate uint8

const (
	kept fate = iota
	// absorbed is enforced by a block or a bound, or has become a pair term.
	absorbed
	// gated has only leaves of one gate beside that gate. So it need only hold with the gate open.
	gated
)

// term is q·x·y in the objective.
type term struct {
	x, y int32
	q    float64
}

func analyse(p *lp.Problem) *analysis {
	a := &analysis{
		Problem: p, columns: make([]column, p.NumColumns()), fates: make([]fate, p.NumRows()),
		isInput: make([]bool, p.NumColumns()), softOf: map[int32]*soft{},
	}
	for j := range a.columns {
		a.columns[j] = column{cost: p.Cost[j], block: none, gate: none, class: none}
		if !p.Binary[j] {
			a.columns[j].role = level
		}
	}
	a.findBlocks()
	a.listShortRows()
	a.findProducts()
	a.findGates()
	a.findSlacks()
	a.findFollowers()
	return a
}

func (a *analysis) isBinary(j int32) bool { return a.columns[j].role <= gate }

func (a *analysis) findBlocks() {
	for i, kind := range a.Kind {
		if kind == lp.Bound {
			a.fates[i] = absorbed
		}
		if kind != lp.Simplex || len(a.Rows.Indexes(i)) == 0 {
			continue
		}
		for _, j := range a.Rows.Indexes(i) {
			a.columns[j].role, a.columns[j].block = member, int32(len(a.blockRows))
		}
		a.blockRows, a.fates[i] = append(a.blockRows, int32(i)), absorbed
	}
}

// listShortRows transposes only the columns that may follow, which in a large problem are often few.
func (a *analysis) listShortRows() {
	a.degree = make([]int32, a.NumColumns())
	for i, kind := range a.Kind {
		if kind != lp.Bound {
			for _, j := range a.Rows.Indexes(i) {
				a.degree[j]++
			}
		}
	}
	isShort := make([]bool, len(a.degree))
	for j, degree := range a.degree {
		isShort[j] = degree <= mostFollowerRows && a.columns[j].role != member
	}
	if !slices.Contains(isShort, true) {
		a.shortRows.Start = make([]int32, len(isShort)+1)
		return
	}
	a.shortRows = gather(len(isShort), true, func(add func(list, index int32, value float64)) {
		for i, kind := range a.Kind {
			for e, to := a.Rows.Span(i); e < to && kind != lp.Bound; e++ {
				if j := a.Rows.Index[e]; isShort[j] {
					add(j, int32(i), a.Rows.At(e))
				}
			}
		}
	})
}

// findGates looks for rows that let no leaf be 1 unless one other column is, such as x ≤ y and Σ size·x ≤ capacity·y.
// Where most of those leaves are such columns themselves, the rows are precedences, and are left to the chains.
func (a *analysis) findGates() {
	gateOf := make([]int32, a.NumRows())
	isCandidate := make([]bool, a.NumColumns())
	for i := range gateOf {
		gateOf[i] = a.gateOfRow(i)
		if gateOf[i] != none {
			isCandidate[gateOf[i]] = true
		}
	}
	balance := make([]int32, a.NumColumns()) // plain leaves, less the others
	for i, g := range gateOf {
		if g == none {
			continue
		}
		balance[g]++ // for itself
		for _, j := range a.Rows.Indexes(i) {
			if isCandidate[j] {
				balance[g]--
			} else {
				balance[g]++
			}
		}
	}
	for j, leaves := range balance {
		if leaves >= fewestLeaves {
			a.columns[j].role = gate
		}
	}
	for i, g := range gateOf {
		if g != none && a.columns[g].role == gate {
			a.attach(i, g)
		}
	}
}

// gateOfRow returns the column without which row i lets none of its others be 1, or none.
func (a *analysis) gateOfRow(i int) int32 {
	sign, side, oneSided := atMost(a.Problem, i)
	if a.fates[i] != kept || a.Kind[i] != lp.General || !oneSided || side < 0 {
		return none
	}
	found := int32(none)
	for e, to := a.Rows.Span(i); e < to; e++ {
		j, value := a.Rows.Index[e], sign*a.Rows.At(e)
		switch {
		case value < 0 && found == none && a.columns[j].role == single:
			found = j
		case !a.isBinary(j) || value <= side+integerTolerance:
			return none
		}
	}
	return found
}

// attach makes the columns of row i leaves of g, unless one of them is a gate or has another.
func (a *analysis) attach(i int, g int32) {
	leaves := a.Rows.Indexes(i)
	for _, j := range leaves {
		if c := &a.columns[j]; j != g && (c.role == gate || c.gate != none && c.gate != g) {
			return
		}
	}
	for _, j := range leaves {
		if j != g {
			a.columns[j].gate = g
		}
	}
	a.fates[i] = gated
}

// atMost returns row i as sign·activity ≤ side, if it has only one side.
func atMost(p *lp.Problem, i int) (sign, side float64, oneSided bool) {
	if math.IsInf(p.RowLower[i], -1) {
		return 1, p.RowUpper[i], true
	}
	return -1, -p.RowLower[i], math.IsInf(p.RowUpper[i], 1)
}

// gather builds lists from a function that adds all their entries. It is called twice, to count them and to place them.
func gather(lists int, withValues bool, each func(add func(list, index int32, value float64))) lp.Matrix {
	next := make([]int32, lists+2)
	each(func(list, _ int32, _ float64) { next[list+2]++ })
	for list := range lists {
		next[list+2] += next[list+1]
	}
	m := lp.Matrix{Start: next[:lists+1], Index: make([]int32, next[lists+1])}
	if withValues {
		m.Value = make([]float64, len(m.Index))
	}
	each(func(list, index int32, value float64) {
		at := next[list+1]
		next[list+1]++
		m.Index[at] = index
		if withValues {
			m.Value[at] = value
		}
	})
	return m
}
