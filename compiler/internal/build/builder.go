// Package build assembles an [lp.Problem] row by row, straight into its
// compressed arrays, and detects the structure of the rows. Models and solver
// files both go through it.
package build

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// MaxMagnitude is the largest coefficient, cost or finite bound. Solver files
// write infinity as anything above it.
const MaxMagnitude = 1e20

// Builder is a problem under construction.
type Builder struct {
	lp.Problem
	position []int32 // by column: where Merge last put it
	// otherBounds is false while every column is in [0, 1], which saves looking them up.
	otherBounds bool
	claimed     []int32 // rows that the model calls simplex
}

// New returns a builder without rows or columns.
func New() *Builder {
	return &Builder{Problem: lp.Problem{Rows: lp.Matrix{Start: []int32{0}}, Names: &lp.Names{}}}
}

// AddColumns adds columns without cost.
func (b *Builder) AddColumns(count int, lower, upper float64, binary bool) {
	b.otherBounds = b.otherBounds || lower != 0 || upper != 1
	b.Cost = appendCopies(b.Cost, count, 0)
	if from := len(b.Lower); math.Float64bits(lower) == 0 && count <= cap(b.Lower)-from {
		b.Lower = b.Lower[:from+count] // the room is zero already, and pages that are only read cost nothing
	} else {
		b.Lower = appendCopies(b.Lower, count, lower)
	}
	b.Upper = appendCopies(b.Upper, count, upper)
	b.Binary = appendCopies(b.Binary, count, binary)
}

func appendCopies[T any](list []T, count int, value T) []T {
	if cap(list)-len(list) < count {
		list = withRoom(list, max(count, len(list)/2))
	}
	added := list[len(list) : len(list)+count]
	for k := range added {
		added[k] = value
	}
	return list[:len(list)+count]
}

// ReserveColumns makes room, so that the arrays are not copied as they grow.
func (b *Builder) ReserveColumns(count int) {
	b.Cost, b.Binary = withRoom(b.Cost, count), withRoom(b.Binary, count)
	b.Lower, b.Upper = withRoom(b.Lower, count), withRoom(b.Upper, count)
}

// Reserve does the same for rows.
func (b *Builder) Reserve(rows, nonzeros int) {
	b.Rows.Start, b.Kind = withRoom(b.Rows.Start, rows), withRoom(b.Kind, rows)
	b.RowLower, b.RowUpper = withRoom(b.RowLower, rows), withRoom(b.RowUpper, rows)
	b.Rows.Index = withRoom(b.Rows.Index, nonzeros)
}

// withRoom is slices.Grow without clearing the room, so pages that stay unused cost nothing.
func withRoom[T any](list []T, room int) []T { return append(make([]T, 0, len(list)+room), list...) }

// AddRow adds lower ≤ l ≤ upper for a merged l, which it may negate. It drops
// a row that holds for every point, and then returns false.
func (b *Builder) AddRow(l *Linear, lower, upper float64) bool {
	lower, upper = Sum(lower, -l.Constant), Sum(upper, -l.Constant)
	var least, greatest float64
	negative := 0
	for k, j := range l.Index {
		low, high := 0.0, 1.0
		if b.otherBounds {
			low, high = b.Lower[j], b.Upper[j]
		}
		if a := l.Value[k]; a > 0 {
			least, greatest = least+a*low, greatest+a*high
		} else {
			least, greatest, negative = least+a*high, greatest+a*low, negative+1
		}
	}
	if lower <= least && greatest <= upper {
		return false
	}
	if negative > 0 && negative == len(l.Index) { // −x − y ≥ −1 is a pack row
		for k := range l.Value {
			l.Value[k] = -l.Value[k]
		}
		lower, upper = 0-upper, 0-lower
	}
	b.appendRow(l, lp.General, lower, upper)
	if b.Weight != nil {
		b.Weight = append(b.Weight, 0)
	}
	return true
}

// ClaimSimplex gives the last row first call on its columns as a simplex block.
func (b *Builder) ClaimSimplex() { b.claimed = append(b.claimed, int32(b.NumRows()-1)) }

// ClaimOn returns the claimed row that holds a column. There must be one.
func (b *Builder) ClaimOn(column int32) int {
	return int(b.claimed[slices.IndexFunc(b.claimed, func(i int32) bool { return slices.Contains(b.Rows.Indexes(int(i)), column) })])
}

// AddAbs adds weight·|l| to the objective, for a merged l and a positive weight.
func (b *Builder) AddAbs(l *Linear, weight float64) {
	if b.Weight == nil {
		b.Weight = make([]float64, b.NumRows(), cap(b.Kind))
	}
	b.appendRow(l, lp.Abs, 0-l.Constant, 0-l.Constant)
	b.Weight = append(b.Weight, weight)
}

func (b *Builder) appendRow(l *Linear, kind lp.RowKind, lower, upper float64) {
	rows := &b.Rows
	if rows.Value == nil && slices.ContainsFunc(l.Value, func(a float64) bool { return a != 1 }) {
		rows.Value = appendCopies(make([]float64, 0, max(cap(rows.Index), 1)), len(rows.Index), 1)
	}
	if rows.Index = append(rows.Index, l.Index...); rows.Value != nil {
		rows.Value = append(rows.Value, l.Value...)
	}
	rows.Start = append(rows.Start, int32(len(rows.Index)))
	b.Kind, b.RowLower, b.RowUpper = append(b.Kind, kind), append(b.RowLower, lower), append(b.RowUpper, upper)
}
