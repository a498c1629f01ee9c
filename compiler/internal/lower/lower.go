// Package lower turns a model and its loaded data into the sparse problem.
package lower

import (
	"context"
	"log/slog"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/tree"
)

type lowering struct {
	ctx     context.Context
	model   *tree.Model
	machine *eval.Machine
	budget  *budget.Budget
	rates   budget.Rates
	builder *build.Builder
	log     *slog.Logger
	window  *eval.Window // nil unless this is a worker that builds parts
}

// Problem builds the problem.
func Problem(ctx context.Context, model *tree.Model, machine *eval.Machine, memory *budget.Budget, log *slog.Logger) (*lp.Problem, error) {
	l := &lowering{ctx: ctx, model: model, machine: machine, budget: memory, log: log, rates: ratesOf(model), builder: build.New()}
	machine.Watch, l.builder.Team = ctx.Err, machine.Team
	if err := l.variables(); err != nil {
		return nil, err
	}
	statements := []*statement{l.objective()}
	for _, constraint := range model.Constraints {
		statements = append(statements, l.constraint(constraint))
	}
	if err := l.reserve(statements); err != nil {
		return nil, err
	}
	for _, s := range statements {
		if err := l.run(s); err != nil {
			return nil, err
		}
	}
	machine.Watch = ctx.Err
	l.reviewEmpty(statements[0], statements[1:])
	return l.builder.Finish(), ctx.Err()
}
