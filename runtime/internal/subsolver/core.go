package subsolver

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/thetis-lp/thetis/runtime/internal/greedy"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

const coreMethod = "core"

// core solves the problem without its side rows, where that has a fast structure. It is a relaxation, so its bound holds.
// Its answers count if they keep the side rows, and the last one is repaired if it does not.
type core struct {
	*Setting
	routine schedule.Routine
	begun   bool
	// breaks says that the latest answer of its search has broken a side row.
	breaks atomic.Bool
}

func (c *core) Next(schedule.Clock) *schedule.Step {
	v := c.Views.Latest()
	if !c.decomposes() || v.Stage == view.Given || c.Store.State().Settled() || !c.routine.Busy() && (c.begun || !v.Structure.HasFastCore()) {
		return nil
	}
	step := &schedule.Step{Method: coreMethod, Phase: DivePhase, Priority: schedule.Shared, Share: coreShare, Foreign: true, Memory: portfolioBytes.of(v.Problem)}
	if c.breaks.Load() {
		step.Share = boundOnlyCoreShare
	}
	step.Run = func(ctx context.Context, grant schedule.Grant) (schedule.Outcome, error) {
		if c.routine.Busy() {
			return c.routine.Resume()
		}
		c.begun = true
		return c.routine.Start(ctx, func(ctx context.Context, spend func(float64)) error { return c.solve(ctx, v, grant, spend) })
	}
	return step
}

func (c *core) Close() error { return c.routine.Close() }

func (c *core) solve(ctx context.Context, v *view.View, grant schedule.Grant, spend func(float64)) error {
	var offered atomic.Pointer[store.Answer] // past a deadline, its subsolvers end side by side
	state, err := c.Nested(ctx, Subproblem{
		Problem: v.Structure.CoreOf(v.Problem), Seed: c.Seed, Effort: c.Effort, Memory: grant.Memory, Spend: spend,
		OnChange: func(state store.State) {
			if state.Incumbent != nil && offered.Swap(state.Incumbent) != state.Incumbent {
				c.offer(ctx, v, state.Incumbent)
			}
			c.Store.RaiseBound(state.Bound, coreMethod)
		},
	})
	switch {
	case state.Incumbent == nil && state.Verdict == store.Infeasible:
		c.Store.RaiseBound(math.Inf(1), coreMethod)
	case state.Incumbent != nil && ctx.Err() == nil && v.Problem.Check(state.Incumbent.X) != nil:
		repaired, _ := greedy.Build(ctx, v.Problem, greedy.Guide{X: state.Incumbent.X})
		c.offerBuilt(ctx, v, repaired, coreMethod)
	}
	return err
}

func (c *core) offer(ctx context.Context, v *view.View, answer *store.Answer) {
	keeps := true
	for _, i := range v.Structure.SideRows {
		keeps = keeps && !v.Problem.Breaks(int(i), answer.X, false)
	}
	// The first answers are too rough to say whether the side rows bind.
	c.breaks.Store(!keeps && answer.By != "trivial" && answer.By != "greedy")
	if keeps && answer.Objective < c.Store.State().Objective {
		c.offerBuilt(ctx, v, answer.X, coreMethod)
	}
}
