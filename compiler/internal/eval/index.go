package eval

import (
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Index compiles the generators of a variable into a function that lists their
// passes in groups: a run for each member of the first generator. While
// sampling, it only counts them as terms. If each is not nil, it is compiled with the
// names in scope, and runs on every pass.
func (m *Machine) Index(variable *tree.Var, each func() func()) (groups *store.Groups, run func()) {
	generators := variable.Loop.Generators
	split := 1
	for namedKeys(generators[:split]) == nil {
		split++
	}
	headKeys, tailKeys := namedKeys(generators[:split]), namedKeys(generators[split:])
	head, tail := m.keys(headKeys), m.keys(tailKeys)
	groups = store.NewGroups(len(headKeys), len(tailKeys))
	p := &plan{Machine: m, generators: generators, filters: conjuncts(variable.Loop.Where)}
	p.body = func() func() {
		visit := func() {}
		if each != nil {
			visit = each()
		}
		return func() {
			if m.sample != nil {
				m.sample.terms += m.sample.weight
				return
			}
			groups.AddTail(tail())
			visit()
		}
	}
	p.around = func(level int, inner func()) func() {
		if level != split {
			return inner
		}
		return func() {
			if inner(); m.sample == nil {
				groups.AddRun(head(), groups.EndShape())
			}
		}
	}
	return groups, p.filtered(0)
}

// namedKeys returns the keys to which generators give names.
func namedKeys(generators []*tree.Generator) (keys []*tree.Expr) {
	for _, g := range generators {
		for _, item := range g.Items {
			if item.Name != "" {
				keys = append(keys, &tree.Expr{Op: tree.Local, Type: tree.Key, Slot: item.Slot})
			}
		}
	}
	return keys
}
