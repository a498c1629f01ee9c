// Package relax solves the LP relaxation: it drives a method, has its points
// certified, and decides when to stop.
package relax

import (
	"context"
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Options are the settings of a solve.
type Options struct {
	// Gap is the relative gap to reach.
	Gap float64
	// Guide says that the point is only for rounding. It then need not be feasible.
	Guide bool
	// Brief limits the effort, as the solve is one step among others.
	Brief bool
	// Eager takes a small problem well past Gap, as that costs only milliseconds.
	Eager bool
	// Patient keeps the solve going when progress is slow. Its context has a deadline.
	Patient bool
	// Plain selects the paper's Algorithm 1.
	Plain   bool
	Threads int
	Seed    uint64
	// Workers overrides the number of workers that Threads and the size would give.
	Workers int
	// Wrap, if it is not nil, stands between the driver and each kernel.
	Wrap func(scd.Kernel) scd.Kernel

	// Start is where to begin, or nil.
	Start *Start
	// Passes, unless it is 0, is the most work, in passes over the problem.
	Passes float64
	// Enough, if it is not nil, says that a bound is high enough to stop at.
	Enough func(bound float64) bool
	// WantForcing asks for Result.Forcing.
	WantForcing bool

	inRegion bool // the solve is one for solveLocally
}

// Start is the state in which the solve of a similar problem ended.
type Start struct {
	X, Multipliers []float64
	Penalty        float64
}

// Forcing is a bound and how it rises when a column is forced, as from certify.Judge.Forcing.
type Forcing struct {
	Bound float64
	Rises []float64
}

// Outcome is why a solve ended.
type Outcome int

// The outcomes.
const (
	running Outcome = iota
	// Closed means that the gap is reached.
	Closed
	// Converged means that the optimality conditions hold as well as they can,
	// though the bound, if there is one, does not show it.
	Converged
	// Sufficient means that Options.Enough accepts the bound.
	Sufficient
	Stalled
	Cancelled
	// Infeasible is proven, by Result.Conflict.
	Infeasible
	// Escapes means that the problem is unbounded if it is feasible at all.
	Escapes
)

// Result is what a solve found.
type Result struct {
	Outcome Outcome
	// Bound is proven, and may be −∞.
	Bound float64
	// Feasible is the best point that passed the check, or nil.
	Feasible []float64
	// X and Multipliers are the point to round. That is the method's own last
	// one, which misses some row by Epsilon, unless snapping found a better.
	X, Multipliers []float64
	Epsilon        float64
	// Objective is that of Feasible, or else of X.
	Objective float64
	Epochs    int
	Conflict  []int

	// Penalty is the last one, and Work is the nonzeros visited.
	Penalty, Work float64
	Forcing       *Forcing

	proof []float64 // the multipliers behind Bound, where they are needed
}

// solver is the part of a solve that does not depend on the method.
type solver struct {
	Result
	Options
	ctx     context.Context
	form    *form.Form
	implied *propagate.Bounds
	workers *team.Team
	judge   *certify.Judge
	mender  *certify.Mender

	point      form.Point // the one to examine
	measure    certify.Measure
	scratch    []float64
	mendable   bool // the last point could be mended
	easy       bool // mending works, unless the problem is infeasible
	checks     int
	propagated bool
	open       bool // some column has an infinite bound
	effort     effort
	polishing  polishing
	proofs     proofs
}

// Solve solves the relaxation of p.
func Solve(ctx context.Context, p *lp.Problem, options Options) *Result {
	s := &solver{Options: options, ctx: ctx, Result: Result{Bound: math.Inf(-1), Objective: math.Inf(1)}}
	size := options.Workers
	if size == 0 {
		size = team.SizeFor(options.Threads, len(p.Rows.Index))
	}
	s.workers, s.implied = team.New(size), propagate.Given(p)
	defer s.workers.Close()
	if ctx.Err() == nil {
		s.form = form.New(p, s.workers)
		s.open, s.easy = s.form.Open(), s.form.Easy()
	}
	// Propagation is worth it to find missing bounds. Otherwise it waits for a point that cannot be mended.
	if s.open && s.propagate() {
		return &Result{Outcome: Infeasible, Bound: s.Bound, Conflict: s.Conflict}
	}
	if ctx.Err() != nil {
		return &Result{Outcome: Cancelled, Bound: s.Bound}
	}
	s.mender = certify.NewMender(s.form, s.workers)
	s.judge = certify.NewJudge(s.form, s.implied.Lower, s.implied.Upper, s.workers)
	s.point, s.effort = s.form.NewPoint(), newEffort(s.form, options)
	s.Bound = s.judge.WithoutRows()
	if options.Plain {
		s.runPlain()
	} else {
		s.runTuned()
	}
	if s.point.X == nil {
		return &Result{Outcome: Cancelled, Bound: s.Bound}
	}
	if s.Outcome != Infeasible && s.within(s.Gap) { // an eager solve aims lower, and may end in another way
		s.Outcome = Closed
	}
	if s.Work = s.effort.done + float64(4+4*s.checks)*s.effort.pass; s.WantForcing && s.proof != nil && ctx.Err() == nil {
		s.Forcing = &Forcing{}
		s.Forcing.Bound, s.Forcing.Rises = s.judge.Forcing(form.Point{X: s.point.X, U: s.proof})
		s.proof = nil
	}
	s.X, s.Multipliers, s.Epsilon = s.point.X, s.form.GivenMultipliers(s.point.U), s.measure.Violation
	if s.Feasible == nil {
		s.Objective = s.measure.Objective
	} else if s.form.Blocks != nil && s.Objective < s.measure.Objective {
		s.X = s.Feasible // a snapped point, which may have closed the gap while the method's own was still far
	}
	result := s.Result // apart from s, so that the solver's memory is freed
	return &result
}

// propagate derives bounds from the rows, and reports whether that met a conflict.
func (s *solver) propagate() bool {
	rounds := 0
	if s.propagated = true; s.open {
		rounds = 20
	}
	if s.implied = propagate.Run(s.ctx, s.form.Given, false, rounds); s.implied.Conflict >= 0 {
		s.Conflict = s.implied.Explain([]int{s.implied.Conflict})
	}
	return s.Conflict != nil
}

func (s *solver) setting(f *form.Form) scd.Setting {
	return scd.Setting{Form: f, Scaling: scd.NewScaling(f, s.workers), Workers: s.workers, Seed: s.Seed, Insist: s.Workers > 0}
}

// look measures a point and keeps its bound.
func (s *solver) look(at form.Point) certify.Measure {
	m := s.judge.Measure(at)
	if (s.inRegion || s.WantForcing) && (m.Bound > s.Bound || s.proof == nil) {
		s.proof = append(s.proof[:0], at.U...)
	}
	if s.Bound = max(s.Bound, m.Bound); s.open && math.IsInf(m.Bound, -1) {
		m.DualResidual = s.judge.DualResidual()
		s.Bound = max(s.Bound, s.judge.Retreat(at))
	}
	return m
}

// offer mends a copy of x, after an edit if one is given. It keeps the result if
// that is the best so far, and reports whether it was feasible.
func (s *solver) offer(x []float64, edit func(x []float64)) bool {
	if s.scratch == nil {
		s.scratch = make([]float64, len(x))
	}
	if s.workers.Split(len(x), func(from, to int) { copy(s.scratch[from:to], x[from:to]) }); edit != nil {
		edit(s.scratch)
	}
	if !s.mender.Mend(s.scratch) {
		return false
	}
	objective := certify.Objective(s.form.Problem, s.scratch, s.workers)
	better := objective < s.Objective
	if min(objective, s.Objective) < s.Bound { // a point below the bound owes that to the tolerance
		better = math.Abs(objective-s.Bound) < math.Abs(s.Objective-s.Bound)
	}
	if better {
		s.Objective, s.Feasible, s.scratch = objective, s.scratch, s.Feasible
	}
	return true
}

// examine draws every conclusion from s.point and s.measure, and sets the
// outcome. Unless it is told to, it makes no feasible point that could not end the solve.
func (s *solver) examine(always bool) {
	m := s.measure
	const leeway = 1.2
	hopeful := m.Objective+m.PrimalError-s.Bound <= leeway*s.target()*math.Abs(m.Objective)
	// Where mending fails, there may be no feasible point at all, and the sooner that is known the better.
	doubtful := !s.mendable && (!s.easy || s.checks >= 2)
	offered := always || hopeful || doubtful || s.open || s.ctx.Err() != nil
	s.checks++
	if offered {
		s.offerPoint()
	} else if s.form.Blocks != nil {
		s.offer(s.point.X, s.mender.Snap)
	}
	if offered && !s.mendable && !s.propagated && s.propagate() {
		s.Outcome = Infeasible
		return
	}
	if offered && !s.mendable && !s.Guide && !s.easy {
		s.considerPolish()
	}
	if s.Outcome = s.verdict(); s.Outcome == running && offered {
		s.considerRays()
	} else if !offered && s.Outcome != running && s.Outcome != Closed {
		s.examine(true)
	}
}

// offerPoint offers s.point, and whatever edit of it might be better.
func (s *solver) offerPoint() {
	s.mendable = s.offer(s.point.X, nil)
	switch m := s.measure; {
	case s.Guide && s.ctx.Err() != nil || s.within(s.target()):
	case s.form.Blocks != nil:
		s.offer(s.point.X, s.mender.Snap)
	case s.mendable && m.Objective+m.Violation*m.Size < s.Objective: // so scaling could beat what mending gave
		s.offer(s.point.X, func(x []float64) { s.mender.Scale(x, m.Violation) })
	}
}
