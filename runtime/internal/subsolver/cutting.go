package subsolver

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/cuts"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// cutting is the state of the LP's cut loop.
type cutting struct {
	// separator has the LP without the cuts, which follow its rows. It is nil once the loop has ended.
	separator *cuts.Separator
	cuts      []cuts.Cut
	firstCut  int
	// firstBound and firstWork are those of the solve without them.
	firstBound, firstWork float64
	stalls                int
}

// beginCutting follows the first solve. A factor graph or a labelling would lose its kernel for little gain.
func (r *relaxer) beginCutting(v *view.View, solved *relax.Result) {
	p := r.strengthened
	r.cutting = cutting{firstCut: p.NumRows(), firstBound: solved.Bound, firstWork: solved.Work}
	if r.isOpen() && !r.NoPresolve && !r.Plain && !v.ForSchemes && v.Structure.Graph == nil && p.Weight == nil && solved.X != nil && len(p.Rows.Index) <= largestCut {
		r.separator = cuts.NewSeparator(p)
	}
}

// cutBeforeRounding goes on while cuts change the LP so much that they would change its rounding too. In a covering or a packing they seldom do.
func (r *relaxer) cutBeforeRounding(ctx context.Context, v *view.View, options relax.Options, relaxation *view.Relaxation) *view.Relaxation {
	for r.separator != nil && !v.Structure.Has(lp.Monotone) && !r.cutShort && ctx.Err() == nil && !r.Store.State().Settled() {
		next := r.cutOnce(ctx, v, options)
		if next == nil || !(next.Bound-relaxation.Bound > guidingGain*math.Abs(next.Bound)) {
			break
		}
		relaxation = next
	}
	return relaxation
}

// cutLater makes one more round, for the bound. Cuts slow the dives, so those get them only where they make a difference.
func (r *relaxer) cutLater(ctx context.Context, v *view.View, options relax.Options) {
	next := r.cutOnce(ctx, v, options)
	if next != nil && next.Bound-v.Relaxation.Bound > guidingGain*math.Abs(next.Bound) && !v.Structure.Has(lp.Monotone) {
		r.publish(v, next)
	}
}

// cutOnce replaces the cuts that have gone slack by those that the last point breaks, and solves on. It returns nil if there are none.
func (r *relaxer) cutOnce(ctx context.Context, v *view.View, options relax.Options) *view.Relaxation {
	p, before := r.separator.Problem, r.Store.State().Bound
	found := cuts.Select(r.separator.Separate(ctx, r.last.X), p.NumColumns(), max(p.NumRows(), p.NumColumns()))
	options.Pause(r.separator.TakeWork())
	if len(found) == 0 {
		r.separator = nil
		return nil
	}
	multipliers := slices.Clone(r.last.Multipliers[:r.firstCut])
	var kept []cuts.Cut
	for at, cut := range r.cuts {
		if multiplier := r.last.Multipliers[r.firstCut+at]; multiplier != 0 || cut.Violation(r.last.X) > -keptCutSlack {
			kept, multipliers = append(kept, cut), append(multipliers, multiplier)
		}
	}
	r.cuts = slices.Concat(kept, found)
	r.strengthened, r.last.Multipliers = cuts.Append(p, r.cuts), slices.Concat(multipliers, make([]float64, len(found)))
	objective := r.objective
	next := r.goOn(ctx, v, options, max(cutRoundWork*r.firstWork, cutRoundPasses*float64(len(r.strengthened.Rows.Index))))
	r.stalls++
	if r.Store.State().Bound > before || r.objective-objective > leastCutGain*(r.objective-r.firstBound)+guideGap*math.Abs(objective) {
		r.stalls = 0
	}
	r.cutShort = false
	if next == nil || r.stalls >= mostCutStalls {
		r.separator = nil
	}
	return next
}

// bindingCuts returns those that have a multiplier.
func (c *cutting) bindingCuts(multipliers []float64) (binding []cuts.Cut, own []float64) {
	for at, cut := range c.cuts {
		if multiplier := multipliers[c.firstCut+at]; multiplier != 0 {
			binding, own = append(binding, cut), append(own, multiplier)
		}
	}
	return binding, own
}
