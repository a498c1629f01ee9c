package labelling

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/trials"
)

// Multiway is `round multiway` (Călinescu, Karloff and Rabani, 1998). A column's
// label is its position in its block. One threshold is drawn for all blocks, and
// each takes the first label that reaches it, or else the last label.
//
// The label whose terms cost the most comes last, and the others in one order or
// its reverse. For a multiway cut with k labels, that gives the factor 3/2 − 1/k.
type Multiway struct{}

// Info implements scheme.Scheme.
func (Multiway) Info() scheme.Info {
	return scheme.Info{
		Name: "multiway", Stage: scheme.Round, Needs: lp.Labelling, Options: []scheme.Option{trials.Option()},
		Summary: "gives each group the first label that reaches a shared random threshold",
	}
}

// Run implements scheme.Scheme.
func (Multiway) Run(ctx context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	in := newInstance(request.Problem)
	last, cut := in.dearestLabel(request.Point), in.isMultiwayCut()
	err := trials.Best(ctx, request, submit, func() trials.Trial {
		x := make([]float64, in.NumColumns())
		return func(_ int, random *rand.Rand) []float64 {
			clear(x)
			threshold, reversed := 1-random.Float64(), random.IntN(2) == 1
			for _, row := range in.blocks {
				x[in.choose(in.Rows.Indexes(int(row)), request.Point, threshold, last, reversed, cut)] = 1
			}
			return x
		}
	})
	if !cut {
		return nil, err
	}
	return &scheme.Guarantee{Factor: max(1.5-1/float64(in.labels), 1), Expected: true}, err
}

func (in *instance) choose(block []int32, point []float64, threshold float64, last int, reversed, cut bool) int32 {
	if at := slices.IndexFunc(block, func(j int32) bool { return in.Lower[j] == 1 }); at >= 0 {
		return block[at]
	}
	for step := range block {
		label := step
		if reversed {
			label = len(block) - 1 - step
		}
		if label != last && point[block[label]] >= threshold {
			return block[label]
		}
	}
	if last < len(block) && in.Upper[block[last]] == 1 && cut {
		return block[last]
	}
	// Outside a cut, the last label is no better a fallback than the likeliest.
	likeliest := block[0]
	for _, j := range block {
		if point[j]+in.Upper[j] > point[likeliest]+in.Upper[likeliest] {
			likeliest = j
		}
	}
	return likeliest
}
