package runtime

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"log/slog"
	"math"
	goruntime "runtime"
	"slices"
	"time"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// pipeline is the state of one solve. Its figures are of the minimised objective.
type pipeline struct {
	Options
	ctx    context.Context
	given  *lp.Problem // what answers are checked against
	result *Result

	problem          *lp.Problem // after presolve; it has the same columns
	relaxed          *relax.Result
	objective, bound float64
	lattice          presolve.Lattice
	hashSeed         maphash.Seed
	tried            map[uint64]bool // the choices of binaries that have been completed
}

// Solve solves a problem. When ctx ends, it returns what it has without an
// error. An error is a [UsageError] or a scheme's failure; the result is never
// nil, and holds any answer that was verified before.
func Solve(ctx context.Context, p *lp.Problem, options Options) (*Result, error) {
	if options.Threads <= 0 {
		options.Threads = goruntime.GOMAXPROCS(0)
	}
	if options.Log == nil {
		options.Log = slog.New(slog.DiscardHandler)
	}
	run := &pipeline{
		Options: options, ctx: ctx, given: p, problem: p, objective: math.Inf(1), bound: math.Inf(-1), tried: map[uint64]bool{}, hashSeed: maphash.MakeSeed(),
		result: &Result{Status: Unknown, Stages: map[scheme.Stage]string{}, Times: map[string]time.Duration{}},
	}
	err := run.solve()
	run.conclude(err)
	return run.result, err
}

// isLP reports whether there is nothing to round.
func (r *pipeline) isLP() bool { return r.Relax || !slices.Contains(r.given.Binary, true) }

func (r *pipeline) solve() error {
	if r.Start != nil {
		check := r.given.Check
		if r.Relax {
			check = r.given.CheckRelaxed
		}
		if err := check(r.Start); err != nil {
			return UsageError{fmt.Errorf("the starting answer is not valid: %w", err)}
		}
		r.keep(r.Start)
	}
	if r.isLP() {
		return r.solveLP()
	}
	if !r.NoPresolve {
		done := r.timed("presolve")
		r.problem, r.result.Conflict = presolve.Fix(r.ctx, r.given)
		if done(); r.result.Conflict != nil {
			r.result.Status = Infeasible
			return nil
		}
	}
	stages, unfit := r.choose()
	if unfit != nil && !presolve.Broken(r.ctx, r.given) { // infeasible data can spoil the structure, and is the real news
		return unfit
	}
	r.solveGuide()
	switch r.relaxed.Outcome {
	case relax.Infeasible:
		return nil
	case relax.Escapes:
		return r.confirmUnbounded()
	default:
		return r.runStages(stages)
	}
}

// timed starts a phase's clock, and returns the function that stops it.
func (r *pipeline) timed(phase string) func() {
	started := time.Now()
	return func() { r.result.Times[phase] += time.Since(started) }
}

func (r *pipeline) solveLP() error {
	const defaultGap = 1e-4
	_, limited := r.ctx.Deadline()
	options := relax.Options{Gap: r.Gap, Patient: limited}
	if r.Gap == 0 {
		options.Gap, options.Eager = defaultGap, true
	}
	ctx, cancel := leaving(r.ctx, 0.02)
	defer cancel()
	r.solveRelaxation(ctx, r.given, options)
	if point := r.relaxed.Feasible; point != nil {
		done := r.timed("solve")
		workers := team.New(team.SizeFor(r.Threads, len(r.given.Rows.Index)))
		err := certify.Check(r.given, point, true, workers)
		objective := certify.Objective(r.given, point, workers)
		workers.Close()
		if done(); err != nil {
			return fmt.Errorf("internal error: the LP's point failed its final check: %w", err)
		}
		if objective < r.objective {
			r.objective, r.result.Answer = objective, point
		}
	}
	switch r.relaxed.Outcome {
	case relax.Closed:
		r.result.Status, r.result.StopReason = Optimal, GapReached
	case relax.Converged:
		r.result.StopReason = Converged
	case relax.Stalled:
		r.result.StopReason = Stalled
	case relax.Escapes:
		return r.confirmUnbounded()
	default:
		r.result.StopReason = reasonOf(ctx)
	}
	return nil
}

// solveGuide solves the relaxation for rounding, and leaves time for that.
func (r *pipeline) solveGuide() {
	const guideGap, finestGuideGap = 1e-3, 1e-6
	_, limited := r.ctx.Deadline()
	options := relax.Options{Gap: guideGap, Guide: true, Brief: true, Eager: true, Patient: limited}
	if r.Gap > 0 {
		options.Gap = min(guideGap, max(r.Gap/2, finestGuideGap))
	}
	ctx, cancel := leaving(r.ctx, 0.4)
	defer cancel()
	stronger, origins := presolve.WithBigItemRows(r.problem)
	r.solveRelaxation(ctx, stronger, options)
	for k, i := range r.result.Conflict {
		if i >= r.given.NumRows() {
			r.result.Conflict[k] = origins[i-r.given.NumRows()]
		}
	}
	if r.result.Conflict != nil && r.problem != r.given {
		r.result.Conflict = presolve.Explain(r.ctx, r.given, r.result.Conflict)
	}
	if r.relaxed.Outcome == relax.Cancelled {
		r.result.StopReason = reasonOf(ctx)
	}
	if r.relaxed.Multipliers != nil {
		r.relaxed.Multipliers = r.relaxed.Multipliers[:r.problem.NumRows()]
	}
	r.lattice = presolve.LatticeOf(r.problem)
	r.bound = r.lattice.RoundUp(r.bound)
}

func (r *pipeline) solveRelaxation(ctx context.Context, p *lp.Problem, options relax.Options) {
	defer r.timed("solve")()
	options.Plain, options.Threads, options.Seed = r.Plain, r.Threads, r.Seed
	r.relaxed = relax.Solve(ctx, p, options)
	if r.bound = r.relaxed.Bound; r.relaxed.Outcome == relax.Infeasible {
		r.result.Status, r.result.Conflict = Infeasible, r.relaxed.Conflict
	} else if r.relaxed.X != nil {
		r.result.LP = &Relaxation{
			Objective: r.known(r.relaxed.Objective), Bound: r.known(min(r.bound, r.feasibleObjective())), Epsilon: r.relaxed.Epsilon, Epochs: r.relaxed.Epochs,
		}
		r.Log.Info("solved the LP", "objective", r.result.LP.Objective, "bound", r.result.LP.Bound, "epochs", r.relaxed.Epochs)
	}
}

func (r *pipeline) feasibleObjective() float64 {
	if r.relaxed.Feasible == nil {
		return math.Inf(1)
	}
	return r.relaxed.Objective
}

// confirmUnbounded completes a proof of unboundedness with any answer at all.
func (r *pipeline) confirmUnbounded() error {
	var err error
	if r.result.LP = nil; r.result.Answer == nil {
		costless := *r.given
		if costless.Cost = make([]float64, costless.NumColumns()); costless.Weight != nil {
			costless.Weight = make([]float64, costless.NumRows())
		}
		var found *Result
		found, err = Solve(r.ctx, &costless, r.Options)
		r.result.Answer, r.result.Conflict, r.result.StopReason = found.Answer, found.Conflict, found.StopReason
		if found.Status == Infeasible {
			r.result.Status = Infeasible
		}
	}
	if r.result.Answer != nil {
		r.result.Status, r.result.Answer, r.objective = Unbounded, nil, math.Inf(1)
	}
	return err
}

// leaving returns a context that ends when a share of ctx's time is still left.
func leaving(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration((1-share)*float64(time.Until(deadline))))
}

func reasonOf(ctx context.Context) StopReason {
	switch {
	case ctx.Err() == nil:
		return Completed
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit
	}
	return Interrupted
}

// known converts a figure to the model's sense, and to NaN if it is infinite.
func (r *pipeline) known(minimised float64) float64 {
	if math.IsInf(minimised, 0) {
		return math.NaN()
	}
	return r.given.ModelValue(minimised)
}

// conclude fills in the figures, the status and the reason.
func (r *pipeline) conclude(err error) {
	result := r.result
	if result.Status == Infeasible && result.Answer != nil { // within its tolerance, the start is an answer
		result.Status, result.Conflict, r.bound = Unknown, nil, math.Inf(-1)
	}
	if !r.isLP() && r.closed() {
		result.Status, r.bound = Optimal, r.objective
	}
	if result.Status == Infeasible || result.Status == Unbounded {
		r.bound = math.Inf(-1)
	}
	// An answer may use its tolerance to pass the bound by a hair.
	result.Objective, result.Bound = r.known(r.objective), r.known(min(r.bound, r.objective))
	if result.Status == Unknown && result.Answer != nil {
		result.Status = Feasible
	}
	switch {
	case errors.As(err, &UsageError{}):
	case err != nil:
		result.StopReason = SchemeFailed
	case reasonOf(r.ctx) == Interrupted:
		result.StopReason = Interrupted
	case result.Status == Infeasible || result.Status == Unbounded || result.Status == Optimal && !r.isLP():
		result.StopReason = Proved
	case !r.isLP() && r.withinGap():
		result.StopReason = GapReached
	case result.StopReason == "":
		result.StopReason = reasonOf(r.ctx)
	}
}

// closed reports whether the bound meets the answer.
func (r *pipeline) closed() bool {
	return r.result.Answer != nil && r.lattice.Meets(r.bound, r.objective)
}

// settled reports whether the answer is good enough to stop.
func (r *pipeline) settled() bool { return r.closed() || r.withinGap() }

func (r *pipeline) withinGap() bool {
	gap := r.objective - r.bound
	return !math.IsInf(gap, 1) && gap <= r.Gap*max(math.Abs(r.objective), math.Abs(r.bound))
}
