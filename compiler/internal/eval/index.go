package eval

import (
	"slices"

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
	p := m.planOf(variable.Loop, func() func() {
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
	})
	p.around = func(level int, inner func()) func() {
		if level != split {
			return inner
		}
		shapes := p.shapeMemo(split)
		list := func(shape *int32) bool {
			inner()
			*shape = groups.EndShape()
			return true
		}
		return func() {
			shape, before := int32(0), groups.Len()
			switch {
			case m.sample != nil:
				inner()
				return
			case each != nil || tailKeys == nil:
				list(&shape)
			default:
				shape, _ = shapes.get(list)
			}
			groups.AddRun(head(), shape)
			m.tick(groups.Len() - before)
		}
	}
	return groups, p.filtered(0)
}

// shapeMemo returns a memo for what the generators from split on list. A join
// such as `(u, a) in x` depends on u only through the shape of its run, so edges
// whose ends have the same labels list their pairs once.
func (p *plan) shapeMemo(split int) *memo[int32] {
	shapes := &memo[int32]{}
	uses := slices.DeleteFunc(slices.Clone(p.filters), func(filter *tree.Expr) bool { return p.depth(filter) <= split && !mayFail(filter) })
	for _, g := range p.generators[split:] {
		matches := matchesOf(g)
		if groups := p.groupsOf(g.Domain); groups != nil && !slices.ContainsFunc(matches[:groups.HeadKeys()], func(key *tree.Expr) bool {
			return key == nil || key.Op != tree.Local || p.depth(key) > split
		}) {
			head := p.keys(matches[:groups.HeadKeys()])
			shapes.inputs, matches = append(shapes.inputs, func() int32 { return groups.ShapeOf(head()) }), matches[groups.HeadKeys():]
		}
		uses = append(uses, matches...)
	}
	shapes.dependOn(p.Machine, p.generators[:split], uses...)
	return shapes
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
