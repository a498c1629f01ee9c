package cuts

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Append returns a problem with some cuts as its last rows.
func Append(p *lp.Problem, cuts []Cut) *lp.Problem {
	if len(cuts) == 0 {
		return p
	}
	entries, unit := len(p.Rows.Index), p.Rows.Value == nil
	for _, c := range cuts {
		entries += len(c.Index)
		unit = unit && !slices.ContainsFunc(c.Value, func(a float64) bool { return a != c.Value[0] || math.Abs(a) != 1 })
	}
	q := *p
	q.Names, q.Rows = nil, lp.Matrix{Start: slices.Clip(p.Rows.Start), Index: append(make([]int32, 0, entries), p.Rows.Index...)}
	q.Kind, q.RowLower, q.RowUpper = slices.Clip(p.Kind), slices.Clip(p.RowLower), slices.Clip(p.RowUpper)
	if !unit {
		q.Rows.Value = make([]float64, len(p.Rows.Index), entries)
		for e := range q.Rows.Value {
			q.Rows.Value[e] = p.Rows.At(e)
		}
	}
	for _, c := range cuts {
		appendRow(&q, c)
	}
	if p.Weight != nil {
		q.Weight = append(slices.Clip(p.Weight), make([]float64, len(cuts))...)
	}
	return &q
}

// appendRow writes a cut as a cover or a pack row if it is one, so that the problem keeps its kernel.
func appendRow(p *lp.Problem, c Cut) {
	kind, sign, lower, upper := lp.General, 1.0, math.Inf(-1), c.Upper
	switch {
	case len(c.Value) == 0:
	case slices.Min(c.Value) > 0:
		kind = lp.Pack
	case slices.Max(c.Value) < 0:
		kind, sign, lower, upper = lp.Cover, -1, -c.Upper, math.Inf(1)
	}
	p.Rows.Index = append(p.Rows.Index, c.Index...)
	for e := 0; e < len(c.Value) && p.Rows.Value != nil; e++ {
		p.Rows.Value = append(p.Rows.Value, sign*c.Value[e])
	}
	p.Rows.Start, p.Kind = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Kind, kind)
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
}
