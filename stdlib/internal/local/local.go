// Package local is the repair that pays only for the rows that are broken.
package local

import (
	"cmp"
	"context"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

// Repair is `repair local`.
type Repair struct{}

// Info implements scheme.Scheme.
func (Repair) Info() scheme.Info {
	return scheme.Info{Name: "local", Stage: scheme.Repair, Needs: lp.Monotone, Summary: "moves the cheapest variables of each broken row"}
}

// Run implements scheme.Scheme.
func (Repair) Run(_ context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	x := slices.Clone(request.Point)
	Mend(request.Problem, x)
	return nil, submit(x)
}

// Mend makes x feasible for a covering or packing problem that has a feasible
// point. It raises columns in short rows, or lowers them in overfull ones,
// which can only help the other rows. Each row's cheapest columns move first.
func Mend(p *lp.Problem, x []float64) {
	var entries []int
	for i, kind := range p.Kind {
		if kind == lp.Bound {
			continue
		}
		activity := p.Rows.Dot(i, x)
		missing, sign, limits := p.RowLower[i]-activity, 1.0, p.Upper
		if kind == lp.Pack {
			missing, sign, limits = activity-p.RowUpper[i], -1, p.Lower
		}
		if missing <= 0 {
			continue
		}
		entries = entries[:0]
		for e, to := p.Rows.Span(i); e < to; e++ {
			if j := p.Rows.Index[e]; x[j] != limits[j] {
				entries = append(entries, e)
			}
		}
		slices.SortFunc(entries, func(a, b int) int {
			j, k := p.Rows.Index[a], p.Rows.Index[b]
			return cmp.Or(cmp.Compare(sign*p.Cost[j]/p.Rows.At(a), sign*p.Cost[k]/p.Rows.At(b)), cmp.Compare(sign*x[k], sign*x[j]), a-b)
		})
		for _, e := range entries {
			j, a := p.Rows.Index[e], p.Rows.At(e)
			if room := sign * (limits[j] - x[j]) * a; room <= missing {
				x[j], missing = limits[j], missing-room
				continue
			}
			x[j] = min(max(x[j]+sign*missing/a, p.Lower[j]), p.Upper[j])
			break
		}
	}
}
