package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// setFirstPoint sets s.point, from the warm start if there is one.
func (s *solver) setFirstPoint() {
	if s.Start == nil {
		startOnOneLabel(s.form, s.point.X, s.workers)
		return
	}
	copy(s.point.X, s.Start.X)
	if s.Start.Multipliers != nil {
		s.form.SetMultipliers(s.point.U, s.Start.Multipliers)
	}
}

// extended returns the start with a multiplier of 0 for each row that was appended since it was taken.
func (s *Start) extended(rows int) *Start {
	if s == nil || s.Multipliers == nil || len(s.Multipliers) >= rows {
		return s
	}
	longer := *s
	longer.Multipliers = make([]float64, rows)
	copy(longer.Multipliers, s.Multipliers)
	return &longer
}

// startOnOneLabel puts every simplex block on the same position, the best one,
// when only abs rows tie the blocks together. Coordinate steps move a large tied
// region only by diffusion, so it pays to start most of it in the right place.
func startOnOneLabel(f *form.Form, x []float64, workers *team.Team) {
	if f.Kinds[lp.Abs] != f.Penalised() || f.Weight == nil || f.Blocks == nil {
		return
	}
	size := len(f.Rows.Indexes(int(f.Blocks[0])))
	if slices.ContainsFunc(f.Blocks, func(row int32) bool { return len(f.Rows.Indexes(int(row))) != size }) {
		return
	}
	labelOf := make([]int32, len(x)) // + 1, and 0 for a column that is not up for choice
	workers.Split(len(x), func(from, to int) {
		for j := from; j < to; j++ {
			x[j] = f.Clamp(j, 0)
		}
	})
	columnParts := team.Gather(workers, len(f.Blocks), func(from, to int) []float64 {
		costs := make([]float64, size)
		for _, row := range f.Blocks[from:to] {
			columns := f.Rows.Indexes(int(row))
			if slices.ContainsFunc(columns, func(j int32) bool { return f.Lower[j] == f.Upper[j] }) {
				continue
			}
			for label, j := range columns {
				labelOf[j] = int32(label + 1)
				costs[label] += f.Cost[j]
			}
		}
		return costs
	})
	absParts := team.Gather(workers, f.NumRows(), func(from, to int) []float64 { return absCosts(f, x, labelOf, size, from, to) })
	costs := make([]float64, size) // of each label, less a constant
	for _, part := range slices.Concat(columnParts, absParts) {
		for label, cost := range part {
			costs[label] += cost
		}
	}
	best := int32(slices.Index(costs, slices.Min(costs)))
	workers.Split(len(x), func(from, to int) {
		for j := from; j < to; j++ {
			if labelOf[j] == best+1 {
				x[j] = 1
			}
		}
	})
	if f.BreaksSideRow(x) { // it asks for a balance, and even shares tie the blocks as well
		for j, label := range labelOf {
			if label > 0 {
				x[j] = 1 / float64(size)
			}
		}
	}
}

// absCosts returns what some abs rows would cost more than at x, for each label that all blocks might take.
func absCosts(f *form.Form, x []float64, labelOf []int32, size, from, to int) []float64 {
	costs, change := make([]float64, size+1), make([]float64, size+1)
	for i := from; i < to; i++ {
		if f.Kind[i] != lp.Abs {
			continue
		}
		base := f.Activity(i, x) - f.RowLower[i]
		for e, end := f.Rows.Span(i); e < end; e++ {
			change[labelOf[f.Rows.Index[e]]] += f.Rows.At(e)
		}
		for _, j := range f.Rows.Indexes(i) {
			if label := labelOf[j]; change[label] != 0 {
				costs[label] += f.Weight[i] * (math.Abs(base+change[label]) - math.Abs(base))
				change[label] = 0
			}
		}
	}
	return costs[1:]
}
