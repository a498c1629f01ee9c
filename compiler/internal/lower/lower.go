// Package lower turns a model and its loaded data into the sparse problem.
package lower

import (
	"context"
	"math"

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
	builder *build.Builder
	// blockOf is, by column, 1 + the simplex row that holds it.
	blockOf []int32
}

// Problem builds the problem.
func Problem(ctx context.Context, model *tree.Model, machine *eval.Machine, memory *budget.Budget) (*lp.Problem, error) {
	l := &lowering{ctx: ctx, model: model, machine: machine, budget: memory, builder: build.New()}
	machine.Watch = ctx.Err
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
	return l.builder.Finish(), ctx.Err()
}

func (l *lowering) variables() error {
	counts := make([]int, len(l.model.Vars))
	total := 0.0
	for v, variable := range l.model.Vars {
		count := 1.0
		for _, domain := range variable.Index {
			count *= float64(l.machine.DomainSize(domain))
		}
		err := l.budget.TakeEach(count, budget.PerColumn)
		if total += count; err == nil {
			err = l.budget.TakeEach(total, 0)
		}
		if err != nil {
			return l.model.Source.Errorf(variable.Name.Span, "`%s` would have %s variables: %v", variable.Name.Text, budget.Count(count), err).
				Hintf("index it by a table of the combinations that matter, not by every pair of two sets")
		}
		counts[v] = int(count)
	}
	for v, variable := range l.model.Vars {
		lower, upper := 0.0, 1.0
		if !variable.Binary {
			lower, upper = l.machine.Number(variable.Lower)(), l.machine.Number(variable.Upper)()
		}
		if l.machine.Err() != nil {
			return l.machine.Err()
		}
		if !(lower <= upper) || lower >= build.MaxMagnitude || upper <= -build.MaxMagnitude {
			return l.model.Source.Errorf(variable.Name.Span, "`%s` has the bounds [%v, %v], between which there is no value", variable.Name.Text, lower, upper)
		}
		first := l.builder.NumColumns()
		l.machine.FirstColumn[variable] = int32(first)
		l.builder.AddColumns(counts[v], unbounded(lower), unbounded(upper), variable.Binary)
		line, _ := l.model.Source.Position(variable.Name.Span.From)
		l.builder.Names.Columns = append(l.builder.Names.Columns,
			lp.Family{Name: variable.Name.Text, Line: line, First: first, Count: counts[v], Keys: l.variableKeys(variable, counts[v])})
	}
	return nil
}

// unbounded makes a huge bound infinite, as solver files do.
func unbounded(bound float64) float64 {
	if math.Abs(bound) >= build.MaxMagnitude {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}

func (l *lowering) variableKeys(variable *tree.Var, count int) (keys []lp.KeyColumn) {
	stride := count
	for _, domain := range variable.Index {
		size := max(l.machine.DomainSize(domain), 1)
		stride = max(stride/size, 1)
		for k, set := range domain.KeySets() {
			column := lp.KeyColumn{Label: set.Name.Text, IDs: make([]int32, count), Texts: l.machine.Sets[set].Texts}
			for j := range column.IDs {
				column.IDs[j] = int32(j / stride % size)
			}
			if domain.Table != nil {
				column.Label = domain.Table.Keys[k].Name.Text
				ids := l.machine.Tables[domain.Table].Keys[k]
				for j, row := range column.IDs {
					column.IDs[j] = ids[row]
				}
			}
			keys = append(keys, column)
		}
	}
	return keys
}
