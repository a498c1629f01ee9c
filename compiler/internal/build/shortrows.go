package build

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// MaxShortRow is the most terms for which searching a row for a column is quicker than a cache miss in an array by column.
const MaxShortRow = 8

// ShortRows is expressions that all have the same few terms, one after the other. Its storage is reused.
type ShortRows struct {
	Constants []float64 // by row
	width     int
	terms     Linear
	kept      []int32
}

// Reset makes room for rows of a width, with constants of 0.
func (s *ShortRows) Reset(rows, width int) {
	s.Constants, s.width = append(s.Constants[:0], make([]float64, rows)...), width
	s.terms.Reset()
	s.terms.Extend(rows * width)
}

// SetTerms sets the term at a position of each row.
func (s *ShortRows) SetTerms(position int, columns []int32, coefficients []float64) {
	for row, column := range columns {
		s.terms.Index[row*s.width+position], s.terms.Value[row*s.width+position] = column, coefficients[row]
	}
}

func (s *ShortRows) view(row int, l *Linear) {
	from, to := row*s.width, (row+1)*s.width
	l.Index, l.Value, l.Constant = s.terms.Index[from:to], s.terms.Value[from:to], s.Constants[row]
}

// AreMerged reports whether every row has terms, and is as [Builder.Merge] would leave it, with a constant that is a number.
func (s *ShortRows) AreMerged() bool {
	var l Linear
	for row := range s.Constants {
		s.view(row, &l)
		if math.IsNaN(l.Constant) || !l.isMerged() {
			return false
		}
	}
	return s.width > 0
}

// HasNegative reports whether some coefficient is below 0.
func (s *ShortRows) HasNegative() bool {
	return slices.ContainsFunc(s.terms.Value, func(a float64) bool { return a < 0 })
}

// AddRows is [Builder.AddRow] for each of some merged rows, which it uses up. It returns those that it has not dropped.
func (b *Builder) AddRows(s *ShortRows, lower, upper float64) (kept []int32) {
	var l Linear
	kept = s.kept[:0]
	start := len(b.Rows.Index)
	for row := range s.Constants {
		s.view(row, &l)
		rowLower, rowUpper, matters := b.normalise(&l, lower, upper)
		if !matters {
			continue
		}
		if len(kept) < row {
			copy(s.terms.Index[len(kept)*s.width:], l.Index)
			copy(s.terms.Value[len(kept)*s.width:], l.Value)
		}
		kept = append(kept, int32(row))
		b.endRow(start+len(kept)*s.width, lp.General, rowLower, rowUpper)
	}
	b.appendEntries(s.terms.Index[:len(kept)*s.width], s.terms.Value[:len(kept)*s.width])
	if b.Weight != nil {
		b.Weight = appendCopies(b.Weight, len(kept), 0)
	}
	s.kept = kept
	return kept
}
