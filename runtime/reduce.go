package runtime

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
)

// small is the nonzeros below which a stage that is not needed costs nothing to speak of.
const small = 100_000

// reduce presolves, and returns the steps for what is left. The problem stays as it is if a scheme wants the
// model as written or would no longer fit. It also does if nothing would be left for a scheme that the user
// has named, who wants to see it run; but that is not worth the wait for a standard one on a large problem.
func (r *pipeline) reduce(steps []step) []step {
	if r.graph != nil || r.NoPresolve || slices.ContainsFunc(steps, func(s step) bool { return s.info.WantsNames }) {
		return steps
	}
	ctx, cancel := leaving(r.ctx, 0.5)
	defer cancel()
	reduction := presolve.Reduce(ctx, r.problem, presolve.Thorough)
	if reduction.Infeasible {
		r.explainInfeasible(reduction.Clash)
		return nil
	}
	left := reduction.Problem
	if reduction.Solved() {
		r.presolved = reduction.Restore(left.Lower)
		if !slices.ContainsFunc(steps, func(s step) bool { return s.named && (!r.isAvailable(s.info) || len(r.given.Rows.Index) < small) }) {
			r.adoptPresolved()
		}
		return steps
	}
	fitting, unfit := r.choose(left)
	if unfit != nil || slices.ContainsFunc(fitting, func(s step) bool { return s.info.WantsNames }) {
		return steps
	}
	whole := r.problem
	if r.reduction, r.problem = reduction, left; r.result.Answer != nil && !r.carryStart() {
		r.reduction, r.problem, r.carriedAt = presolve.Unchanged(whole), whole, math.NaN()
		r.Log.Info("not presolving, as that would lose the starting answer")
		return steps
	}
	r.Log.Info("presolved", "variables", left.NumColumns(), "rows", left.NumRows(), "nonzeros", len(left.Rows.Index))
	return fitting
}

// carryStart reports whether the starting answer has a point in the presolved problem, which may be a better answer.
func (r *pipeline) carryStart() bool {
	x := r.reducedAnswer()
	if x != nil {
		_, _ = r.consider(r.ctx, r.reduction.Restore(x)) // the start stands whatever comes of this
	}
	return x != nil
}

// adoptPresolved takes the optimum that presolve has found, if it has.
func (r *pipeline) adoptPresolved() {
	if r.presolved == nil {
		return
	}
	// The check of the reduced problem is no looser than that of the given one, so a refusal would be a fault of presolve's.
	if r.given.Check(r.presolved) == nil {
		r.keep(r.presolved)
		r.bound = r.objective
		r.Log.Info("presolve left nothing to decide")
	}
	r.presolved = nil
}

func (r *pipeline) isAvailable(info scheme.Info) bool {
	return slices.ContainsFunc(r.Available, func(s scheme.Scheme) bool { return s.Info().Stage == info.Stage && s.Info().Name == info.Name })
}

// explainInfeasible records that there is no answer. If the LP of the model as written shows why, it names those
// rows. Otherwise it names all that are connected to a given column, which may be −1 for any.
func (r *pipeline) explainInfeasible(column int) {
	fixed, _ := presolve.Fix(r.ctx, r.given)
	stronger, origins := presolve.WithBigItemRows(fixed)
	rows := relax.Solve(r.ctx, stronger, relax.Options{Gap: guideGap, Guide: true, Brief: true, Eager: true, Threads: r.Threads, Seed: r.Seed}).Conflict
	for k, i := range rows {
		if i >= r.given.NumRows() {
			rows[k] = origins[i-r.given.NumRows()]
		}
	}
	switch {
	case rows == nil:
		rows = presolve.RowsAround(r.given, column)
	case fixed != r.given:
		rows = presolve.Explain(r.ctx, r.given, rows)
	}
	r.result.Status, r.result.Conflict = Infeasible, rows
}

// reducedAnswer returns the best answer as a point of the presolved problem, or nil if it is none there.
func (r *pipeline) reducedAnswer() []float64 {
	if r.result.Answer == nil || r.carriedAt == r.objective {
		return r.carried
	}
	r.carried, r.carriedAt = nil, r.objective
	for _, greatest := range []bool{false, true} {
		if x := r.reduction.Carry(r.result.Answer, greatest); r.problem.Check(x) == nil {
			r.carried = x
			break
		}
	}
	return r.carried
}
