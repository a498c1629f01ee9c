package runtime

import (
	"context"
	"log/slog"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

// Plan is what a solve would do.
type Plan struct {
	// Status is Optimal or Infeasible if presolve proves that, and else Unknown.
	Status Status
	// Conflict is as in [Result].
	Conflict []int
	// Problem is what the schemes would be given. It is nil if none would run.
	Problem *lp.Problem
	// Stages holds each scheme that would have its turn, with a value for every option.
	Stages map[scheme.Stage]Choice
}

// Preview presolves and chooses the schemes as [Solve] does without a start, and stops there.
// An error is a [UsageError] or the context's.
func Preview(ctx context.Context, p *lp.Problem, options Options) (*Plan, error) {
	options.Threads, options.Log, options.Progress = max(options.Threads, 1), slog.New(slog.DiscardHandler), nil
	r := newPipeline(ctx, p, options)
	if r.isLP() || r.NoPresolve {
		for i := range p.Kind {
			if len(p.Rows.Indexes(i)) == 0 && p.Breaks(i, nil, true) {
				return &Plan{Status: Infeasible, Conflict: []int{i}}, nil
			}
		}
	}
	if r.isLP() {
		return &Plan{Status: Unknown}, nil
	}
	steps, err := r.prepare()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	case r.result.Status == Infeasible:
		return &Plan{Status: Infeasible, Conflict: r.result.Conflict}, nil
	case r.closed():
		return &Plan{Status: Optimal}, nil
	}
	plan := &Plan{Status: Unknown, Problem: r.problem, Stages: map[scheme.Stage]Choice{}}
	if r.presolved != nil {
		plan.Status = Optimal
	}
	for _, s := range steps {
		plan.Stages[s.info.Stage] = Choice{Scheme: s.scheme, Name: s.info.Name, Options: s.options}
	}
	return plan, nil
}
