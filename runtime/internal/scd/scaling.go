package scd

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Scaling is what the float32 kernels derive from the matrix before their first sweep. Their coefficients are ±1, so only the costs are scaled.
type Scaling struct {
	// Cost is what costs are divided by, to stay in the range of float32.
	Cost float64
	// Sign is that of form.Survey. Pack rows are kept negated.
	Sign float64
}

// widestRange is the most by which the costs, or the bounds and 1, may differ for float32.
const widestRange = 1e6

// NewScaling returns nil unless a problem's coefficients are all ±1, and its other numbers are tame enough for float32.
func NewScaling(f *form.Form, workers *team.Team) *Scaling {
	if !f.Sizes.Within(1, 1) || !f.Limits.Within(1/widestRange, widestRange) {
		return nil
	}
	s := &Scaling{Cost: 1, Sign: f.Sign()}
	costs := form.SizesOf(workers, f.Cost, f.Weight)
	if costs.Greatest > 0 {
		_, exponent := math.Frexp(costs.Greatest)
		s.Cost = math.Ldexp(1, exponent-1)
	}
	if costs.Least < s.Cost/widestRange {
		return nil
	}
	return s
}

// Curvature bounds the second derivative in a column whose entries' squares have the given sum.
func Curvature(squares float64) float64 {
	const proximal = 1e-5 // the proximal term's share, and all that a column without rows has
	if squares == 0 {
		return proximal
	}
	return squares * (1 + proximal)
}

// FirstPenalty guesses a penalty for the scaled costs.
// The factor, which grows with the length of the rows, is measured: one too high is corrected sooner than one too low.
func (s *Scaling) FirstPenalty(f *form.Form) float64 {
	unit := func(int) float64 { return 1 }
	reach := func(j int32) float64 { return 1 / Curvature(float64(len(f.Transposed.Indexes(int(j))))) }
	return min(2*max(f.Overlap()+1, 2), 16) * NaturalPenalty(f, unit, reach, s.Cost) / s.Cost
}

// NaturalPenalty returns the size that the multipliers will have, over that of the rows' sides, from a sample of the rows. It takes
// each row's scale, which is 0 to pass it over, 1 over each column's curvature, and the multiplier to assume where costs suggest none.
func NaturalPenalty(f *form.Form, scaleOf func(i int) float64, reachOf func(j int32) float64, fallback float64) float64 {
	const sampledNonzeros, fewestSampledRows, mostSampledRows = 1 << 15, 64, 1024
	var multipliers, sides geometricMean
	step := max(min(len(f.Rows.Index)/sampledNonzeros, f.NumRows()/fewestSampledRows), f.NumRows()/mostSampledRows, 1)
	for i := 0; i < f.NumRows(); i += step {
		for i < f.NumRows() && (!f.IsPenalised(i) || scaleOf(i) == 0) {
			i++
		}
		if i == f.NumRows() {
			break
		}
		// A row's multiplier is about the least that one of its columns pays per row.
		side, low, high := f.Row(i)
		scale := scaleOf(i)
		least := (high - low) / 2 / scale
		for e, to := f.Rows.Span(i); e < to; e++ {
			if j := f.Rows.Index[e]; f.Cost[j] != 0 {
				least = min(least, math.Abs(f.Cost[j]*f.Rows.At(e))*scale*reachOf(j))
			}
		}
		multipliers.add(least)
		sides.add(math.Abs(side) * scale)
	}
	return multipliers.or(fallback) / sides.or(1)
}

// geometricMean is that of the numbers that are positive and finite.
type geometricMean struct{ logarithms, count float64 }

func (g *geometricMean) add(value float64) {
	if value > 0 && !math.IsInf(value, 1) {
		g.logarithms += math.Log(value)
		g.count++
	}
}

func (g *geometricMean) or(fallback float64) float64 {
	if g.count == 0 {
		return fallback
	}
	return math.Exp(g.logarithms / g.count)
}
