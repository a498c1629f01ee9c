// Package build assembles an [lp.Problem] row by row, straight into its
// compressed arrays, and detects the structure of the rows. Models and solver
// files both go through it.
package build

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/parallel"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// MaxMagnitude is the largest coefficient, cost or finite bound. Solver files
// write infinity as anything above it.
const MaxMagnitude = 1e20

// Builder is a problem under construction.
type Builder struct {
	lp.Problem
	// Team shares the passes over whole arrays.
	Team     parallel.Team
	position []int32 // by column: where Merge last put it
	// otherBounds is false while every column is in [0, 1], which saves looking them up.
	otherBounds bool
	claimed     []int32 // rows that the model calls simplex
	isClaimed   []bool  // by column: such a row has it
}

// New returns a builder without rows or columns.
func New() *Builder {
	return &Builder{Problem: lp.Problem{Rows: lp.Matrix{Start: []int32{0}}, Names: &lp.Names{}}, Team: parallel.NewTeam(1)}
}

// AddColumns adds columns without cost.
func (b *Builder) AddColumns(count int, lower, upper float64, binary bool) {
	b.otherBounds = b.otherBounds || lower != 0 || upper != 1
	b.Cost = b.appendMany(b.Cost, count, 0)
	if from := len(b.Lower); math.Float64bits(lower) == 0 && count <= cap(b.Lower)-from {
		b.Lower = b.Lower[:from+count] // the room is zero already, and pages that are only read cost nothing
	} else {
		b.Lower = b.appendMany(b.Lower, count, lower)
	}
	b.Upper = b.appendMany(b.Upper, count, upper)
	b.Binary = appendCopies(b.Binary, count, binary)
}

// appendMany is appendCopies on all threads, which share the cost of the fresh pages.
func (b *Builder) appendMany(list []float64, count int, value float64) []float64 {
	if b.Team.Parts(count) == 1 || cap(list)-len(list) < count {
		return appendCopies(list, count, value)
	}
	b.Team.Ranges(count, func(from, to int) { appendCopies(list[:len(list)+from], to-from, value) })
	return list[:len(list)+count]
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

// AddCosts adds to the costs of some columns.
func (b *Builder) AddCosts(columns []int32, costs []float64) {
	for k, column := range columns {
		b.Cost[column] = Sum(b.Cost[column], costs[k])
	}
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
	lower, upper, matters := b.normalise(l, lower, upper)
	if !matters {
		return false
	}
	b.appendRow(l, lp.General, lower, upper)
	if b.Weight != nil {
		b.Weight = append(b.Weight, 0)
	}
	return true
}

// normalise returns the sides that a row has without its constant, and whether some point breaks it. It may negate the row.
func (b *Builder) normalise(l *Linear, lower, upper float64) (newLower, newUpper float64, matters bool) {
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
		return lower, upper, false
	}
	if negative > 0 && negative == len(l.Index) { // −x − y ≥ −1 is a pack row
		for k := range l.Value {
			l.Value[k] = -l.Value[k]
		}
		lower, upper = 0-upper, 0-lower
	}
	return lower, upper, true
}

// ClaimSimplex gives a row first call on its columns as a simplex block, and returns −1. If an
// earlier claim has one of the columns, it returns the first such column instead. Rows are claimed in order.
func (b *Builder) ClaimSimplex(row int) (shared int32) {
	b.isClaimed = append(b.isClaimed, make([]bool, b.NumColumns()-len(b.isClaimed))...)
	for _, j := range b.Rows.Indexes(row) {
		if b.isClaimed[j] {
			return j
		}
	}
	b.markClaimed(row, true)
	b.claimed = append(b.claimed, int32(row))
	return -1
}

func (b *Builder) markClaimed(row int, isClaimed bool) {
	for _, j := range b.Rows.Indexes(row) {
		b.isClaimed[j] = isClaimed
	}
}

// ClaimOn returns the claimed row that holds a column. There must be one.
func (b *Builder) ClaimOn(column int32) int {
	return int(b.claimed[slices.IndexFunc(b.claimed, func(i int32) bool { return slices.Contains(b.Rows.Indexes(int(i)), column) })])
}

// AddAbs adds weight·|l| to the objective, for a merged l and a positive weight.
func (b *Builder) AddAbs(l *Linear, weight float64) {
	b.needWeights()
	b.appendRow(l, lp.Abs, 0-l.Constant, 0-l.Constant)
	b.Weight = append(b.Weight, weight)
}

func (b *Builder) needWeights() {
	if b.Weight == nil {
		b.Weight = make([]float64, b.NumRows(), cap(b.Kind))
	}
}

func (b *Builder) appendRow(l *Linear, kind lp.RowKind, lower, upper float64) {
	b.appendEntries(l.Index, l.Value)
	b.endRow(len(b.Rows.Index), kind, lower, upper)
}

// endRow adds a row whose entries reach up to end.
func (b *Builder) endRow(end int, kind lp.RowKind, lower, upper float64) {
	b.Rows.Start = append(b.Rows.Start, int32(end))
	b.Kind, b.RowLower, b.RowUpper = append(b.Kind, kind), append(b.RowLower, lower), append(b.RowUpper, upper)
}

// appendEntries takes nil values for all 1. The matrix gets values only once one of them is not.
func (b *Builder) appendEntries(columns []int32, values []float64) {
	rows := &b.Rows
	if rows.Value == nil && slices.ContainsFunc(values, func(a float64) bool { return a != 1 }) {
		rows.Value = b.appendMany(make([]float64, 0, max(cap(rows.Index), 1)), len(rows.Index), 1)
	}
	rows.Index = append(rows.Index, columns...)
	switch {
	case rows.Value == nil:
	case values == nil:
		rows.Value = appendCopies(rows.Value, len(columns), 1)
	default:
		rows.Value = append(rows.Value, values...)
	}
}
