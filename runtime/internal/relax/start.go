package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// startOnOneLabel puts every simplex block on the same position, the best one,
// when abs rows tie the blocks together. Coordinate steps move a large tied
// region only by diffusion, so it pays to start most of it in the right place.
func startOnOneLabel(f *form.Form, x []float64) {
	if f.Weight == nil || f.Blocks == nil {
		return
	}
	size := len(f.Rows.Indexes(int(f.Blocks[0])))
	labelOf := slices.Repeat([]int32{-1}, len(x)) // −1 for a column that is not up for choice
	costs := make([]float64, size)                // of each label, less a constant
	for _, row := range f.Blocks {
		columns := f.Rows.Indexes(int(row))
		if len(columns) != size {
			return
		}
		if !slices.ContainsFunc(columns, func(j int32) bool { return f.Lower[j] == f.Upper[j] }) {
			for label, j := range columns {
				labelOf[j], costs[label] = int32(label), costs[label]+f.Cost[j]
			}
		}
	}
	for j := range x {
		x[j] = min(max(0, f.Lower[j]), f.Upper[j])
	}
	change := make([]float64, size)
	for i, kind := range f.Kind {
		if kind != lp.Abs {
			continue
		}
		base := f.Rows.Dot(i, x) - f.RowLower[i]
		for e, to := f.Rows.Span(i); e < to; e++ {
			if label := labelOf[f.Rows.Index[e]]; label >= 0 {
				change[label] += f.Rows.At(e)
			}
		}
		for _, j := range f.Rows.Indexes(i) {
			if label := labelOf[j]; label >= 0 {
				costs[label] += f.Weight[i] * (math.Abs(base+change[label]) - math.Abs(base))
				change[label] = 0
			}
		}
	}
	best := int32(slices.Index(costs, slices.Min(costs)))
	for j, label := range labelOf {
		if label == best {
			x[j] = 1
		}
	}
}
