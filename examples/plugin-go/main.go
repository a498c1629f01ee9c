// Command thetis-plugin-swap improves a packing by exchanges: it puts a variable
// in, and takes out those that are in its way if they are worth less together.
package main

import (
	"context"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/plugins/sdk"
)

func main() { sdk.Serve(swap{}) }

type swap struct{}

func (swap) Info() scheme.Info {
	return scheme.Info{
		Name: "swap", Stage: scheme.Improve, Needs: lp.Packing,
		Summary: "exchanges chosen variables for a more valuable one",
		Options: []scheme.Option{{Name: "passes", Type: scheme.Count, Default: "20", Summary: "the most passes over the variables"}},
	}
}

func (swap) Run(ctx context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	p, x := request.Problem, slices.Clone(request.Answer)
	columns := p.Columns()
	for range request.Options.Int("passes") {
		improved := false
		for j := 0; j < len(x) && ctx.Err() == nil; j++ {
			if x[j] < p.Upper[j] && exchange(p, x, j, columns.Indexes(j)) {
				improved = true
			}
		}
		if !improved {
			break
		}
		// Each pass streams its result, so a time limit loses at most one.
		if err := submit(x); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// exchange takes column j if that gains, and reports whether it did. A problem
// always minimises, so a valuable column has a negative cost.
func exchange(p *lp.Problem, x []float64, j int, rows []int32) bool {
	x[j] = 1
	change, fits := p.Cost[j], true
	var removed []int32
	for _, i := range rows {
		for _, other := range p.Rows.Indexes(int(i)) {
			if int(other) != j && x[other] > p.Lower[other] && p.Breaks(int(i), x, false) {
				x[other], change, removed = 0, change-p.Cost[other], append(removed, other)
			}
		}
		fits = fits && !p.Breaks(int(i), x, false)
	}
	if fits && change < 0 {
		return true
	}
	x[j] = 0
	for _, other := range removed {
		x[other] = 1
	}
	return false
}
