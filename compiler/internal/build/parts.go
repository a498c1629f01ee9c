package build

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Part is rows on their way from a fork to the builder that it came from.
type Part struct {
	rows                 lp.Matrix
	kind                 []lp.RowKind
	lower, upper, weight []float64
}

// Fork returns a builder without rows for another goroutine. It shares the columns, which it must not change.
func (b *Builder) Fork() *Builder {
	fork := New()
	fork.Cost, fork.Lower, fork.Upper, fork.Binary = b.Cost, b.Lower, b.Upper, b.Binary
	fork.Names, fork.otherBounds = b.Names, b.otherBounds
	return fork
}

// HandOver moves all the rows to a part, and takes the part's storage for the next ones.
func (b *Builder) HandOver(part *Part) {
	b.Rows, part.rows = part.rows, b.Rows
	b.Kind, part.kind = part.kind, b.Kind
	b.RowLower, part.lower = part.lower, b.RowLower
	b.RowUpper, part.upper = part.upper, b.RowUpper
	b.Weight, part.weight = part.weight, b.Weight
	if b.Rows.Start == nil {
		b.Rows.Start = []int32{0}
	}
	b.Truncate(0)
}

// Append adds the rows of a part.
func (b *Builder) Append(part *Part) {
	if len(part.weight) > 0 {
		b.needWeights()
		b.Weight = append(b.Weight, part.weight...)
	} else if b.Weight != nil {
		b.Weight = appendCopies(b.Weight, len(part.kind), 0)
	}
	offset := int32(len(b.Rows.Index))
	b.appendEntries(part.rows.Index, part.rows.Value)
	for _, end := range part.rows.Start[1:] {
		b.Rows.Start = append(b.Rows.Start, offset+end)
	}
	b.Kind = append(b.Kind, part.kind...)
	b.RowLower, b.RowUpper = append(b.RowLower, part.lower...), append(b.RowUpper, part.upper...)
}

// Truncate keeps only the first rows.
func (b *Builder) Truncate(rows int) {
	claims, _ := slices.BinarySearch(b.claimed, int32(rows))
	for _, row := range b.claimed[claims:] {
		b.markClaimed(int(row), false)
	}
	b.claimed = b.claimed[:claims]
	entries := b.Rows.Start[rows]
	b.Rows.Start, b.Rows.Index = b.Rows.Start[:rows+1], b.Rows.Index[:entries]
	b.Kind, b.RowLower, b.RowUpper = b.Kind[:rows], b.RowLower[:rows], b.RowUpper[:rows]
	if b.Rows.Value != nil {
		b.Rows.Value = b.Rows.Value[:entries]
	}
	if b.Weight != nil {
		b.Weight = b.Weight[:rows]
	}
}
