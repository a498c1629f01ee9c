package subsolver

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/structure"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

const componentsMethod = "components"

// components solves the independent parts of a view as problems of their own, the smallest first. Their answers are spliced
// together and their bounds add up, so the work of a proof is the sum of theirs and not the product. A part that is most of the
// problem is left to the other subsolvers, who get a view without the solved ones. With a time limit, the unsolved ones get further rounds.
type components struct {
	*Setting
	patience patience

	lock sync.Mutex
	// analysed is the latest view that has been looked at, and split is nil unless one has come apart.
	analysed  *view.View
	analysing bool
	split     *split
	// next is the place of the next part in this round, and busy counts the workers that have one.
	next, round, busy int
	// unmerged is the work since the parts' answers were last put together.
	unmerged float64
}

// componentWorker is one worker.
type componentWorker struct {
	*components
	routine schedule.Routine
}

func newComponents(s *Setting) (workers []schedule.Subsolver) {
	shared := &components{Setting: s}
	for range s.Threads {
		workers = append(workers, &componentWorker{components: shared})
	}
	return workers
}

func (w *componentWorker) Next(now schedule.Clock) *schedule.Step {
	v, state := w.Views.Latest(), w.Store.State()
	if !w.decomposes() || v.Stage < view.Ready || state.Settled() {
		return nil
	}
	w.lock.Lock()
	defer w.lock.Unlock()
	step := &schedule.Step{Method: componentsMethod, Phase: DivePhase, Priority: schedule.Shared, Share: componentShare}
	if w.split == nil {
		if w.analysing || w.analysed != nil && w.analysed.Problem == v.Problem {
			return nil
		}
		step.Run = func(context.Context, schedule.Grant) (schedule.Outcome, error) { return w.analyse(v), nil }
		return step
	}
	if !now.Limited() && !w.patience.lasts(state, w.split.view.Size(), w.Effort*float64(w.Threads)*w.split.share) {
		return nil
	}
	mayRepeat := now.Limited() && w.busy == 0 && slices.ContainsFunc(w.split.parts, func(p *part) bool { return !p.solved })
	if !w.routine.Busy() && w.next == len(w.split.parts) && !mayRepeat {
		return nil
	}
	step.Foreign, step.Share, step.Memory = true, max(componentShare*w.split.share, leastComponentShare), w.split.memory
	step.Run = w.step
	return step
}

func (w *componentWorker) Close() error { return w.routine.Close() }

func (w *componentWorker) step(ctx context.Context, grant schedule.Grant) (outcome schedule.Outcome, err error) {
	if w.routine.Busy() {
		outcome, err = w.routine.Resume()
	} else {
		outcome, err = w.routine.Start(ctx, func(ctx context.Context, spend func(float64)) error { return w.solveParts(ctx, grant, spend) })
	}
	w.patience.spend(outcome.Work)
	return outcome, err
}

func (c *components) analyse(v *view.View) schedule.Outcome {
	c.lock.Lock()
	taken := c.analysing || c.split != nil || c.analysed != nil && c.analysed.Problem == v.Problem
	c.analysing = c.analysing || !taken
	c.lock.Unlock()
	if taken {
		return schedule.Outcome{}
	}
	found := newSplit(v, structure.Components(v.Problem))
	c.lock.Lock()
	defer c.lock.Unlock()
	c.analysed, c.analysing, c.split = v, false, found
	return schedule.Outcome{Work: float64(v.Size())}
}

// take returns the next unsolved part of this round, or nil. If fresh is set, and no worker has one, it may begin a new round.
func (c *components) take(fresh bool) (p *part, round int) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if fresh && c.next == len(c.split.parts) && c.busy == 0 {
		c.next, c.round = 0, c.round+1
	}
	for c.next < len(c.split.parts) {
		p = c.split.parts[c.next]
		c.next++
		if !p.solved {
			c.busy++
			return p, c.round
		}
	}
	return nil, c.round
}

// solveParts solves parts until the round has none left.
func (c *components) solveParts(ctx context.Context, grant schedule.Grant, spend func(float64)) error {
	for fresh := true; ctx.Err() == nil; fresh = false {
		p, round := c.take(fresh)
		if p == nil {
			break
		}
		err := c.solvePart(ctx, p, round, grant, spend)
		if err != nil {
			return err
		}
	}
	c.merge(ctx)
	return nil
}

func (c *components) solvePart(ctx context.Context, p *part, round int, grant schedule.Grant, spend func(float64)) error {
	v := c.split.view
	problem, columns := p.Extract(v.Problem)
	sub := Subproblem{Problem: problem, Seed: c.Seed + uint64(round), Effort: math.Ldexp(c.Effort, min(round, mostEffortDoublings)), Memory: grant.Memory}
	best, _ := c.Store.In(v).Best()
	if best != nil {
		for _, j := range columns {
			sub.Start = append(sub.Start, best[j])
		}
	}
	work := float64(partOverhead)
	spend(work)
	sub.Spend = func(more float64) {
		work += more
		spend(more)
	}
	state, err := c.Nested(ctx, sub)
	if state.Verdict == store.Infeasible && state.Incumbent == nil {
		c.Store.RaiseBound(math.Inf(1), componentsMethod)
	}
	c.lock.Lock()
	p.record(state, problem, columns)
	c.busy--
	c.unmerged += work
	due := c.unmerged > mergePasses*float64(v.Size())
	c.lock.Unlock()
	if due {
		c.merge(ctx)
	}
	return err
}

// merge offers the parts' answers and bounds as one, and publishes the solved ones as fixings.
func (c *components) merge(ctx context.Context) {
	v := c.split.view
	lens := c.Store.In(v)
	best, objective := lens.Best()
	c.lock.Lock()
	c.unmerged = 0
	x, bound, solved := c.split.splice(best), c.split.bound(), c.split.solvedColumns()
	c.lock.Unlock()
	if x != nil && v.Problem.Objective(x) < objective {
		_, _ = lens.Offer(ctx, x, store.Finder{Method: componentsMethod}) // each part has passed, so only the tolerance could fail it
	}
	c.Store.RaiseBound(bound, componentsMethod)
	best, objective = lens.Best()
	// Only an answer that has the parts' optima may be fixed to, and the incumbent must keep its point in the view.
	if x != nil && best != nil && objective <= c.Store.State().Objective && !slices.ContainsFunc(solved, func(j int32) bool { return best[j] != x[j] }) {
		c.Views.Publish(func(latest *view.View) *view.View { return withSolved(latest, v, solved, x) })
	}
}

// withSolved returns the latest view with the columns of solved parts fixed, if that is enough of a gain.
// Reduced-cost fixing may have ruled out one of the values since. The incumbent is then optimal, or the view stays.
func withSolved(latest, base *view.View, columns []int32, x []float64) *view.View {
	if latest.Postsolve != base.Postsolve || latest.Structure.Graph != nil {
		return latest
	}
	fixed := *latest.Problem
	fixed.Lower, fixed.Upper = slices.Clone(fixed.Lower), slices.Clone(fixed.Upper)
	for _, j := range columns {
		if x[j] < fixed.Lower[j] || x[j] > fixed.Upper[j] {
			return latest
		}
		fixed.Lower[j], fixed.Upper[j] = x[j], x[j]
	}
	next := latest.WithFixings(&fixed)
	if float64(next.Free) > solvedShare*float64(latest.Free) {
		return latest
	}
	next.Solved = len(columns)
	return next
}
