package scd

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// Scaling is what a kernel derives from the matrix before its first sweep.
//
// Columns need no scaling, as each has its own step. Rows are scaled only when
// the coefficients differ in size: scaling rows of ones by their length hurts.
type Scaling struct {
	rows      []float64 // nil when each is sign, or 1
	cost      float64   // costs are divided by it, to stay in the range of float32
	curvature []float64 // by column, in scaled rows
	coupled   []bool    // by row: see findCoupled
	sign      float64   // see Kernel.sign
}

// NewScaling scales a problem.
func NewScaling(f *form.Form) *Scaling {
	s := &Scaling{cost: 1, curvature: make([]float64, f.NumColumns())}
	values := f.Transposed.Value
	if slices.ContainsFunc(values, func(a float64) bool { return math.Abs(a) != 1 }) {
		s.rows = equilibrate(f)
	} else if !slices.Contains(values, -1) && len(f.Lower) > 0 && slices.Min(f.Lower) >= 0 && slices.Max(f.Upper) <= 1 {
		for sign, kind := range map[float64]lp.RowKind{1: lp.Cover, -1: lp.Pack} {
			if slices.Contains(f.Kind, kind) && !slices.ContainsFunc(f.Kind, func(other lp.RowKind) bool { return other != kind && other != lp.Bound }) {
				s.sign = sign
			}
		}
	}
	largest := 0.0
	for _, list := range [][]float64{f.Cost, f.Weight} {
		for _, cost := range list {
			largest = max(largest, math.Abs(cost))
		}
	}
	if largest > 0 {
		_, exponent := math.Frexp(largest)
		s.cost = math.Ldexp(1, exponent-1)
	}
	s.findCurvature(f)
	s.findCoupled(f)
	return s
}

func (s *Scaling) row(i int) float64 {
	switch {
	case s.rows != nil:
		return s.rows[i]
	case s.sign < 0:
		return -1
	}
	return 1
}

// equilibrate scales rows and columns in turn so that the largest entry of each
// is 1, and keeps the rows' factors.
func equilibrate(f *form.Form) []float64 {
	rows, columns := make([]float64, f.NumRows()), slices.Repeat([]float64{1}, f.NumColumns())
	scale := func(m *lp.Matrix, own, other []float64) {
		for i := range own {
			largest := 0.0
			for e, to := m.Span(i); e < to; e++ {
				largest = max(largest, math.Abs(m.At(e))*other[m.Index[e]])
			}
			if own[i] = 1 / largest; math.IsInf(own[i], 0) {
				own[i] = 1
			}
		}
	}
	scale(&f.Rows, rows, columns)
	scale(&f.Transposed, columns, rows)
	scale(&f.Rows, rows, columns)
	return rows
}

// findCurvature bounds the second derivative in each column.
func (s *Scaling) findCurvature(f *form.Form) {
	// proximal is the proximal term's share, and all that a column without rows has.
	const proximal = 1e-5
	t := &f.Transposed
	entry := func(e int) float64 { return math.Abs(t.At(e) * s.row(int(t.Index[e]))) }
	for j := range s.curvature {
		from, to := t.Span(j)
		if s.curvature[j] = float64(to - from); s.rows != nil {
			s.curvature[j] = 0
			for e := from; e < to; e++ {
				s.curvature[j] += entry(e) * entry(e)
			}
		}
	}
	for j, curvature := range s.curvature {
		if s.curvature[j] *= 1 + proximal; curvature == 0 {
			s.curvature[j] = proximal
		}
	}
}

// findCoupled marks the blocks in which two columns share a penalised row.
func (s *Scaling) findCoupled(f *form.Form) {
	if f.Blocks == nil {
		return
	}
	s.coupled = make([]bool, f.NumRows())
	lastBlock := make([]int32, f.NumRows()) // + 1
	for _, row := range f.Blocks {
		for _, j := range f.Rows.Indexes(int(row)) {
			for _, i := range f.Transposed.Indexes(int(j)) {
				s.coupled[row], lastBlock[i] = s.coupled[row] || lastBlock[i] == row+1, row+1
			}
		}
	}
}

// FirstPenalty guesses a penalty from the sizes that the multipliers and x will have.
// The factor is measured: one too high is corrected sooner than one too low.
func (s *Scaling) FirstPenalty(f *form.Form) float64 {
	// A row's multiplier is about the least that one of its columns pays per row.
	var logSum, count, sides, rows float64
	step := max(f.NumRows()/4096, 1)
	for i := 0; i < f.NumRows(); i += step {
		side, low, high := f.Row(i)
		if low == high {
			continue
		}
		scale := math.Abs(s.row(i))
		price := (high - low) / 2 / scale
		for e, to := f.Rows.Span(i); e < to; e++ {
			j := f.Rows.Index[e]
			a := math.Abs(f.Rows.At(e)) * scale
			if f.Cost[j] != 0 {
				price = min(price, math.Abs(f.Cost[j])*a/s.curvature[j])
			}
		}
		if !math.IsInf(price, 0) {
			logSum, count = logSum+math.Log(price/s.cost), count+1
		}
		if side != 0 {
			sides, rows = sides+math.Log(math.Abs(side)*scale), rows+1
		}
	}
	return 4 * math.Exp(logSum/max(count, 1)-sides/max(rows, 1))
}

// SuitsFloat32 reports whether a solve should start in float32: the problem is
// large enough for memory traffic to matter, and its numbers are tame.
func (s *Scaling) SuitsFloat32(f *form.Form) bool {
	const fewestNonzeros, widest = 100_000, 1e6
	wild := func(scale float64) func(float64) bool {
		return func(value float64) bool {
			size := math.Abs(value) / scale
			return size != 0 && (size > widest || size < 1/widest)
		}
	}
	return len(f.Rows.Index) >= fewestNonzeros && !slices.ContainsFunc(f.Cost, wild(s.cost)) && !slices.ContainsFunc(f.Weight, wild(s.cost)) &&
		!slices.ContainsFunc(f.Lower, wild(1)) && !slices.ContainsFunc(f.Upper, wild(1)) && !slices.ContainsFunc(s.curvature, wild(1))
}
