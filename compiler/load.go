package compiler

import (
	"context"
	"math"
	"strconv"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/compiler/internal/tabular"
	"github.com/thetis-lp/thetis/lang/tree"
)

// load gives the machine its sets and tables. Files are read in an order that
// the model gives, so that the order of the arguments changes nothing.
func load(ctx context.Context, model *tree.Model, machine *eval.Machine, inputs []Input, memory *budget.Budget, options Options) error {
	for _, decl := range model.Sets {
		set := store.NewSet()
		set.Closed, machine.Sets[decl] = decl.Listed || decl.IsRange(), set
		for _, member := range decl.Members {
			set.Add([]byte(member))
		}
		if decl.IsRange() {
			if err := fillRange(ctx, model, machine, decl, memory); err != nil {
				return err
			}
		}
	}
	for _, decl := range model.Tables {
		table := store.NewTable(decl, machine.Sets, machine.Team)
		machine.Tables[decl] = table
		for _, column := range decl.Columns {
			switch {
			case column.Default == nil:
			case column.Type == tree.Text:
				machine.Defaults[column] = float64(table.Words.Intern([]byte(column.Default.Text)))
			default:
				machine.Defaults[column] = machine.Number(column.Default)()
			}
		}
	}
	read := map[*Input]bool{}
	for _, decl := range model.ReadingOrder() {
		in := inputFor(inputs, decl)
		// A node table that the model cannot do without has its graph read in its place.
		needsGraph := in == nil && (!decl.Optional || len(decl.Keys) == 1 && decl.Keys[0].Set.Source == decl)
		if needsGraph {
			in = graphFor(model, inputs, decl)
		}
		if in != nil && !read[in] && machine.Err() == nil {
			read[in] = true
			job := tabular.Job{
				Name: in.Name, Reader: in.Reader, Options: tabular.Options(in.Format), Defaults: machine.Defaults,
				Budget: memory, Log: options.logger(), Team: machine.Team, RowByRow: options.rowByRow,
			}
			job.Tables = tablesReading(model, machine, tableNamed(model, in.Table))
			job.Vertices = verticesOf(model, machine, inputs, *in)
			if err := tabular.Load(ctx, job); err != nil {
				return err
			}
		}
		if needsGraph && in != nil && machine.Tables[decl].Len() == 0 && machine.Err() == nil {
			return noFile(model, decl)
		}
		for _, set := range model.Sets {
			if set.Source == decl {
				machine.Sets[set].Closed = true
			}
		}
	}
	return machine.Err()
}

// tablesReading returns a table and those that are declared `from` it.
func tablesReading(model *tree.Model, machine *eval.Machine, file *tree.Table) (tables []*store.Table) {
	for _, reader := range model.Tables {
		if reader.File() == file {
			tables = append(tables, machine.Tables[reader])
		}
	}
	return tables
}

func fillRange(ctx context.Context, model *tree.Model, machine *eval.Machine, decl *tree.Set, memory *budget.Budget) error {
	const largest = 1e15 // every whole number up to here is exact
	from, to := machine.Number(decl.From)(), machine.Number(decl.To)()
	if machine.Err() != nil {
		return machine.Err()
	}
	if from != math.Trunc(from) || to != math.Trunc(to) || max(math.Abs(from), math.Abs(to)) > largest {
		return model.Source.Errorf(decl.Name.Span, "the range `%s` runs from %v to %v, but its ends must be whole numbers within ±%v", decl.Name.Text, from, to, largest)
	}
	count := max(to-from+1, 0)
	if err := memory.TakeEach(count, 2*budget.PerKey); err != nil {
		return model.Source.Errorf(decl.Name.Span, "`%s` would have %s members: %v", decl.Name.Text, budget.Count(count), err)
	}
	set := machine.Sets[decl]
	set.First = int64(from)
	var key []byte
	for member := set.First; member <= int64(to); member++ {
		key = strconv.AppendInt(key[:0], member, 10)
		if len(set.Texts.Bytes) > math.MaxInt32 {
			return model.Source.Errorf(decl.Name.Span, "the members of `%s` pass the limit of 2 GiB of text", decl.Name.Text)
		}
		if set.Add(key); member&0xffff == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}
