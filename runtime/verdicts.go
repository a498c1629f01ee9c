package runtime

import (
	"context"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/conflict"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// explainInfeasible returns rows that cannot all hold. If the LP of the model as written shows why, it names
// those. Otherwise it names all that are connected to a given column, which may be −1 for any.
func explainInfeasible(ctx context.Context, p *lp.Problem, options Options, column int) []int {
	fixed, _ := presolve.Fix(ctx, p)
	stronger, origins := presolve.WithBigItemRows(fixed)
	solved := relax.Solve(ctx, stronger, relax.Options{Gap: conflictGap, Guide: true, Brief: true, Eager: true, Threads: options.Threads, Seed: options.Seed})
	rows := solved.Conflict
	for k, i := range rows {
		if i >= p.NumRows() {
			rows[k] = origins[i-p.NumRows()]
		}
	}
	switch {
	case rows == nil:
		return presolve.RowsAround(p, column)
	case fixed != p:
		return presolve.Explain(ctx, p, rows)
	}
	return rows
}

// minimiseConflict shrinks the conflict of a problem that is proven infeasible, within a share of the time that is left.
func (f *findings) minimiseConflict(ctx context.Context, p *lp.Problem, relaxed bool) {
	if f.status() != Infeasible || f.conflict == nil || f.err != nil {
		return
	}
	ctx, cancel := schedule.ShareOfTime(ctx, conflictTime)
	defer cancel()
	f.err = team.Guard(func() error {
		f.conflict, f.minimal = conflict.Minimise(ctx, p, f.conflict, relaxed)
		return nil
	})
}

// confirmUnbounded completes a proof of unboundedness with any answer at all.
func confirmUnbounded(ctx context.Context, p *lp.Problem, options Options, found findings) findings {
	found.LP = nil
	if found.Incumbent != nil {
		found.unbounded = true
		return found
	}
	costless := *p
	costless.Cost = make([]float64, p.NumColumns())
	if p.Weight != nil {
		costless.Weight = make([]float64, p.NumRows())
	}
	options.Progress = nil // its objective is not the model's
	var result *Result
	result, found.err = solveFromStart(ctx, &costless, options)
	found.unbounded, found.conflict, found.reason = result.Answer != nil, result.Conflict, result.StopReason
	if result.Status == Infeasible {
		found.Verdict = store.Infeasible
	}
	return found
}
