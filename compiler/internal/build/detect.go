package build

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Finish gives every row its kind and returns the problem.
func (b *Builder) Finish() *lp.Problem {
	for _, i := range b.claimed {
		b.Kind[i] = lp.Partition // not to be folded into a bound
	}
	for i, kind := range b.Kind {
		if kind == lp.General && len(b.Rows.Indexes(i)) == 1 && b.fold(i) {
			b.Kind[i] = lp.Bound
		}
	}
	b.Team.Ranges(b.NumRows(), func(from, to int) {
		for i := from; i < to; i++ {
			if b.Kind[i] == lp.General || b.Kind[i] == lp.Partition {
				b.Kind[i] = b.kindOf(i)
			}
		}
	})
	inBlock := make([]bool, b.NumColumns())
	for _, i := range b.claimed {
		b.tryBlock(int(i), inBlock)
	}
	for i, kind := range b.Kind {
		if kind == lp.Partition {
			b.tryBlock(i, inBlock)
		}
	}
	if slices.Equal(b.RowLower, b.RowUpper) { // as with only equalities and abs terms
		b.RowUpper = b.RowLower
	}
	problem := b.Problem
	return &problem
}

// fold moves a row of one column into the column's bounds. It declines where
// that would lose something: a fraction that bounds a binary column matters to
// the relaxation, and a row that cannot hold must be reported by its name.
func (b *Builder) fold(i int) bool {
	k := int(b.Rows.Start[i])
	j, a := b.Rows.Index[k], b.Rows.At(k) // positive, as AddRow saw to
	lower, upper := max(b.Lower[j], b.RowLower[i]/a), min(b.Upper[j], b.RowUpper[i]/a)
	fractional := lower != math.Trunc(lower) || upper != math.Trunc(upper)
	if lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1) || b.Binary[j] && fractional {
		return false
	}
	b.Lower[j], b.Upper[j], b.otherBounds = lower, upper, b.otherBounds || fractional
	return true
}

func (b *Builder) kindOf(i int) lp.RowKind {
	if side := b.RowLower[i]; side == b.RowUpper[i] && side != 1 && !math.IsInf(side, 0) {
		return lp.General
	}
	positive, unit := true, true
	if b.Rows.Value != nil {
		for k, to := b.Rows.Span(i); k < to; k++ {
			positive, unit = positive && b.Rows.Value[k] > 0, unit && b.Rows.Value[k] == 1
		}
	}
	switch lower, upper := b.RowLower[i], b.RowUpper[i]; {
	case positive && math.IsInf(upper, 1):
		return lp.Cover
	case positive && math.IsInf(lower, -1):
		return lp.Pack
	case unit && lower == 1 && upper == 1 && !(b.otherBounds && slices.ContainsFunc(b.Rows.Indexes(i), func(j int32) bool { return b.Lower[j] < 0 })):
		return lp.Partition
	}
	return lp.General
}

// tryBlock makes a Partition row a Simplex row if its columns allow it.
func (b *Builder) tryBlock(i int, inBlock []bool) {
	columns := b.Rows.Indexes(i)
	if b.Kind[i] != lp.Partition || slices.ContainsFunc(columns, func(j int32) bool {
		if inBlock[j] || !b.otherBounds { // folding whole numbers into [0, 1] leaves it free or fixed
			return inBlock[j]
		}
		lower, upper := b.Lower[j], b.Upper[j]
		return !(lower == 0 && upper >= 1 || lower == upper && (lower == 0 || lower == 1))
	}) {
		return
	}
	b.Kind[i] = lp.Simplex
	if !rises(columns) {
		slices.Sort(columns)
	}
	for _, j := range columns {
		inBlock[j] = true
	}
}
