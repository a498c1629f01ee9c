package simplex

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

const (
	// pivotThreshold is the share of its column's largest entry that a pivot must have. A lower one keeps the factors sparser.
	pivotThreshold = 0.1
	// singular is the pivot below which a column counts as dependent on those before.
	singular = 1e-11
)

// etas is a sequence of elementary matrices. Each is the identity but for one column.
type etas struct {
	row     []int32   // the place of that column
	pivot   []float64 // its entry on the diagonal
	entries lp.Matrix // its other entries
}

func (t *etas) len() int { return len(t.row) }

func (t *etas) reset() {
	t.row, t.pivot = t.row[:0], t.pivot[:0]
	t.entries = lp.Matrix{Start: append(t.entries.Start[:0], 0), Index: t.entries.Index[:0], Value: t.entries.Value[:0]}
}

func (t *etas) add(row int32, value float64) {
	t.entries.Index = append(t.entries.Index, row)
	t.entries.Value = append(t.entries.Value, value)
}

// end closes the matrix whose entries have been added, unless it is the identity.
func (t *etas) end(row int32, pivot float64) {
	count := int32(len(t.entries.Index))
	if pivot == 1 && count == t.entries.Start[t.len()] {
		return
	}
	t.row, t.pivot = append(t.row, row), append(t.pivot, pivot)
	t.entries.Start = append(t.entries.Start, count)
}

// truncate keeps only the first matrices.
func (t *etas) truncate(count int) {
	end := t.entries.Start[count]
	t.row, t.pivot = t.row[:count], t.pivot[:count]
	t.entries = lp.Matrix{Start: t.entries.Start[:count+1], Index: t.entries.Index[:end], Value: t.entries.Value[:end]}
}

// solve multiplies v by the inverse of matrix k.
func (t *etas) solve(k int, v []float64) {
	value := v[t.row[k]]
	if value == 0 {
		return
	}
	value /= t.pivot[k]
	v[t.row[k]] = value
	for e, to := t.entries.Span(k); e < to; e++ {
		v[t.entries.Index[e]] -= t.entries.Value[e] * value
	}
}

// solveTransposed multiplies v by the inverse of matrix k's transpose.
func (t *etas) solveTransposed(k int, v []float64) {
	value := v[t.row[k]]
	for e, to := t.entries.Span(k); e < to; e++ {
		value -= t.entries.Value[e] * v[t.entries.Index[e]]
	}
	v[t.row[k]] = value / t.pivot[k]
}

// factors is an LU factorisation of the basis, with the pivots since then in product form.
// A basic column has the place of its pivot's row, so the solves need no permutation.
type factors struct{ lower, upper, updates etas }

// size returns the work of a solve.
func (f *factors) size() (size int) {
	for _, part := range []*etas{&f.lower, &f.upper, &f.updates} {
		size += part.len() + len(part.entries.Index)
	}
	return size
}

// solve replaces v with B⁻¹v.
func (f *factors) solve(v []float64) {
	for k := range f.lower.len() {
		f.lower.solve(k, v)
	}
	for k := f.upper.len() - 1; k >= 0; k-- {
		f.upper.solve(k, v)
	}
	for k := range f.updates.len() {
		f.updates.solve(k, v)
	}
}

// solveTransposed replaces v with B⁻ᵀv.
func (f *factors) solveTransposed(v []float64) {
	for k := f.updates.len() - 1; k >= 0; k-- {
		f.updates.solveTransposed(k, v)
	}
	for k := range f.upper.len() {
		f.upper.solveTransposed(k, v)
	}
	for k := f.lower.len() - 1; k >= 0; k-- {
		f.lower.solveTransposed(k, v)
	}
}

// update replaces the basic column of a row with one that has been through solve.
func (f *factors) update(row int, entering []float64) {
	for i, value := range entering {
		if value != 0 && i != row {
			f.updates.add(int32(i), value)
		}
	}
	f.updates.end(int32(row), entering[row])
}

// elimination is a factorisation under way. It is left-looking: each column in turn is solved against those before.
type elimination struct {
	*factors
	columns  *lp.Matrix
	placed   []int32 // by row: the column that has its pivot there, or −1
	rowCount []int32 // by row: its entries in the columns that are left
	dense    []float64
	listed   []bool
	pattern  []int32 // the rows that are listed
	work     int
}

// factorise also reorders the basis by the rows of the pivots, and replaces
// dependent columns with logical ones. It returns the work that it did.
func (f *factors) factorise(columns *lp.Matrix, basis []int32, firstLogical int) float64 {
	f.lower.reset()
	f.upper.reset()
	f.updates.reset()
	rows := len(basis)
	e := &elimination{factors: f, columns: columns, placed: slices.Repeat([]int32{-1}, rows), dense: make([]float64, rows), listed: make([]bool, rows)}
	nucleus := e.takeSingletons(basis)
	slices.SortStableFunc(nucleus, func(a, b int32) int { return len(columns.Indexes(int(a))) - len(columns.Indexes(int(b))) })
	firstEta := f.lower.len() // those of the singletons touch no later column
	for _, k := range nucleus {
		e.load(k)
		e.reduce(firstEta)
		e.store(k, e.choosePivot())
	}
	for i, k := range e.placed {
		if k < 0 {
			logical := int32(firstLogical + i)
			e.load(logical)
			e.store(logical, int32(i))
		}
	}
	copy(basis, e.placed)
	return float64(e.work)
}

// takeSingletons pivots on the columns, and then on the rows, that have one entry left. These
// cause no fill, and are most of a usual basis. It returns the other columns.
func (e *elimination) takeSingletons(basis []int32) (nucleus []int32) {
	part := lp.Problem{Cost: e.dense, Kind: make([]lp.RowKind, len(basis)), Rows: lp.Matrix{Start: []int32{0}}}
	columnCount := make([]int32, len(basis))
	var queue []int32
	for at, k := range basis {
		part.Rows.Index = append(part.Rows.Index, e.columns.Indexes(int(k))...)
		part.Rows.Start = append(part.Rows.Start, int32(len(part.Rows.Index)))
		columnCount[at] = int32(len(e.columns.Indexes(int(k))))
		queue = append(queue, int32(at))
	}
	byRow := part.Columns() // the places in the basis that each row has entries in
	e.work += 10 * (len(byRow.Index) + len(basis))
	e.rowCount = make([]int32, len(basis))
	for i := range e.rowCount {
		e.rowCount[i] = int32(len(byRow.Indexes(i)))
	}
	taken := make([]bool, len(basis))
	for next := 0; next < len(queue); next++ {
		at := queue[next]
		if taken[at] || columnCount[at] != 1 {
			continue
		}
		taken[at] = true
		e.load(basis[at])
		row := e.choosePivot()
		e.store(basis[at], row)
		for k := 0; row >= 0 && k < len(byRow.Indexes(int(row))); k++ {
			other := byRow.Indexes(int(row))[k]
			columnCount[other]--
			queue = append(queue, other)
		}
	}
	queue = queue[:0]
	for i := range basis {
		queue = append(queue, int32(i))
	}
	for next := 0; next < len(queue); next++ {
		row := queue[next]
		if e.placed[row] >= 0 || e.rowCount[row] != 1 {
			continue
		}
		places := byRow.Indexes(int(row))
		at := places[slices.IndexFunc(places, func(at int32) bool { return !taken[at] })]
		e.load(basis[at])
		if math.Abs(e.dense[row]) <= singular {
			e.unload()
			continue
		}
		taken[at] = true
		e.store(basis[at], row)
		queue = append(queue, e.columns.Indexes(int(basis[at]))...)
	}
	for at, k := range basis {
		if !taken[at] {
			nucleus = append(nucleus, k)
		}
	}
	return nucleus
}

func (e *elimination) list(row int32) {
	if !e.listed[row] {
		e.listed[row] = true
		e.pattern = append(e.pattern, row)
	}
}

// load scatters column k.
func (e *elimination) load(k int32) {
	for entry, to := e.columns.Span(int(k)); entry < to; entry++ {
		row := e.columns.Index[entry]
		e.dense[row] = e.columns.Value[entry]
		e.list(row)
	}
}

func (e *elimination) unload() {
	for _, row := range e.pattern {
		e.dense[row], e.listed[row] = 0, false
	}
	e.pattern = e.pattern[:0]
}

// reduce applies the lower factor, from one of its matrices on, to the loaded column.
func (e *elimination) reduce(first int) {
	e.work += e.lower.len() - first
	for k := first; k < e.lower.len(); k++ {
		if e.dense[e.lower.row[k]] == 0 {
			continue
		}
		e.lower.solve(k, e.dense)
		for _, row := range e.lower.entries.Indexes(k) {
			e.list(row)
		}
		e.work += 2 * len(e.lower.entries.Indexes(k))
	}
}

// choosePivot returns the shortest free row in which the loaded column is large enough, or −1.
func (e *elimination) choosePivot() int32 {
	largest := 0.0
	for _, row := range e.pattern {
		if e.placed[row] < 0 {
			largest = max(largest, math.Abs(e.dense[row]))
		}
	}
	best := int32(-1)
	for _, row := range e.pattern {
		eligible := e.placed[row] < 0 && math.Abs(e.dense[row]) >= max(pivotThreshold*largest, singular)
		if eligible && (best < 0 || e.rowCount[row] < e.rowCount[best]) {
			best = row
		}
	}
	return best
}

// store splits the loaded column k between the factors. With a pivot row of −1 it leaves the column out.
func (e *elimination) store(k, pivotRow int32) {
	defer e.unload()
	for _, row := range e.columns.Indexes(int(k)) {
		e.rowCount[row]--
	}
	if pivotRow < 0 {
		return
	}
	pivot := e.dense[pivotRow]
	for _, row := range e.pattern {
		switch value := e.dense[row]; {
		case row == pivotRow || value == 0:
		case e.placed[row] >= 0:
			e.upper.add(row, value)
		default:
			e.lower.add(row, value/pivot)
		}
	}
	e.upper.end(pivotRow, pivot)
	e.lower.end(pivotRow, 1)
	e.placed[pivotRow] = k
}
