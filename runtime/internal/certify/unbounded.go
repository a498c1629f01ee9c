package certify

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// Retreat tries for a finite bound when Measure gave none for the point it saw
// last. A column without an upper bound needs a reduced cost that is not
// negative, and if its cost is positive, shrinking all multipliers gives it one.
func (j *Judge) Retreat(at form.Point) float64 {
	const beyond = 1e-12 // clear of the reduced costs' own rounding errors
	factor := 1.0
	for column, reduced := range j.reduced {
		cost := j.form.Cost[column]
		if !j.form.InBlock[column] && (reduced < 0 && math.IsInf(j.upper[column], 1) || reduced > 0 && math.IsInf(j.lower[column], -1)) {
			if cost*reduced >= 0 {
				return math.Inf(-1)
			}
			factor = min(factor, cost/(cost-reduced))
		}
	}
	shrunk := make([]float64, len(at.U))
	for i, u := range at.U {
		shrunk[i] = u * factor * (1 - beyond)
	}
	return j.Measure(form.Point{X: at.X, U: shrunk}).Bound
}

// DualResidual returns the norm of the reduced costs that point at a missing
// bound, relative to that of the costs, for the point that Measure saw last.
//
// A cheap column can be all wrong and still be lost in that norm, though it may
// make the problem unbounded. So each also counts relative to its own cost.
func (j *Judge) DualResidual() float64 {
	const ownShare = 1e-4
	var wrong, costs, worst float64
	for column, reduced := range j.reduced {
		cost := j.form.Cost[column]
		if costs = math.Hypot(costs, cost); reduced < 0 && math.IsInf(j.form.Upper[column], 1) || reduced > 0 && math.IsInf(j.form.Lower[column], -1) {
			if wrong = math.Hypot(wrong, reduced); cost != 0 {
				worst = max(worst, math.Abs(reduced/cost))
			}
		}
	}
	if wrong == 0 {
		return 0
	}
	return max(wrong/costs, ownShare*worst)
}
