// Package relax solves the LP relaxation: it drives a method, has its points
// certified, and decides when to stop.
//
// There are four methods: coordinate descent on any problem (general.go), the same in float32 where the rows allow a quicker
// layout (single.go), the same on a factor graph (factors.go), and the paper's Algorithm 1 (plain.go). One loop drives them
// (driver.go), under one set of stopping rules (stopping.go). The first three share the control of the penalty (restart.go).
//
// No method is trusted. A bound comes from package certify, and a point becomes the incumbent only
// once it has passed the check (examine.go). Where a method's points do not pass, the solve turns to
// feasibility polishing (polish.go), to a search for rays (proofs.go) and to the simplex method (pivoting.go).
package relax

import (
	"context"
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/structure"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// solver is the part of a solve that does not depend on the method. Its incumbent is Result.Feasible.
type solver struct {
	Result
	Options
	ctx     context.Context
	workers *team.Team
	effort  effort
	// unreportedWork has not yet been given to Options.Pause.
	unreportedWork float64

	form       *form.Form
	shift      *shift // nil unless the problem is a shifted one
	implied    *propagate.Bounds
	propagated bool
	open       bool // some column has an infinite bound
	easy       bool // mending works, unless the problem is infeasible

	judge      *certify.Judge
	mender     *certify.Mender
	point      form.Point // the one to examine
	measure    certify.Measure
	scratch    []float64
	mendable   bool // the last point could be mended
	checks     int
	negligible float64 // see allowedGap

	polishing polishing
	proofs    proofs
	pivoting  pivoting
}

// Solve solves the relaxation of p.
func Solve(ctx context.Context, p *lp.Problem, options Options) *Result {
	options.Start = options.Start.extended(p.NumRows())
	reporter := boundReporter{onBound: options.OnBound, best: math.Inf(-1)}
	if options.OnBound != nil {
		options.OnBound = reporter.report
		reporter.reportWithoutRows(p)
	}
	options = withGraph(p, options)
	var result *Result
	if options.Graph == nil {
		result = solveNearOrigin(ctx, p, options)
	}
	if result == nil {
		result = newSolver(ctx, p, options).run(p)
	}
	result.Bound = max(result.Bound, reporter.best)
	return result
}

// withGraph gives the options a factor graph if the problem is one but for its side rows.
func withGraph(p *lp.Problem, options Options) Options {
	if options.Graph == nil && !options.Plain && !options.Vertex {
		options.Graph, options.sideRows = structure.GraphBesideSideRows(p)
	}
	return options
}

func newSolver(ctx context.Context, p *lp.Problem, options Options) *solver {
	return &solver{Result: nothingFound(), Options: options, ctx: ctx, implied: propagate.Given(p)}
}

func nothingFound() Result { return Result{Bound: math.Inf(-1), Objective: math.Inf(1)} }

// run returns a result that does not point into the solver, so that the solver's memory is freed.
func (s *solver) run(p *lp.Problem) *Result {
	size := s.Workers
	if size == 0 {
		size = team.SizeFor(s.Threads, len(p.Rows.Index))
	}
	s.workers = team.New(size)
	defer s.workers.Close()

	if s.Graph != nil && !s.Plain && !s.cancelled() {
		s.runFactors(p)
		if s.Outcome != running {
			return new(s.Result)
		}
	}
	s.prepare(func() { s.buildForm(p) }, s.findMissingBounds, s.prepareChecks, s.considerPivoting)
	if s.Plain {
		s.runPlain()
	} else {
		s.runKernels()
	}
	if s.point.X == nil {
		return &Result{Outcome: s.Outcome, Bound: s.Bound, Conflict: s.Conflict}
	}
	s.conclude()
	return new(s.Result)
}

// buildForm sets side rows apart only the first time, and only where no simplex method or ray will be needed soon.
func (s *solver) buildForm(p *lp.Problem) {
	if s.shift == nil && !s.Plain && !s.Vertex && s.form == nil {
		s.form = form.NewFolded(p, s.workers)
	} else {
		s.form = form.New(p, s.workers)
	}
	if s.shift != nil {
		s.form.Doubt = s.shift.doubt
	}
	s.open = s.form.Open()
	s.easy = s.form.Easy() && s.form.SideRows == nil
	s.effort = newEffort(s.form.Problem, s.Options)
	s.negligible = negligibleShare * min(form.SizesOf(s.workers, p.Cost, p.Weight).Least, 1)
}

// findMissingBounds propagates if a column lacks a bound. Otherwise that waits for a point that cannot be mended.
func (s *solver) findMissingBounds() {
	if s.open {
		s.propagateOnce()
	}
}

// propagateOnce derives bounds from the rows, unless that has been done. A conflict ends the solve.
func (s *solver) propagateOnce() {
	if s.propagated {
		return
	}
	s.propagated = true
	rounds := 0
	if s.open {
		rounds = propagationRounds
	}
	s.implied = propagate.Run(s.ctx, s.form.Given, false, rounds)
	if s.implied.Conflict >= 0 {
		s.Conflict = s.implied.Explain([]int{s.implied.Conflict})
		s.Outcome = Infeasible
	}
}

func (s *solver) prepareChecks() {
	s.judge = certify.NewJudge(s.form, s.implied.Lower, s.implied.Upper, s.workers)
	s.mender = certify.NewMender(s.judge.Form(), s.workers)
	s.point = s.form.NewPoint()
	s.Bound = max(s.Bound, certify.WithoutRows(s.form.Problem, s.implied.Lower, s.implied.Upper, s.workers))
	s.reportBound(s.Bound)
	s.noteWork(setupPasses * s.effort.pass)
}

// conclude fills in the result from the last point.
func (s *solver) conclude() {
	if s.Outcome != Infeasible && s.within(s.Gap) { // an eager solve aims lower, and may end in another way
		s.Outcome = Closed
	}
	s.Work = s.effort.done + s.pivoting.work() + float64(setupPasses+checkPasses*s.checks)*s.effort.pass
	if s.WantReducedCosts && s.proof != nil && !s.cancelled() {
		s.ReducedCosts = &ReducedCosts{}
		s.ReducedCosts.Bound, s.ReducedCosts.ByColumn = s.judge.ReducedCosts(form.Point{X: s.point.X, U: s.proof})
		s.proof = nil
	}
	s.X = s.point.X
	s.Multipliers = s.form.GivenMultipliers(s.point.U)
	s.Epsilon = s.measure.Violation
	if s.Feasible == nil {
		s.Objective = s.measure.Objective
	} else if s.form.Blocks != nil && s.Objective < s.measure.Objective {
		s.X = s.Feasible // a snapped point, which may have closed the gap while the method's own was still far
	}
}

// runKernels runs a float32 kernel for as long as one serves, and then the general one.
func (s *solver) runKernels() {
	var penalty float64
	if s.Start != nil {
		penalty = s.Start.Penalty
	}
	s.prepare(s.setFirstPoint, s.solveLocally)
	if s.Outcome == running {
		penalty = s.runSingle(penalty)
	}
	if s.Outcome == running && s.form.SideRows != nil {
		s.unfold()
	}
	if s.Outcome == running {
		s.runGeneral(penalty)
	}
}

// unfold takes the side rows back among the others, and keeps the point.
func (s *solver) unfold() {
	at, effort := s.point, s.effort
	s.buildForm(s.form.Given)
	s.effort = effort
	s.prepareChecks()
	copy(s.point.X, at.X)
	s.form.SetMultipliers(s.point.U, at.U)
	if s.proof != nil {
		proof := make([]float64, s.form.NumRows())
		s.form.SetMultipliers(proof, s.proof)
		s.proof = proof
	}
}

func (s *solver) setting(f *form.Form, scaling *scd.Scaling) scd.Setting {
	return scd.Setting{Form: f, Scaling: scaling, Workers: s.workers, Seed: s.Seed, Insist: s.Workers > 0}
}
