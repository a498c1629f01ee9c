package scd

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Scaling is what a kernel derives from the matrix before its first sweep.
//
// Columns need no scaling, as each has its own step. Rows are scaled only when
// the coefficients differ in size: scaling rows of ones by their length hurts.
type Scaling struct {
	// Cost is what costs are divided by, to stay in the range of float32.
	Cost float64
	// Sign is +1 if the matrix is uniformly cover rows of ones and −1 if pack rows
	// of ones, which are then kept negated, on columns within [0, 1]; 0 for any other.
	Sign float64

	rows       []float64 // nil when each is Sign, or 1
	curvatures []float64 // by column, in scaled rows; nil when rows is
	costs      form.Range
	overlap    float64 // see Damping
}

// NewScaling scales a problem.
func NewScaling(f *form.Form, workers *team.Team) *Scaling {
	s := &Scaling{Cost: 1, costs: form.SizesOf(workers, f.Cost, f.Weight)}
	switch rows := f.Penalised(); {
	case !f.Sizes.Within(1, 1):
		s.equilibrate(f, workers)
	case !f.Values.Within(1, 1) || !f.Bounds.Within(0, 1) || rows == 0 || f.Blocks != nil:
	case f.Kinds[lp.Cover] == rows:
		s.Sign = 1
	case f.Kinds[lp.Pack] == rows:
		s.Sign = -1
	}
	if s.costs.Greatest > 0 {
		_, exponent := math.Frexp(s.costs.Greatest)
		s.Cost = math.Ldexp(1, exponent-1)
	}
	s.overlap = f.Squares/float64(max(len(f.Transposed.Index), 1)) - 1
	return s
}

func (s *Scaling) row(i int) float64 {
	switch {
	case s.rows != nil:
		return s.rows[i]
	case s.Sign < 0:
		return -1
	}
	return 1
}

// equilibrate scales rows and columns in turn so that the largest entry of each
// is 1, and keeps the rows' factors.
func (s *Scaling) equilibrate(f *form.Form, workers *team.Team) {
	t := &f.Transposed
	rows, columns := make([]float64, f.NumRows()), slices.Repeat([]float64{1}, f.NumColumns())
	scale := func(start, index []int32, at func(e int) float64, own, other []float64) {
		workers.EachLines(start, func(from, to int) {
			for i := from; i < to; i++ {
				largest := 0.0
				for e := start[i]; e < start[i+1]; e++ {
					largest = max(largest, math.Abs(at(int(e)))*other[index[e]])
				}
				if own[i] = 1 / largest; math.IsInf(own[i], 0) {
					own[i] = 1
				}
			}
		})
	}
	scale(f.Rows.Start, f.Rows.Index, f.Rows.At, rows, columns)
	scale(t.Start, t.Index, t.At, columns, rows)
	scale(f.Rows.Start, f.Rows.Index, f.Rows.At, rows, columns)
	s.rows, s.curvatures = rows, columns
	workers.EachLines(t.Start, func(from, to int) {
		for j := from; j < to; j++ {
			s.curvatures[j] = 0
			for e, end := t.Span(j); e < end; e++ {
				entry := t.At(e) * rows[t.Index[e]]
				s.curvatures[j] += entry * entry
			}
		}
	})
}

// Curvature bounds the second derivative in a column whose entries' squares have the given sum.
func Curvature(squares float64) float64 {
	const proximal = 1e-5 // the proximal term's share, and all that a column without rows has
	if squares == 0 {
		return proximal
	}
	return squares * (1 + proximal)
}

func (s *Scaling) curvature(f *form.Form, j int) float64 {
	if s.curvatures != nil {
		return Curvature(s.curvatures[j])
	}
	return Curvature(float64(f.Transposed.Start[j+1] - f.Transposed.Start[j]))
}

// FirstPenalty guesses a penalty from the sizes that the multipliers and x will have.
// The factor, which grows with the length of the rows, is measured: one too high is corrected sooner than one too low.
func (s *Scaling) FirstPenalty(f *form.Form) float64 {
	const sampled = 1 << 15 // nonzeros
	// A row's multiplier is about the least that one of its columns pays per row.
	var logSum, count, sides, rows float64
	step := max(min(len(f.Rows.Index)/sampled, f.NumRows()/64), f.NumRows()/1024, 1)
	for i := 0; i < f.NumRows(); i += step {
		side, low, high := f.Row(i)
		if low == high {
			continue
		}
		scale := math.Abs(s.row(i))
		price := (high - low) / 2 / scale
		for e, to := f.Rows.Span(i); e < to; e++ {
			j := int(f.Rows.Index[e])
			if f.Cost[j] != 0 {
				price = min(price, math.Abs(f.Cost[j]*f.Rows.At(e))*scale/s.curvature(f, j))
			}
		}
		if !math.IsInf(price, 0) {
			logSum, count = logSum+math.Log(price/s.Cost), count+1
		}
		if side != 0 {
			sides, rows = sides+math.Log(math.Abs(side)*scale), rows+1
		}
	}
	return min(2*max(s.overlap+1, 2), 16) * math.Exp(logSum/max(count, 1)-sides/max(rows, 1))
}

// SuitsFloat32 reports whether a solve should start in float32: the problem is
// large enough for memory traffic to matter, and its numbers are tame.
func (s *Scaling) SuitsFloat32(f *form.Form, workers *team.Team) bool {
	const fewestNonzeros, widest = 100_000, 1e6
	return len(f.Rows.Index) >= fewestNonzeros && s.costs.Within(s.Cost/widest, s.Cost*widest) &&
		f.Limits.Within(1/widest, widest) && form.SizesOf(workers, s.curvatures).Within(1/widest, widest)
}
