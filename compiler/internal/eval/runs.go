package eval

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// runSum compiles a sum that picks members of one run of a variable, such as
// `sum((u, v, a, b) in y) cost[a, b].c * y[u, v, a, b]` with u and v bound. The
// join gives the columns themselves, and runs of one shape share their
// coefficients, so no name is bound. Every other sum, and every run with a
// fault to report, is left to general.
func (m *Machine) runSum(e *tree.Expr, sink Sink, general func(scale float64)) func(scale float64) {
	g, term := e.Loop.Generators[0], e.Args[0]
	var factor *tree.Expr
	if term.Op == tree.Multiply {
		factor, term = term.Args[0], term.Args[1]
	}
	mask, given := givenKeys(matchesOf(g))
	groups := m.groupsOf(g.Domain)
	if groups == nil || !groups.Serves(mask) || len(e.Loop.Generators) > 1 || e.Loop.Where != nil ||
		term.Op != tree.Variable || term.Var.Loop == nil || !isAt(g, term.Var.Index[0], term.Args) || repeats(g) {
		return general
	}
	keys, find, first := m.keys(given), groups.Runs(mask), m.FirstColumn[term.Var]
	var run store.Run
	factors := func() ([]float64, bool) { return nil, true }
	if factor != nil {
		factors = m.runFactors(g, factor, &run)
	}
	return func(scale float64) {
		run = find(keys())
		if !(math.Abs(scale) < build.MaxMagnitude) || factor != nil && m.sample != nil {
			general(scale)
			return
		}
		if m.sample != nil {
			if m.sample.steps += m.sample.weight * float64(len(run.Tails)); sink.Stored {
				m.sample.terms += m.sample.weight * float64(len(run.Tails))
			}
			return
		}
		values, ok := factors()
		if !ok || slices.ContainsFunc(values, func(value float64) bool { return !(math.Abs(scale*value) < build.MaxMagnitude) }) {
			general(scale)
			return
		}
		sink.Terms(first+run.First, run.Tails, scale, values)
		m.tick(len(run.Tails))
	}
}

// runFactors compiles the values of a factor for the members of the current
// run. It gives false if one has a fault.
func (m *Machine) runFactors(g *tree.Generator, factor *tree.Expr, run *store.Run) func() ([]float64, bool) {
	// The shape and the keys that pick among its tails decide the keys that g binds.
	known := &memo[[]float64]{inputs: []func() int32{func() int32 { return run.Shape }}}
	picks := matchesOf(g)[m.groupsOf(g.Domain).HeadKeys():]
	known.dependOn(m, m.scope, append(picks, factor)...)
	bind := m.binder(g)
	m.scope = append(m.scope, g)
	value := m.Number(factor)
	m.scope = m.scope[:len(m.scope)-1]
	compute := func(values *[]float64) bool {
		*values = (*values)[:0]
		return m.probe(func() {
			for _, tail := range run.Tails {
				bind(store.ArcOf(tail.Row() + run.First))
				*values = append(*values, value())
			}
		})
	}
	return func() ([]float64, bool) { return known.get(compute) }
}

// groupsOf returns the runs of a domain, or nil if it is not kept in runs.
func (m *Machine) groupsOf(domain tree.Domain) *store.Groups {
	if domain.Table == nil {
		return nil
	}
	return m.Tables[domain.Table].Groups()
}
