package runtime

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/subsolver"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// findings is all that a solve has found out, in the minimised objective.
type findings struct {
	store.State
	subsolver.Facts
	// linear says that the problem was an LP.
	linear, unbounded  bool
	conflict, violated []int
	minimal            bool // the conflict
	times              map[string]time.Duration
	// reason is why an LP's solve ended, or the search for the answer that would show unboundedness. It may be empty.
	reason StopReason
	err    error
}

func noFindings() findings {
	return findings{
		State: store.State{Objective: math.Inf(1), Bound: math.Inf(-1)},
		Facts: subsolver.Facts{Stages: map[scheme.Stage]string{}}, times: map[string]time.Duration{},
	}
}

// noResult is the result of a solve that did not begin.
func noResult() *Result {
	return &Result{Status: Unknown, Objective: math.NaN(), Bound: math.NaN(), Stages: map[scheme.Stage]string{}, Times: map[string]time.Duration{}}
}

// run runs a schedule, and adds up its times.
func (f *findings) run(ctx context.Context, config schedule.Config, subsolvers []schedule.Subsolver) error {
	summary, err := schedule.Run(ctx, config, subsolvers)
	for phase, spent := range summary.Times {
		f.times[phase] += spent
	}
	return err
}

// result puts the findings in the model's own sense. ending is the reason that the context gives.
func (f *findings) result(p *lp.Problem, ending StopReason, started time.Time) *Result {
	r := noResult()
	r.Status, r.Stages, r.Times = f.status(), f.Stages, f.times
	r.StopReason = f.stopReason(r.Status, ending)
	bound := f.Bound
	switch {
	case f.Verdict != store.Open:
		bound = math.Inf(-1)
	case r.Status == Optimal && !f.linear:
		bound = f.Objective
	}
	r.Bound = subsolver.ModelFigure(p, bound)
	if f.Incumbent != nil && !f.unbounded {
		r.Answer, r.Objective = f.Incumbent.X, p.ModelValue(f.Objective)
		r.First, r.Best = findingOf(p, f.First, started), findingOf(p, f.Incumbent, started)
	}
	switch r.Status {
	case Infeasible:
		r.Conflict, r.ConflictMinimal = f.conflict, f.minimal
	case Unknown:
		r.Violated = f.violated
	default:
	}
	if f.LP != nil {
		r.LP = relaxationOf(p, f.LP)
	}
	if f.Guarantee != nil {
		r.Guarantee = &Guarantee{*f.Guarantee, p.ModelValue(f.Fractional)}
	}
	return r
}

func (f *findings) status() Status {
	switch {
	case f.unbounded:
		return Unbounded
	case f.Incumbent == nil && f.Verdict == store.Infeasible:
		return Infeasible
	case f.Incumbent == nil:
		return Unknown
	case f.Verdict != store.Open: // an answer that needs the tolerance disproves infeasibility, and leaves no bound to trust
		return Feasible
	case f.linear && f.reason == GapReached, !f.linear && f.Optimal:
		return Optimal
	}
	return Feasible
}

func (f *findings) stopReason(status Status, ending StopReason) StopReason {
	switch {
	case errors.As(f.err, &UsageError{}):
		return ""
	case errors.As(f.err, new(*team.Panic)):
		return InternalFailure
	case f.err != nil:
		return SchemeFailed
	case ending == Interrupted:
		return Interrupted
	case status == Infeasible || status == Unbounded || status == Optimal && !f.linear:
		return Proved
	case f.reason != "":
		return f.reason
	case f.WithinGap && f.Verdict == store.Open && !f.linear:
		return GapReached
	case f.CutShort:
		return TimeLimit
	}
	return ending
}

func reasonOf(ctx context.Context) StopReason {
	deadline, limited := ctx.Deadline()
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return Interrupted
	case ctx.Err() != nil || limited && !time.Now().Before(deadline): // another timer for the same moment may fire first
		return TimeLimit
	}
	return Completed
}

func findingOf(p *lp.Problem, answer *store.Answer, started time.Time) *Finding {
	return &Finding{Elapsed: answer.At.Sub(started), Objective: p.ModelValue(answer.Objective), By: answer.By}
}

func relaxationOf(p *lp.Problem, facts *subsolver.LPFacts) *Relaxation {
	r := &Relaxation{
		Objective: subsolver.ModelFigure(p, facts.Objective), Bound: subsolver.ModelFigure(p, facts.Bound),
		Epsilon: facts.Epsilon, Epochs: facts.Epochs, Point: facts.Point,
	}
	if facts.Point != nil {
		r.Prices = make([]float64, len(facts.Multipliers))
		for i, multiplier := range facts.Multipliers {
			r.Prices[i] = p.ModelValue(multiplier)
		}
	}
	return r
}
