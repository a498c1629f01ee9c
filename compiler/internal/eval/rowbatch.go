package eval

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// RowBatch is the rows that a constraint such as `x[u] + x[v] >= 1` has for a batch of members, each as left − right.
type RowBatch struct {
	build.ShortRows
	batcher batcher
	arcs    []store.Arc
}

// AppendKeys appends the id that a name has in each of some rows.
func (r *RowBatch) AppendKeys(ids []int32, name Binding, rows []int32) []int32 {
	b := r.batcher
	k := slices.IndexFunc(b.g.Items, func(item tree.Item) bool { return &b.slots[item.Slot] == name.ID })
	table := b.Tables[b.g.Domain.Table]
	for _, row := range rows {
		switch {
		case k < 0:
			ids = append(ids, *name.ID)
		case table == nil:
			ids = append(ids, r.arcs[row].Row())
		default:
			ids = append(ids, table.Key(r.arcs[row], k))
		}
	}
	return ids
}

// RowLoop compiles the loop of a constraint around a body, which is compiled with its names in scope. The window may be nil.
// Rows with a few terms and no sum are offered in batches to take. The body runs only for those that take refuses.
func (m *Machine) RowLoop(c *tree.Constraint, window *Window, body func() func(), take func(*RowBatch) bool) func() {
	p := m.planOf(c.Loop, body)
	p.window = window
	p.batched = func(last *tree.Generator) func([]store.Arc) bool {
		return batcher{Machine: m, g: last}.rows(c, take)
	}
	return p.filtered(0)
}

// signed is a part of an expression that is added or subtracted.
type signed struct {
	*tree.Expr
	sign float64
}

func summands(e *tree.Expr, sign float64) (all []signed) {
	switch {
	case e.Type == tree.Linear && e.Op == tree.Negate:
		return summands(e.Args[0], -sign)
	case e.Type == tree.Linear && e.Op == tree.Add:
		for _, arg := range e.Args {
			all = append(all, summands(arg, sign)...)
		}
		return all
	}
	return []signed{{e, sign}}
}

func (b batcher) rows(c *tree.Constraint, take func(*RowBatch) bool) func(arcs []store.Arc) bool {
	var steps []func(arcs []store.Arc) bool
	width := 0
	for _, part := range append(summands(c.Left, 1), summands(c.Right, -1)...) {
		var step func(arcs []store.Arc) bool
		if part.Type == tree.Number {
			step = b.rowConstants(part)
		} else {
			step = b.rowTerms(part, width)
			width++
		}
		if step == nil || width > build.MaxShortRow {
			return nil
		}
		steps = append(steps, step)
	}
	rows := &b.batch.rows
	return func(arcs []store.Arc) bool {
		rows.batcher, rows.arcs = b, arcs
		rows.Reset(len(arcs), width)
		for _, step := range steps {
			if !step(arcs) {
				return false
			}
		}
		return take(rows)
	}
}

// rowConstants compiles the step that adds a number to each row.
func (b batcher) rowConstants(part signed) func(arcs []store.Arc) bool {
	valuesOf, rows := b.number(part.Expr), &b.batch.rows
	if valuesOf == nil {
		return nil
	}
	return func(arcs []store.Arc) bool {
		values := b.batch.coefficients[:len(arcs)]
		if !valuesOf(arcs, values) {
			return false
		}
		for i, value := range values {
			rows.Constants[i] = build.Sum(rows.Constants[i], part.sign*value)
		}
		return true
	}
}

// rowTerms compiles the step that sets the term at a position of each row.
func (b batcher) rowTerms(part signed, position int) func(arcs []store.Arc) bool {
	fill, rows := b.term(part.Expr), &b.batch.rows
	if fill == nil {
		return nil
	}
	return func(arcs []store.Arc) bool {
		if !fill(arcs, part.sign) {
			return false
		}
		rows.SetTerms(position, b.batch.columns[:len(arcs)], b.batch.coefficients[:len(arcs)])
		return true
	}
}
