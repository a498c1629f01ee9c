// Package relax solves the LP relaxation: it drives a method, has its points
// certified, and decides when to stop.
package relax

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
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
}

// solver is the part of a solve that does not depend on the method.
type solver struct {
	Result
	Options
	ctx     context.Context
	form    *form.Form
	implied *propagate.Bounds
	workers team.Size
	judge   *certify.Judge
	mender  *certify.Mender

	point    form.Point // the one to examine
	measure  certify.Measure
	scratch  []float64
	mendable bool // the last point could be mended
	open     bool // some column has an infinite bound
	effort   effort
	proofs   proofs
}

// Solve solves the relaxation of p.
func Solve(ctx context.Context, p *lp.Problem, options Options) *Result {
	s := &solver{Options: options, ctx: ctx, Result: Result{Bound: math.Inf(-1), Objective: math.Inf(1)}}
	if s.workers = team.For(options.Threads, len(p.Rows.Index)); options.Workers > 0 {
		s.workers = team.Size(options.Workers)
	}
	if ctx.Err() == nil {
		s.workers.Both(func() { s.form = form.New(p) }, func() {
			rounds := 0
			if s.open = slices.Contains(p.Upper, math.Inf(1)) || slices.Contains(p.Lower, math.Inf(-1)); s.open {
				rounds = 20 // propagation is worth it only to find missing bounds
			}
			s.implied = propagate.Run(ctx, p, false, rounds)
			s.mender = certify.NewMender(p)
		})
	}
	switch {
	case s.implied != nil && s.implied.Conflict >= 0:
		return &Result{Outcome: Infeasible, Bound: s.Bound, Conflict: s.implied.Explain([]int{s.implied.Conflict})}
	case ctx.Err() != nil:
		return &Result{Outcome: Cancelled, Bound: s.Bound}
	}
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
	s.X, s.Multipliers, s.Epsilon = s.point.X, s.form.GivenMultipliers(s.point.U), s.measure.Violation
	if s.Feasible == nil {
		s.Objective = s.measure.Objective
	} else if s.form.Blocks != nil && s.Objective < s.measure.Objective {
		s.X = s.Feasible // a snapped point, which may have closed the gap while the method's own was still far
	}
	result := s.Result // apart from s, so that the solver's memory is freed
	return &result
}

// look measures a point and keeps its bound.
func (s *solver) look(at form.Point) certify.Measure {
	m := s.judge.Measure(at)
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
	if copy(s.scratch, x); edit != nil {
		edit(s.scratch)
	}
	if !s.mender.Mend(s.form, s.scratch) {
		return false
	}
	objective := s.form.Objective(s.scratch)
	better := objective < s.Objective
	if min(objective, s.Objective) < s.Bound { // a point below the bound owes that to the tolerance
		better = math.Abs(objective-s.Bound) < math.Abs(s.Objective-s.Bound)
	}
	if better {
		s.Objective, s.Feasible, s.scratch = objective, s.scratch, s.Feasible
	}
	return true
}

// examine draws every conclusion from s.point and s.measure, and sets the outcome.
func (s *solver) examine() {
	s.mendable = s.offer(s.point.X, nil)
	switch m := s.measure; {
	case s.Guide && s.ctx.Err() != nil:
	case s.form.Blocks != nil:
		s.offer(s.point.X, func(x []float64) { certify.Snap(s.form, x) })
	case s.mendable && m.Objective+m.Violation*m.Size < s.Objective: // so scaling could beat what mending gave
		s.offer(s.point.X, func(x []float64) { s.mender.Scale(s.form, x, m.Violation) })
	}
	if !s.mendable && !s.Guide && s.Outcome == running {
		s.considerPolish()
	}
	if s.Outcome = s.verdict(); s.Outcome == running {
		s.considerRays()
	}
}
