package propagate

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// LargestWhole keeps sums of whole numbers exact, and within the size at which a check forgives nothing.
const LargestWhole = 1e9

// HasWholeData reports whether the sides of row i and its coefficients on binary columns are whole, and so small that a check is exact.
func HasWholeData(p *lp.Problem, i int) bool {
	isWhole := func(value float64) bool {
		return value == math.Trunc(value) && (math.Abs(value) < LargestWhole || math.IsInf(value, 0))
	}
	for e, to := p.Rows.Span(i); e < to; e++ {
		if p.Binary[p.Rows.Index[e]] && !isWhole(p.Rows.At(e)) {
			return false
		}
	}
	return isWhole(p.RowLower[i]) && isWhole(p.RowUpper[i])
}

// Side returns the most that sign·activity of row i may be.
func Side(p *lp.Problem, i int, sign float64) float64 {
	if sign > 0 {
		return p.RowUpper[i]
	}
	return -p.RowLower[i]
}

// Room returns how far sign·activity of row i can rise from its least value before no check would pass, or +∞.
// It allows for the rounding of any sum of the row's terms.
func Room(p *lp.Problem, i int, sign float64) float64 {
	side := Side(p, i, sign)
	least, size := 0.0, math.Abs(side)
	from, to := p.Rows.Span(i)
	for e := from; e < to && !math.IsInf(size, 1); e++ {
		j, a := p.Rows.Index[e], sign*p.Rows.At(e)
		if a == 0 {
			continue
		}
		term := a * leastAt(a, p.Lower[j], p.Upper[j])
		least += term
		size += math.Abs(term)
		if p.Binary[j] {
			size += math.Abs(a)
		}
	}
	if math.IsInf(size, 1) {
		return size
	}
	// The terms can rise by no more than the room, which is at most the size.
	return side - least + 2*p.Leeway(i, 2*size, false) + 0x1p-51*float64(to-from+2)*size
}
