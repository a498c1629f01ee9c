package subsolver

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/greedy"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

const lpMethod = "lp"

// relaxer solves the LP, with rows that make it tighter. The first solve is for rounding, and leaves time for what follows.
// It goes on from there if it was cut short, if the incumbent comes so near that a closer solve may prove it, or if components have been solved.
// It also adds cuts (cutting.go).
type relaxer struct {
	*Setting
	routine schedule.Routine
	step    schedule.Step // of the solve that is under way

	// strengthened is the view's problem with those rows, and cliques leads from its rows to the view's.
	// strengthened is nil unless the LP can go on.
	strengthened *lp.Problem
	cliques      *presolve.Reduction
	// base is the view of the last solve, which ended in this state.
	base      *view.View
	last      relax.Start
	objective float64
	work      float64 // of all solves
	cutShort  bool
	tightened bool
	cutting
}

func (r *relaxer) Next(now schedule.Clock) *schedule.Step {
	if r.routine.Busy() {
		step := r.step
		step.Run = func(context.Context, schedule.Grant) (schedule.Outcome, error) { return r.routine.Resume() }
		return &step
	}
	v := r.Views.Latest()
	if v.Stage == view.Presolved {
		return r.begin(v, now, schedule.Essential, func(ctx context.Context, options relax.Options) { r.solveFirst(ctx, v, options) })
	}
	state := r.Store.State()
	if r.strengthened == nil || v.Stage < view.Rounded || state.Settled() {
		return nil
	}
	mayRise := r.Store.RoundUp(r.objective) > state.Bound
	tighten := mayRise && !r.tightened && isNear(state)
	switch {
	case tighten && v.Stage == view.Rounded:
		return r.begin(v, now, schedule.Essential, func(ctx context.Context, options relax.Options) { r.tighten(ctx, v, options) })
	case v.Stage == view.Rounded:
		return nil
	case !now.Limited() || !r.isOpen():
		r.strengthened, r.cliques, r.base, r.last, r.cutting = nil, nil, nil, relax.Start{}, cutting{} // their memory is worth more than the chance
		return nil
	case r.cutShort || v.Solved > r.base.Solved:
		return r.begin(v, now, schedule.Shared, func(ctx context.Context, options relax.Options) { r.resume(ctx, v, options) })
	case r.separator != nil && r.last.X != nil:
		return r.begin(v, now, schedule.Shared, func(ctx context.Context, options relax.Options) { r.cutLater(ctx, v, options) })
	case tighten:
		return r.begin(v, now, schedule.Shared, func(ctx context.Context, options relax.Options) { r.tighten(ctx, v, options) })
	}
	return nil
}

func (r *relaxer) Close() error { return r.routine.Close() }

// begin returns the first step of a solve. The others wait for an Essential one, so that gets all the threads that it can use.
func (r *relaxer) begin(v *view.View, now schedule.Clock, priority schedule.Priority, solve func(context.Context, relax.Options)) *schedule.Step {
	step := schedule.Step{Method: lpMethod, Phase: SolvePhase, Priority: priority, Share: resumedLPShare, Memory: lpBytes.of(v.Problem)}
	if priority == schedule.Essential {
		step.Threads = r.lpThreads(v, now)
	}
	step.Run = func(ctx context.Context, grant schedule.Grant) (schedule.Outcome, error) {
		r.step = step
		return r.routine.Start(ctx, func(ctx context.Context, spend func(float64)) error {
			solve(ctx, relax.Options{
				Gap: r.guideGap(), Guide: true, Brief: true, Graph: v.Structure.Graph, Plain: r.Plain, Threads: grant.Threads, Seed: r.Seed,
				Pause: spend, OnBound: func(bound float64) { r.Store.RaiseBound(bound, lpMethod) },
			})
			return nil
		})
	}
	return &step
}

// lpThreads returns how many threads an LP that the others wait for can use.
func (s *Setting) lpThreads(v *view.View, now schedule.Clock) int {
	nonzeros := len(v.Problem.Rows.Index)
	threads := team.SizeFor(s.Threads, nonzeros)
	switch {
	case !s.fillsIn(v, now):
		return threads
	case isLocal(v):
		return min(threads, nonzeros/contestedNonzeros)
	}
	return min(threads, nonzeros/contestedNonzeros, s.Threads-1)
}

func (r *relaxer) guideGap() float64 {
	if r.Gap == 0 {
		return guideGap
	}
	return min(guideGap, max(r.Gap/2, finestGuideGap))
}

// isNear reports whether the incumbent is so near the bound that a proof may be within reach.
func isNear(state store.State) bool {
	return state.Incumbent != nil && state.Objective-state.Bound <= nearGap*math.Abs(state.Objective)
}

// wantsFixing reports whether reduced-cost fixing will be used. It pays little in a large labelling, whose columns stay in any case.
func (r *relaxer) wantsFixing(p *lp.Problem) bool {
	return r.Lineup.Improve != nil && (p.Weight == nil || len(p.Rows.Index) < smallNonzeros)
}

func (r *relaxer) solveFirst(ctx context.Context, v *view.View, options relax.Options) {
	if r.Unguided {
		r.publish(v, view.Neutral(v.Problem))
		return
	}
	inTime, cancel := schedule.ShareOfTime(ctx, longestGuideTime)
	defer cancel()
	if r.Lineup.Improve == nil {
		_, options.Patient = ctx.Deadline()
	} else {
		usual, release := schedule.ShareOfTime(ctx, guideTime)
		defer release()
		options.Pause = afterWork(leastGuidePasses*float64(v.Size()), options.Pause, func() { context.AfterFunc(usual, cancel) })
	}
	r.strengthen(inTime, v)
	options.Eager, options.WantReducedCosts = true, r.wantsFixing(v.Problem)
	solved := relax.Solve(inTime, r.strengthened, options)
	switch solved.Outcome {
	case relax.Infeasible:
		r.Store.Conclude(store.Infeasible, -1)
		return
	case relax.Escapes:
		LogLP(r.Log, r.Given, solved)
		r.Store.Conclude(store.Escapes, -1)
		return
	default:
	}
	timedOut := inTime.Err() != nil && !errors.Is(ctx.Err(), context.Canceled)
	r.Journal.note(func(f *Facts) { f.CutShort = f.CutShort || timedOut })
	relaxation := r.record(v, solved)
	if solved.X != nil {
		r.report(v, solved, relaxation)
		r.offerPoints(ctx, v, solved)
	}
	r.beginCutting(v, solved)
	options.Eager = false
	relaxation = r.cutBeforeRounding(inTime, v, options, relaxation)
	if r.Lineup.Improve == nil || r.Plain {
		r.strengthened = nil
	}
	r.publish(v, relaxation)
}

// afterWork returns a function that passes work on to spend, and calls then once, when that has reached an amount.
func afterWork(amount float64, spend func(float64), then func()) func(float64) {
	then = sync.OnceFunc(then)
	return func(work float64) {
		amount -= work
		if amount <= 0 {
			then()
		}
		spend(work)
	}
}

// strengthen merges the rows for pairs into rows for cliques, and adds those for big items.
func (r *relaxer) strengthen(ctx context.Context, v *view.View) {
	r.cliques = presolve.Unchanged(v.Problem)
	if !r.NoPresolve && !v.ForSchemes && v.Structure.Core.CoverPairs+v.Structure.Core.PackPairs > 0 {
		r.cliques = presolve.WithCliques(ctx, v.Problem, presolve.Thorough)
	}
	r.strengthened, _ = presolve.WithBigItemRows(r.cliques.Problem)
}

// record keeps what the next solve needs, and returns what the others do.
func (r *relaxer) record(v *view.View, solved *relax.Result) *view.Relaxation {
	r.Store.RaiseBound(solved.Bound, lpMethod)
	r.base, r.cutShort = v, solved.Outcome == relax.Cancelled
	r.work += solved.Work
	if solved.X == nil {
		return view.Neutral(v.Problem)
	}
	r.last, r.objective = relax.Start{X: solved.X, Multipliers: solved.Multipliers, Penalty: solved.Penalty}, solved.Objective
	binding, multipliers := r.bindingCuts(solved.Multipliers)
	return &view.Relaxation{
		Cuts: binding, CutMultipliers: multipliers,
		X: solved.X, Multipliers: r.cliques.RestoreRows(solved.Multipliers[:r.cliques.Problem.NumRows()], v.Problem.NumRows()),
		Known: true, Penalty: solved.Penalty, Bound: solved.Bound, ReducedCosts: solved.ReducedCosts,
	}
}

// publish attaches a relaxation to the latest view, unless that has other columns by now.
func (r *relaxer) publish(v *view.View, relaxation *view.Relaxation) {
	r.Views.Publish(func(latest *view.View) *view.View {
		if latest.Postsolve != v.Postsolve {
			return latest
		}
		return latest.WithRelaxation(relaxation)
	})
}

func (r *relaxer) report(v *view.View, solved *relax.Result, relaxation *view.Relaxation) {
	facts := FactsOf(solved)
	if r.KeepLP {
		facts.Point = slices.Clone(v.Postsolve.Restore(PointOf(solved)))
		facts.Multipliers = slices.Clone(v.Postsolve.RestoreRows(relaxation.Multipliers, r.Given.NumRows()))
	}
	r.Journal.note(func(f *Facts) { f.LP = facts })
	LogLP(r.Log, r.Given, solved)
}

// offerPoints offers the LP's point if it is as good as an answer already, so that the schemes may be spared.
// On a small problem they take no time, and a third party's is there to be run.
func (r *relaxer) offerPoints(ctx context.Context, v *view.View, solved *relax.Result) {
	p := v.Problem
	if r.mayNarrow(v) {
		r.offerLabels(ctx, v, solved.Labels)
		if solved.Labels == nil {
			r.offerLabels(ctx, v, greedy.Labels(v.Structure.Graph, p.Cost, solved.X))
		}
		return
	}
	if v.Structure.Graph != nil || solved.Feasible == nil || r.NoPresolve || len(p.Rows.Index) < smallNonzeros ||
		!v.Structure.Has(lp.AllBinary) || !r.Lineup.isStandard() {
		return
	}
	rounded := greedy.Rounded(p, solved.Feasible)
	if p.Objective(rounded)-solved.Objective <= nearGap*math.Abs(solved.Objective) {
		r.offerBuilt(ctx, v, rounded, lpMethod)
	}
}

// offerLabels offers a labelling of a factor graph, which may be nil or forbidden.
func (r *relaxer) offerLabels(ctx context.Context, v *view.View, labels []int32) {
	if labels == nil {
		return
	}
	x := make([]float64, v.Problem.NumColumns())
	if v.Structure.Graph.Point(x, v.Problem.Cost, labels) {
		_, _ = r.Store.In(v).Offer(ctx, x, store.Finder{Method: lpMethod}) // the check decides
	}
}

// tighten solves closely, until the bound proves the incumbent. The point stays, as a closer one guides no better.
func (r *relaxer) tighten(ctx context.Context, v *view.View, options relax.Options) {
	r.tightened = true
	inTime, cancel := schedule.ShareOfTime(ctx, tighteningTime)
	defer cancel()
	options.Gap, options.Enough = tightGap, r.Store.Prunes
	if v.Structure.Graph != nil { // its LP is often tight, and its costs have no common step to round the bound up to
		options.Gap = 0
	}
	cutShort := r.cutShort
	relaxation := r.goOn(inTime, v, options, tighteningWork*r.work)
	r.cutShort = cutShort
	if relaxation != nil && relaxation.ReducedCosts != nil && relaxation.ReducedCosts.Bound > v.Relaxation.Bound {
		closer := *v.Relaxation
		closer.Bound, closer.ReducedCosts = relaxation.Bound, relaxation.ReducedCosts
		r.publish(v, &closer)
	}
}

// resume doubles the work, and does so again for as long as that raises the bound.
func (r *relaxer) resume(ctx context.Context, v *view.View, options relax.Options) {
	before := r.Store.State().Bound
	relaxation := r.goOn(ctx, v, options, max(r.work, leastPatience))
	if relaxation == nil || v.Relaxation.Known && r.Store.State().Bound <= before {
		r.cutShort = false
		return
	}
	r.publish(v, relaxation)
}

// goOn solves from where the last solve ended, within the view's bounds. It returns nil if that gives no point.
func (r *relaxer) goOn(ctx context.Context, v *view.View, options relax.Options, work float64) *view.Relaxation {
	if v.Postsolve != r.base.Postsolve { // a factor graph has been narrowed, and the view has carried the point over
		r.cliques, r.strengthened = presolve.Unchanged(v.Postsolve.Problem), v.Postsolve.Problem
		r.last = relax.Start{X: v.Relaxation.X, Multipliers: v.Relaxation.Multipliers, Penalty: v.Relaxation.Penalty}
	}
	p := *r.strengthened
	if v.Solved > 0 {
		p.Lower, p.Upper = v.Problem.Lower, v.Problem.Upper
	}
	if r.last.X != nil {
		options.Start = &relax.Start{X: within(&p, r.last.X), Multipliers: r.last.Multipliers, Penalty: r.last.Penalty}
	}
	options.Passes = work / float64(len(p.Rows.Index)+p.NumRows()+p.NumColumns())
	options.WantReducedCosts = r.wantsFixing(&p)
	solved := relax.Solve(ctx, &p, options)
	r.Journal.note(func(f *Facts) {
		if f.LP != nil {
			f.LP.Epochs += solved.Epochs
		}
	})
	if solved.X == nil {
		r.base, r.cutShort = v, false
		return nil
	}
	r.offerLabels(ctx, v, solved.Labels)
	relaxation := r.record(v, solved)
	r.cutShort = solved.Outcome == relax.Stalled
	return relaxation
}

// within returns x, or a copy if it must be moved into a problem's bounds.
func within(p *lp.Problem, x []float64) []float64 {
	moved := x
	for j, value := range x {
		inside := min(max(value, p.Lower[j]), p.Upper[j])
		if inside == value {
			continue
		}
		if &moved[0] == &x[0] {
			moved = slices.Clone(x)
		}
		moved[j] = inside
	}
	return moved
}
