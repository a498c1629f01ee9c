package runtime

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/dive"
)

// runStages takes the LP's point through repair, round and improve.
func (r *pipeline) runStages(steps []step) error {
	if r.relaxed.X == nil {
		return nil
	}
	r.takeWholePoint(steps)
	r.relaxed.Feasible, steps = nil, r.spareRounding(steps)
	request := scheme.Request{Problem: r.problem, Point: r.relaxed.X, Multipliers: r.relaxed.Multipliers, Seed: r.Seed, Threads: r.Threads}
	ctx, cancel := r.withGrace()
	defer cancel()
	for at, s := range steps {
		if !s.named {
			r.Log.Info("chose a scheme from the structure", string(s.info.Stage), s.info.Name)
		}
		if s.info.Stage == scheme.Improve {
			return r.improve(s, request)
		}
		if ctx.Err() != nil || r.settled() {
			break
		}
		stageCtx, release := ctx, func() {}
		if s.info.Stage == scheme.Round && at < len(steps)-1 && r.isAvailable(s.info) && s.info.Needs == lp.Any {
			stageCtx, release = leaving(ctx, 0.85) // it goes on while it has no answer, and diving does that better
		}
		repaired, err := r.runStage(stageCtx, s, request)
		if release(); err != nil {
			return err
		}
		if repaired != nil {
			request.Point = repaired
		}
	}
	return nil
}

// takeWholePoint keeps the LP's point if it is as good as an answer already, so that the schemes may be spared.
// On a small problem they take no time, and a third party's is there to be run.
func (r *pipeline) takeWholePoint(steps []step) {
	const near = 0.01
	if r.mayNarrow(steps...) {
		defer r.timed("presolve")()
		if r.takeLabels(r.relaxed.Labels); r.result.Answer == nil {
			r.takeLabels(r.likeliestLabels())
		}
		r.narrow()
		return
	}
	p := r.problem
	if r.graph != nil || r.relaxed.Feasible == nil || r.NoPresolve || len(p.Rows.Index) < small || slices.Contains(p.Binary, false) ||
		slices.ContainsFunc(steps, func(s step) bool { return !r.isAvailable(s.info) }) {
		return
	}
	if x := dive.Rounded(p, r.relaxed.Feasible); p.Objective(x)-r.relaxed.Objective <= near*math.Abs(r.relaxed.Objective) {
		_, _ = r.consider(r.ctx, r.reduction.Restore(x)) // it may break rows, and is then no answer
	}
}

// withGrace returns the context for reaching a first answer. It outlasts an
// interruption by the grace, so that the user gets something for the wait.
func (r *pipeline) withGrace() (context.Context, context.CancelFunc) {
	if r.result.Answer != nil {
		return context.WithCancel(r.ctx)
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(r.ctx))
	spare := context.AfterFunc(r.ctx, func() { time.AfterFunc(r.Grace, cancel) })
	release := func() {}
	if deadline, limited := r.ctx.Deadline(); limited {
		ctx, release = context.WithDeadline(ctx, deadline)
	}
	return ctx, func() { spare(); release(); cancel() }
}

// runStage runs one scheme. A repair scheme's last point is returned.
func (r *pipeline) runStage(ctx context.Context, s step, request scheme.Request) (repaired []float64, err error) {
	defer r.timed(string(s.info.Stage))()
	r.result.Stages[s.info.Stage] = s.info.Name
	request.Answer, request.Bound, request.Options = r.reducedAnswer(), r.bound, s.options
	stageCtx, enough := inTimeFor(ctx, r.problem, 0.05)
	defer enough()
	var refused error
	best := math.Inf(1)
	guarantee, err := s.scheme.Run(stageCtx, &request, func(point []float64) error {
		switch {
		case refused != nil:
		case len(point) != r.problem.NumColumns():
			refused = r.problem.CheckColumns(point, true)
		case s.info.Stage != scheme.Repair:
			var objective float64
			if objective, refused = r.consider(stageCtx, r.reduction.Restore(point)); refused == nil {
				best = min(best, objective)
			}
			if r.settled() || r.ctx.Err() != nil && r.result.Answer != nil {
				enough()
			}
		default:
			repaired, refused = slices.Clone(point), s.info.Check(r.problem, point)
		}
		return refused
	})
	if reasonOf(stageCtx) == TimeLimit {
		r.result.StopReason = TimeLimit
	}
	if err != nil && (errors.Is(err, stageCtx.Err()) || errors.Is(err, scheme.ErrOverrun) && r.settled()) {
		err = nil
	}
	if err == nil && refused != nil {
		err = fmt.Errorf("its point was refused: %w", refused)
	}
	if err == nil && guarantee != nil && s.info.Stage == scheme.Round {
		r.endorse(*guarantee, request.Point, best)
	}
	if err != nil {
		err = fmt.Errorf("%s %s failed: %w", s.info.Stage, s.info.Name, err)
	}
	return repaired, err
}

// endorse records a scheme's guarantee if its premise holds, and if the answer
// does not belie it.
func (r *pipeline) endorse(claim scheme.Guarantee, point []float64, best float64) {
	const leeway = 1 + 1e-6 // the point is feasible only to a tolerance
	fractional, answer := r.given.ModelValue(r.problem.Objective(point)), r.given.ModelValue(best)
	kept := answer <= claim.Factor*fractional*leeway
	if r.given.Maximize {
		kept = answer*claim.Factor*leeway >= fractional
	}
	if claim.Factor >= 1 && !math.IsInf(claim.Factor+best, 0) && fractional >= 0 && (kept || claim.Expected) && r.problem.CheckRelaxed(point) == nil {
		r.result.Guarantee = &Guarantee{claim, fractional}
	}
}
