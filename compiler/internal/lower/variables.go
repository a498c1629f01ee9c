package lower

import (
	"fmt"
	"math"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/tree"
)

// family is a variable whose size is known.
type family struct {
	*tree.Var
	count int
	// bounds has one pair for all columns, or one for each.
	bounds [][2]float64
}

// variables sizes every family before it makes the columns of any.
func (l *lowering) variables() error {
	var families []*family
	total := 0
	for _, variable := range l.model.Vars {
		f := &family{Var: variable}
		if f.Loop != nil {
			if err := l.generate(f, total); err != nil {
				return err
			}
		}
		count := 1.0
		for _, domain := range f.Index {
			count *= float64(l.machine.DomainSize(domain))
		}
		if err := l.columnsFit(f, "", count, total); err != nil {
			return err
		}
		_ = l.budget.Take(count * l.rates.Column) // it fits
		f.count = int(count)
		families, total = append(families, f), total+f.count
	}
	l.builder.ReserveColumns(total)
	for _, f := range families {
		if f.Loop == nil {
			l.boundsOf(f)()
		}
		if l.machine.Err() != nil {
			return l.machine.Err()
		}
		first := l.builder.NumColumns()
		l.machine.FirstColumn[f.Var] = int32(first)
		if f.Binary {
			l.builder.AddColumns(f.count, 0, 1, true)
		}
		for _, bounds := range f.bounds {
			l.builder.AddColumns(f.count/len(f.bounds), bounds[0], bounds[1], false)
		}
		line, _ := l.model.Source.Position(f.Name.Span.From)
		l.builder.Names.Columns = append(l.builder.Names.Columns, lp.Family{Name: f.Name.Text, Line: line, First: first, Count: f.count, Keys: l.variableKeys(f)})
	}
	return nil
}

// columnsFit checks a family's count on top of the columns before it. The
// qualifier says how well the count is known.
func (l *lowering) columnsFit(f *family, qualifier string, count float64, before int) error {
	err := budget.CanNumber(count + float64(before))
	if err == nil {
		err = l.budget.Fits(count * l.rates.Column)
	}
	if err == nil {
		return nil
	}
	return l.model.Source.Errorf(f.Name.Span, "`%s` would have %s%s variables: %v", f.Name.Text, qualifier, budget.Count(count), err).
		Hintf("index it by a table of the combinations that matter, not by every pair of two sets")
}

// generate makes the index of a variable that has generators.
func (l *lowering) generate(f *family, before int) error {
	m := l.machine
	var each func() func()
	if !f.Binary {
		each = func() func() { return l.boundsOf(f) }
	}
	groups, run := m.Index(f.Var, each)
	if err := retryEstimate(func(sampling eval.Sampling) error {
		steps, count := m.Estimate(sampling, run)
		if err := l.columnsFit(f, "about ", count, before); err != nil || steps <= maxSteps {
			return err
		}
		return l.tooLarge(f.Name, "take about "+budget.Count(steps)+" steps", fmt.Errorf("the limit is %s", budget.Count(maxSteps)))
	}); err != nil {
		return err
	}
	m.Watch = func() error { // in case the estimate was low
		if err := l.columnsFit(f, "at least ", float64(groups.Len()), before); err != nil {
			return err
		}
		return l.ctx.Err()
	}
	if run(); m.Err() != nil {
		return m.Err()
	}
	if err := m.Watch(); err != nil {
		return err
	}
	m.Watch = l.ctx.Err
	table := store.NewTable(f.Index[0].Table, m.Sets, m.Team)
	m.Tables[table.Decl] = table
	groups.Fill(table, func() bool { return l.ctx.Err() != nil })
	return l.ctx.Err()
}

// boundsOf compiles a function that adds the current bounds of a continuous variable to its family.
func (l *lowering) boundsOf(f *family) func() {
	if f.Binary {
		return func() {}
	}
	m := l.machine
	low, high, fault := m.Number(f.Lower), m.Number(f.Upper), m.Faults(f.Name.Span)
	return func() {
		lower, upper := low(), high()
		if !(lower <= upper) || lower >= build.MaxMagnitude || upper <= -build.MaxMagnitude {
			m.Fail(func() error {
				return fault("`%s` has the bounds [%v, %v], between which there is no value", f.Name.Text, lower, upper)
			})
		}
		f.bounds = append(f.bounds, [2]float64{unbounded(lower), unbounded(upper)})
	}
}

// unbounded makes a huge bound infinite, as solver files do.
func unbounded(bound float64) float64 {
	if math.Abs(bound) >= build.MaxMagnitude {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}

func (l *lowering) variableKeys(f *family) (keys []lp.KeyColumn) {
	stride := f.count
	for _, domain := range f.Index {
		size := max(l.machine.DomainSize(domain), 1)
		stride = max(stride/size, 1)
		for k, set := range domain.KeySets() {
			column := lp.KeyColumn{Label: set.Name.Text, Texts: l.machine.Sets[set].Texts}
			if domain.Table != nil {
				column.Label, column.IDs = domain.Table.Keys[k].Name.Text, l.machine.Tables[domain.Table].Keys[k]
			}
			if f.Loop == nil { // else the table was made to fit
				column.IDs = spread(column.IDs, f.count, size, stride)
			}
			keys = append(keys, column)
		}
	}
	return keys
}

// spread returns count ids: each of size members stride times over, and then
// again from the first. Without a list, a member's id is its position.
func spread(members []int32, count, size, stride int) []int32 {
	if members != nil && count == size {
		return members[:count:count]
	}
	ids := make([]int32, count)
	for from, member := 0, 0; from < count; from += stride {
		id := int32(member)
		if members != nil {
			id = members[member]
		}
		for j := range stride {
			ids[from+j] = id
		}
		if member++; member == size {
			member = 0
		}
	}
	return ids
}
