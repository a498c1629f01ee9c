package eval

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Most of a large problem comes from sums such as `sum((s, a) in bid) bid[s, a].price * x[s, a]`, or from many short rows.
// Their innermost loop is vectorised: each part is worked out for a batch of members before the next part. That saves
// the calls for each member, and lets their cache misses overlap. A batch with a fault is left to the plain loop.

const (
	// batchSize is the most members in a batch. Its few vectors stay in the first-level cache.
	batchSize = 256
	// Fewer members than leastBatch take fewer calls in the plain loop.
	leastBatch = 3
)

// batchScratch is the storage of a batch. A machine needs only one, as no batch begins within another.
type batchScratch struct {
	arcs               [batchSize]store.Arc
	columns, positions [batchSize]int32
	coefficients       [batchSize]float64
	factors            [][]float64 // by how deep a product lies in the right sides of others
	rows               RowBatch
}

// vector works out an expression for each member of a batch. It reports false if one of them has a fault.
type vector[Value any] func(arcs []store.Arc, values []Value) bool

// batcher compiles vectors over the members of a generator, which is not in scope. Its methods return nil for what they cannot do.
type batcher struct {
	*Machine
	g     *tree.Generator
	depth int // of products
}

// sum compiles a function that sends a term to the sink for each member of a batch, or reports that it has sent nothing.
func (b batcher) sum(term *tree.Expr, scale *float64, sink Sink) func(arcs []store.Arc) bool {
	fill, columns, coefficients := b.term(term), &b.batch.columns, &b.batch.coefficients
	if fill == nil {
		return nil
	}
	return func(arcs []store.Arc) bool {
		if *scale == 0 || !fill(arcs, *scale) {
			return false
		}
		kept := 0
		for i, coefficient := range coefficients[:len(arcs)] {
			columns[kept], coefficients[kept] = columns[i], coefficient
			if coefficient != 0 {
				kept++
			}
		}
		sink.Batch(columns[:kept], coefficients[:kept])
		return true
	}
}

// term compiles a variable, with or without a factor. The result leaves its columns and its
// scaled coefficients in the scratch, and reports false if one of them has a fault.
func (b batcher) term(term *tree.Expr) func(arcs []store.Arc, scale float64) bool {
	factor := &tree.Expr{Op: tree.Literal, Type: tree.Number, Number: 1}
	if term.Op == tree.Multiply {
		factor, term = term.Args[0], term.Args[1]
	}
	if term.Op != tree.Variable {
		return nil
	}
	factorsOf, columnsOf := b.number(factor), b.column(term)
	if factorsOf == nil || columnsOf == nil {
		return nil
	}
	return func(arcs []store.Arc, scale float64) bool {
		coefficients := b.batch.coefficients[:len(arcs)]
		if !factorsOf(arcs, coefficients) || !columnsOf(arcs, b.batch.columns[:len(arcs)]) {
			return false
		}
		for i := range coefficients {
			coefficients[i] *= scale
			if !(math.Abs(coefficients[i]) < build.MaxMagnitude) {
				return false
			}
		}
		return true
	}
}

// constant makes a vector of an expression that is the same for all members.
func constant[Value any](m *Machine, e *tree.Expr, value func() Value) vector[Value] {
	var result Value
	evaluate, isFallible := func() { result = value() }, mayFail(e)
	return func(_ []store.Arc, values []Value) bool {
		if !isFallible {
			result = value()
		} else if !m.probe(evaluate) {
			return false
		}
		for i := range values {
			values[i] = result
		}
		return true
	}
}

func (b batcher) number(e *tree.Expr) vector[float64] {
	switch {
	case !usesGenerator(e, b.g):
		return constant(b.Machine, e, b.Number(e))
	case e.Op == tree.Lookup:
		return b.lookup(e)
	case e.Op == tree.Multiply:
		return b.product(e)
	}
	return nil
}

func (b batcher) product(e *tree.Expr) vector[float64] {
	if b.depth == len(b.batch.factors) {
		b.batch.factors = append(b.batch.factors, make([]float64, batchSize))
	}
	left, factors := b.number(e.Args[0]), b.batch.factors[b.depth]
	b.depth++
	right := b.number(e.Args[1])
	if left == nil || right == nil {
		return nil
	}
	return func(arcs []store.Arc, values []float64) bool {
		if !left(arcs, values) || !right(arcs, factors[:len(arcs)]) {
			return false
		}
		for i := range values {
			values[i] *= factors[i]
		}
		return true
	}
}

func (b batcher) lookup(e *tree.Expr) vector[float64] {
	rowsOf := b.member(e.Domain, e.Args)
	if rowsOf == nil {
		return nil
	}
	rows, cells, fallback := &b.batch.positions, *b.Tables[e.Domain.Table].Values[e.Column], b.Defaults[e.Column]
	return func(arcs []store.Arc, values []float64) bool {
		if !rowsOf(arcs, rows[:len(arcs)]) {
			return false
		}
		for i, row := range rows[:len(arcs)] {
			switch {
			case row >= 0:
				values[i] = cells[row]
			case e.Column.Default != nil:
				values[i] = fallback
			default:
				return false
			}
		}
		return true
	}
}

// column is the vector of a variable's columns.
func (b batcher) column(e *tree.Expr) vector[int32] {
	var axes []vector[int32]
	var sizes []int32
	args := e.Args
	for _, domain := range e.Var.Index {
		keys := len(domain.KeySets())
		axes, sizes, args = append(axes, b.member(domain, args[:keys])), append(sizes, int32(b.DomainSize(domain))), args[keys:]
	}
	if slices.ContainsFunc(axes, func(axis vector[int32]) bool { return axis == nil }) {
		return nil
	}
	first, positions := b.FirstColumn[e.Var], &b.batch.positions
	return func(arcs []store.Arc, columns []int32) bool {
		clear(columns)
		for a, axis := range axes {
			if !axis(arcs, positions[:len(arcs)]) {
				return false
			}
			for i, member := range positions[:len(arcs)] {
				if member < 0 {
					return false
				}
				columns[i] = columns[i]*sizes[a] + member
			}
		}
		for i := range columns {
			columns[i] += first
		}
		return true
	}
}

// member is the vector of [Machine.member].
func (b batcher) member(domain tree.Domain, args []*tree.Expr) vector[int32] {
	all := &tree.Expr{Op: tree.In, Domain: domain, Args: args}
	switch {
	case isAt(b.g, domain, args):
		return func(arcs []store.Arc, rows []int32) bool {
			for i, arc := range arcs {
				rows[i] = arc.Row()
			}
			return true
		}
	case !usesGenerator(all, b.g):
		return constant(b.Machine, all, b.Machine.member(domain, args))
	case len(args) > 1 || b.groupsOf(domain) != nil:
		return nil
	}
	ids := b.key(args[0])
	if ids == nil || domain.Set != nil {
		return ids
	}
	table := b.Tables[domain.Table]
	return func(arcs []store.Arc, rows []int32) bool {
		ids(arcs, rows)
		for i, id := range rows {
			rows[i] = table.RowOf(id)
		}
		return true
	}
}

// key is the vector of a name that the generator binds. It has no faults.
func (b batcher) key(e *tree.Expr) vector[int32] {
	k := slices.IndexFunc(b.g.Items, func(item tree.Item) bool { return e.Op == tree.Local && e.Slot == item.Slot })
	if k < 0 {
		return nil
	}
	table := b.Tables[b.g.Domain.Table]
	return func(arcs []store.Arc, ids []int32) bool {
		for i, arc := range arcs {
			if table == nil {
				ids[i] = arc.Row()
			} else {
				ids[i] = table.Key(arc, k)
			}
		}
		return true
	}
}
