// Package covering holds the schemes for covering problems.
package covering

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/local"
)

// Scaling is `repair covering`, the scaling lemma of Sridhar et al.
//
// Let q be the least by which a 0/1 point can miss a row, and ε what x misses it
// by. If α ≥ ε/q for every row and α < 1, then min(x/(1 − α), 1) is feasible. It
// costs at most 1/(1 − α) times as much, so a point within δ of the optimum
// comes within (δ + α)/(1 − α).
type Scaling struct{}

// Info implements scheme.Scheme.
func (Scaling) Info() scheme.Info {
	return scheme.Info{Name: "covering", Stage: scheme.Repair, Needs: lp.Covering, Summary: "scales the point up until the shortest row holds"}
}

// Run implements scheme.Scheme.
func (Scaling) Run(_ context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	x := slices.Clone(request.Point)
	if alpha := shortfall(request.Problem, x); alpha < 1 {
		scale(request.Problem, x, alpha)
	}
	local.Mend(request.Problem, x) // for rounding errors, and where the lemma does not apply
	return nil, submit(x)
}

func scale(p *lp.Problem, x []float64, alpha float64) {
	for j := range x {
		x[j] = min(x[j]/(1-alpha), p.Upper[j])
	}
}

// shortfall returns the lemma's α. It is +∞ when a short row has no known q.
func shortfall(p *lp.Problem, x []float64) (alpha float64) {
	for i, kind := range p.Kind {
		if short := p.RowLower[i] - p.Rows.Dot(i, x); kind == lp.Cover && short > 0 {
			alpha = max(alpha, short/leastMiss(p, i))
		}
	}
	return alpha
}

// leastMiss returns a lower bound on q for one row, or 0. Its exact value is a
// subset-sum problem. A column that covers the row alone is in no point that
// misses it, and the others sum to a multiple of their common divisor.
func leastMiss(p *lp.Problem, i int) float64 {
	need := p.RowLower[i]
	var divisor lp.Divisor
	var sum float64
	for e, to := p.Rows.Span(i); e < to; e++ {
		if a := p.Rows.At(e); a < need {
			divisor.Add(a)
			sum += a
		}
	}
	switch step := divisor.Value(); {
	case sum < need-lp.Tolerance(need):
		return need - sum
	case step > 0:
		return min(need-step*(math.Ceil((need-lp.Tolerance(need))/step)-1), step)
	}
	return 0
}
