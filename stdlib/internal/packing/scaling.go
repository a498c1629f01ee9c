// Package packing holds the schemes for packing problems.
package packing

import (
	"context"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/local"
)

// Scaling is `repair packing`, the packing lemma of Sridhar et al. with its
// tighter α: the largest excess of a row relative to its room. Then x/(1 + α) is
// feasible, and a point within δ of the optimum comes within (δ + α)/(1 + α).
type Scaling struct{}

// Info implements scheme.Scheme.
func (Scaling) Info() scheme.Info {
	return scheme.Info{Name: "packing", Stage: scheme.Repair, Needs: lp.Packing, Summary: "scales the point down until the fullest row holds"}
}

// Run implements scheme.Scheme.
func (Scaling) Run(_ context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	x := slices.Clone(request.Point)
	scale(request.Problem, x, excess(request.Problem, x))
	local.Mend(request.Problem, x) // for rounding errors, and for rows without room
	return nil, submit(x)
}

func scale(p *lp.Problem, x []float64, alpha float64) {
	for j := range x {
		x[j] = max(x[j]/(1+alpha), p.Lower[j])
	}
}

// excess returns α. Columns fixed to 1 cannot shrink, so they count against the room.
func excess(p *lp.Problem, x []float64) (alpha float64) {
	for i, kind := range p.Kind {
		if over := p.Rows.Dot(i, x) - p.RowUpper[i]; kind == lp.Pack && over > 0 {
			if room := p.RowUpper[i] - p.Rows.Dot(i, p.Lower); room > lp.Tolerance(p.RowUpper[i]) {
				alpha = max(alpha, over/room)
			}
		}
	}
	return alpha
}
