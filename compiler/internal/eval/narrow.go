package eval

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// A narrowing lists, in order, a superset of the members of a generator that
// can matter. The filter is still tested on each, so a narrowing changes only
// the cost: `sum(s in Subset where (s, e) in member)` takes the time of its
// output and not that of Subset.
type narrowing func() members

// narrower finds narrowings for one generator.
type narrower struct {
	*plan
	level int
	g     *tree.Generator
	all   members
}

// narrowing returns nil when nothing narrows the generator.
func (p *plan) narrowing(level int, all members) narrowing {
	n := &narrower{plan: p, level: level, g: p.generators[level], all: all}
	needs := slices.Clone(p.filters)
	for _, later := range p.generators[level+1:] { // a later join yields nothing unless its row exists
		needs = append(needs, &tree.Expr{Op: tree.In, Domain: later.Domain, Args: matchesOf(later)})
	}
	for term := p.term; term != nil && term.Op == tree.Multiply; term = term.Args[1] {
		needs = append(needs, p.sparseFactors(term.Args[0])...)
	}
	return n.narrowest(needs)
}

// sparseFactors returns a test for each factor that is 0 without its table's row.
func (p *plan) sparseFactors(e *tree.Expr) []*tree.Expr {
	switch {
	case e.Op == tree.Multiply:
		return append(p.sparseFactors(e.Args[0]), p.sparseFactors(e.Args[1])...)
	case e.Op == tree.Lookup && e.Column.Default != nil && p.Defaults[e.Column] == 0:
		return []*tree.Expr{{Op: tree.In, Domain: e.Domain, Args: e.Args}}
	}
	return nil
}

func (n *narrower) from(e *tree.Expr) narrowing {
	switch e.Op {
	case tree.And:
		return n.narrowest(e.Args)
	case tree.Or:
		return n.union(e.Args)
	case tree.In:
		return n.joined(e)
	case tree.Equal:
		return n.equal(e)
	case tree.Less, tree.LessEqual, tree.Greater, tree.GreaterEqual:
		return n.window(e)
	default:
		return nil
	}
}

// narrowest serves conditions that must all hold.
func (n *narrower) narrowest(conditions []*tree.Expr) narrowing {
	options := slices.DeleteFunc(compileAll(conditions, n.from), func(option narrowing) bool { return option == nil })
	if len(options) == 0 {
		return nil
	}
	return func() members {
		span, best := n.all, n.all
		for _, option := range options {
			if found := option(); found.list == nil {
				span = members{from: max(span.from, found.from), to: min(span.to, found.to)}
			} else if found.count() < best.count() {
				best = found
			}
		}
		if span.count() < best.count() {
			return span
		}
		return best
	}
}

// union serves conditions of which one must hold.
func (n *narrower) union(conditions []*tree.Expr) narrowing {
	options := compileAll(conditions, n.from)
	if slices.ContainsFunc(options, func(option narrowing) bool { return option == nil }) {
		return nil
	}
	var list []store.Arc
	return func() members {
		list = list[:0]
		for _, option := range options {
			found := option()
			if found.count() == n.all.count() {
				return n.all
			}
			for i := range found.count() {
				list = append(list, found.at(i))
			}
		}
		return sorted(&list)
	}
}

func sorted(list *[]store.Arc) members {
	slices.Sort(*list)
	*list = slices.Compact(*list)
	return listed(*list)
}

// outer reports whether e is known before the generator runs.
func (n *narrower) outer(e *tree.Expr) bool { return e != nil && n.depth(e) <= n.level }

// itemOf returns which of the generator's keys e is, or −1.
func (n *narrower) itemOf(e *tree.Expr) int {
	return slices.IndexFunc(n.g.Items, func(item tree.Item) bool { return e != nil && e.Op == tree.Local && e.Slot == item.Slot })
}

// joined serves `(..., v, ...) in table`, through the table's index on the keys
// that are already known.
func (n *narrower) joined(e *tree.Expr) narrowing {
	position := slices.IndexFunc(e.Args, func(arg *tree.Expr) bool { return n.itemOf(arg) >= 0 })
	if e.Domain.Table == nil || position < 0 {
		return nil
	}
	known := make([]*tree.Expr, len(e.Args))
	for k, arg := range e.Args {
		if n.outer(arg) {
			known[k] = arg
		}
	}
	table, item, lookUp := n.Tables[e.Domain.Table], n.itemOf(e.Args[position]), n.matching(e.Domain, known)
	eitherEnd := table.Decl.Undirected && position < 2 && known[1-position] == nil
	var list []store.Arc
	project := func(rows members) members {
		list = list[:0]
		previous := int32(-1)
		for i := range rows.count() {
			if id := table.Key(rows.at(i), position); id != previous { // a sorted table has each many times over
				list, previous = n.appendHaving(list, item, id), id
			}
			if eitherEnd {
				list = n.appendHaving(list, item, table.Key(rows.at(i), 1-position))
			}
		}
		return sorted(&list)
	}
	if lookUp == nil {
		return fromSecondUse(n.all, func() narrowing {
			constant := project(members{to: int32(table.Len())})
			return func() members { return constant }
		})
	}
	var arcs []store.Arc
	find := func() { arcs = lookUp() }
	return func() members {
		if !n.probe(find) || len(arcs) > int(n.all.count()) {
			return n.all
		}
		return project(listed(arcs))
	}
}

// appendHaving appends the generator's members whose key number item is id.
func (n *narrower) appendHaving(list []store.Arc, item int, id int32) []store.Arc {
	if n.g.Domain.Set != nil {
		return append(list, store.ArcOf(id))
	}
	for _, arc := range n.Tables[n.g.Domain.Table].Index(1 << item).Find([]int32{id}) {
		if arc == store.ArcOf(arc.Row()) {
			list = append(list, arc)
		}
	}
	return list
}

// fromSecondUse puts off an index that takes a whole pass to build: a loop
// that runs only once is as well off without it.
func fromSecondUse(all members, build func() narrowing) narrowing {
	var built narrowing
	uses := 0
	return func() members {
		if uses++; uses == 1 {
			return all
		}
		if built == nil {
			built = build()
		}
		return built()
	}
}

// window serves a range's member compared with a known number.
func (n *narrower) window(e *tree.Expr) narrowing {
	own, other, below := e.Args[0], e.Args[1], e.Op == tree.Less || e.Op == tree.LessEqual
	if n.outer(own) {
		own, other, below = other, own, !below
	}
	if n.g.Domain.Set == nil || own.Op != tree.ToNumber || n.itemOf(own.Args[0]) < 0 || !n.outer(other) {
		return nil
	}
	limit, first := n.Number(other), float64(n.Sets[n.g.Domain.Set].First)
	var id float64
	find := func() { id = math.Floor(limit() - first) }
	return func() members {
		if !n.probe(find) || math.IsNaN(id) {
			return n.all
		}
		if below {
			return members{to: int32(min(max(id+1, 0), float64(n.all.to)))}
		}
		return members{from: int32(min(max(id, 0), float64(n.all.to))), to: n.all.to}
	}
}
