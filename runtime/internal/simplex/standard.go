package simplex

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// standard is a problem as the method sees it: scaled, without fixed columns and idle rows, and with each row of
// one free column turned into a bound. With the binary columns fixed, that often leaves a small part of a model.
//
// The columns are the given free ones, then the two sides of each abs term, then a logical one for each row.
// A row says that its entries, the logical's −1 included, come to its side.
type standard struct {
	bounds
	given          *lp.Problem
	rows           int
	firstLogical   int
	byRow, columns lp.Matrix
	side, cost     []float64
	length         []float64 // of each column
	offset         float64   // the objective of the fixed columns

	columnOf, rowOf []int32   // the given ones behind them
	scale, rowScale []float64 // given x = scale·x, and a row is rowScale times the given one
	boundRows       [][2]boundRow
}

// boundRow is the given row that has become a column's lower or upper bound. Its coefficient is 0 if none has.
type boundRow struct {
	row         int
	coefficient float64
}

func newStandard(p *lp.Problem) *standard {
	s := &standard{given: p}
	place := make([]int32, p.NumColumns())
	fixed := make([]float64, p.NumColumns())
	for j := range place {
		if p.Lower[j] == p.Upper[j] {
			place[j], fixed[j] = -1, p.Lower[j]
			continue
		}
		place[j] = int32(len(s.columnOf))
		s.columnOf = append(s.columnOf, int32(j))
		s.addColumn(p.Cost[j], p.Lower[j], p.Upper[j])
	}
	s.boundRows = make([][2]boundRow, len(s.columnOf))
	structural := lp.Matrix{Start: []int32{0}}
	var sides bounds
	for i, kind := range p.Kind {
		from := len(structural.Index)
		for e, to := p.Rows.Span(i); e < to; e++ {
			if k := place[p.Rows.Index[e]]; k >= 0 {
				structural.Index = append(structural.Index, k)
				structural.Value = append(structural.Value, p.Rows.At(e))
			}
		}
		lower, upper := p.Rows.Residual(i, fixed, p.RowLower[i]), p.Rows.Residual(i, fixed, p.RowUpper[i])
		if kind != lp.Abs && s.absorb(i, structural.Index[from:], structural.Value[from:], lower, upper) {
			structural.Index, structural.Value = structural.Index[:from], structural.Value[:from]
			continue
		}
		structural.Start = append(structural.Start, int32(len(structural.Index)))
		s.rowOf = append(s.rowOf, int32(i))
		sides.lower, sides.upper = append(sides.lower, lower), append(sides.upper, upper)
	}
	s.rows, s.offset = len(s.rowOf), (&lp.Problem{Offset: p.Offset, Cost: p.Cost}).Objective(fixed)
	s.equilibrate(&structural)
	s.complete(&structural, sides)
	return s
}

func (s *standard) addColumn(cost, lower, upper float64) int32 {
	s.cost = append(s.cost, cost)
	s.lower, s.upper = append(s.lower, lower), append(s.upper, upper)
	return int32(len(s.cost) - 1)
}

// absorb reports whether a row can go: it has no free column, always holds, or has just become a bound.
func (s *standard) absorb(i int, columns []int32, values []float64, lower, upper float64) bool {
	var least, greatest float64
	for e, k := range columns {
		low, high := values[e]*s.lower[k], values[e]*s.upper[k]
		least, greatest = least+min(low, high), greatest+max(low, high)
	}
	if len(columns) == 0 || lower <= least && greatest <= upper {
		return true
	}
	if len(columns) > 1 {
		return false
	}
	k, a := columns[0], values[0]
	low, high := min(lower/a, upper/a), max(lower/a, upper/a)
	if low > s.upper[k] || high < s.lower[k] {
		return false // phase 1 shows why
	}
	if low > s.lower[k] {
		s.lower[k], s.boundRows[k][0] = low, boundRow{i, a}
	}
	if high < s.upper[k] {
		s.upper[k], s.boundRows[k][1] = high, boundRow{i, a}
	}
	return true
}

// equilibrate scales the rows and columns by powers of two, which round nothing, towards entries of size 1.
func (s *standard) equilibrate(m *lp.Matrix) {
	const passes = 3
	s.scale, s.rowScale = slices.Repeat([]float64{1}, len(s.columnOf)), make([]float64, s.rows)
	least, greatest := make([]float64, len(s.scale)), make([]float64, len(s.scale))
	for range passes {
		for k := range least {
			least[k], greatest[k] = math.Inf(1), 0
		}
		for i := range s.rows {
			low, high := math.Inf(1), 0.0
			for e, to := m.Span(i); e < to; e++ {
				size := math.Abs(m.Value[e]) * s.scale[m.Index[e]]
				low, high = min(low, size), max(high, size)
			}
			s.rowScale[i] = centring(low, high)
			for e, to := m.Span(i); e < to; e++ {
				k, size := m.Index[e], math.Abs(m.Value[e])*s.rowScale[i]
				least[k], greatest[k] = min(least[k], size), max(greatest[k], size)
			}
		}
		for k := range s.scale {
			s.scale[k] = centring(least[k], greatest[k])
		}
	}
	for k, scale := range s.scale {
		s.cost[k] *= scale
		s.lower[k] /= scale
		s.upper[k] /= scale
	}
}

// centring returns the power of two that brings the geometric mean of two sizes near 1.
func centring(least, greatest float64) float64 {
	if greatest == 0 {
		return 1
	}
	_, exponent := math.Frexp(math.Sqrt(least) * math.Sqrt(greatest))
	return math.Ldexp(1, 1-exponent)
}

// complete builds the scaled matrix, with the columns of the abs terms and the logical ones.
func (s *standard) complete(structural *lp.Matrix, sides bounds) {
	s.firstLogical = len(s.cost)
	for _, given := range s.rowOf {
		if s.given.Kind[given] == lp.Abs {
			s.firstLogical += 2
		}
	}
	m := &s.byRow
	m.Start, m.Value = []int32{0}, []float64{}
	add := func(k int32, value float64) { m.Index, m.Value = append(m.Index, k), append(m.Value, value) }
	for i, given := range s.rowOf {
		for e, to := structural.Span(i); e < to; e++ {
			k := structural.Index[e]
			add(k, structural.Value[e]*s.rowScale[i]*s.scale[k])
		}
		if s.given.Kind[given] == lp.Abs {
			cost := s.given.Weight[given] / s.rowScale[i]
			add(s.addColumn(cost, 0, math.Inf(1)), -1)
			add(s.addColumn(cost, 0, math.Inf(1)), 1)
			sides.upper[i] = sides.lower[i]
		}
		add(int32(s.firstLogical+i), -1)
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	// A logical column measures from the side nearest to 0, so that its tolerance does not grow with that side.
	s.side = make([]float64, s.rows)
	for i, scale := range s.rowScale {
		lower, upper := sides.lower[i]*scale, sides.upper[i]*scale
		s.side[i] = min(max(0, lower), upper)
		s.addColumn(0, lower-s.side[i], upper-s.side[i])
	}
	s.columns = (&lp.Problem{Cost: s.cost, Kind: make([]lp.RowKind, s.rows), Rows: *m}).Columns()
	s.length = make([]float64, len(s.cost))
	for k := range s.length {
		squares := 1.0
		for e, to := s.columns.Span(k); e < to; e++ {
			squares += s.columns.Value[e] * s.columns.Value[e]
		}
		s.length[k] = math.Sqrt(squares)
	}
}
