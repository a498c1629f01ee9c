package eval

import (
	"cmp"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// equal serves f(member) == known, as in `item[i].group == g` or `u == w`, by
// sorting the members on f once.
func (n *narrower) equal(e *tree.Expr) narrowing {
	own, other := e.Args[0], e.Args[1]
	if n.outer(own) {
		own, other = other, own
	}
	usesOuter := slices.ContainsFunc(n.scope, func(g *tree.Generator) bool { return usesGenerator(own, g) })
	if n.depth(own) != n.level+1 || usesOuter || !n.outer(other) {
		return nil
	}
	words := store.NewSet()
	wanted := n.code(other, words.Find)
	n.scope = append(n.scope, n.g)
	code := n.code(own, words.Intern)
	n.scope = n.scope[:len(n.scope)-1]
	return fromSecondUse(n.all, func() narrowing {
		index := n.sortMembers(code)
		var value float64
		var list []store.Arc
		find := func() { value = wanted() }
		return func() members {
			if !n.probe(find) {
				return n.all
			}
			list = append(list[:0], index.unknown...)
			at, _ := slices.BinarySearchFunc(index.entries, value, func(e entry, value float64) int { return cmp.Compare(e.code, value) })
			for ; at < len(index.entries) && cmp.Compare(index.entries[at].code, value) == 0; at++ {
				list = append(list, index.entries[at].member)
			}
			return sorted(&list)
		}
	})
}

// code compiles a number that is equal just when the values are.
func (m *Machine) code(e *tree.Expr, idOf func([]byte) int32) func() float64 {
	switch e.Type {
	case tree.Key:
		key := m.key(e)
		return func() float64 { return float64(key()) }
	case tree.Text:
		text := m.text(e)
		return func() float64 { return float64(idOf(text())) }
	default:
		return m.Number(e)
	}
}

type entry struct {
	code   float64
	member store.Arc
}

type sortedMembers struct {
	entries []entry
	unknown []store.Arc // f fails on these, so the filter itself must decide
}

func (n *narrower) sortMembers(code func() float64) (index sortedMembers) {
	sampling := n.sample
	n.sample = nil // the index outlives an estimate, so it must be exact
	defer func() { n.sample = sampling }()
	bind := n.binder(n.g)
	var value float64
	evaluate := func() { value = code() }
	for i := range n.all.count() {
		switch member := n.all.at(i); {
		case !bind(member):
		case n.probe(evaluate):
			index.entries = append(index.entries, entry{value, member})
		default:
			index.unknown = append(index.unknown, member)
		}
	}
	slices.SortFunc(index.entries, func(a, b entry) int { return cmp.Compare(a.code, b.code) })
	return index
}
