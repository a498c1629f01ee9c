package eval

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// members is what one run of a generator goes through: the list if there is
// one, and otherwise the ids or rows from up to to. A set's id is kept as an arc too.
type members struct {
	from, to int32
	list     []store.Arc
}

func listed(list []store.Arc) members { return members{to: int32(len(list)), list: list} }

func (s members) count() int32 { return max(s.to-s.from, 0) }

func (s members) at(i int32) store.Arc {
	if s.list != nil {
		return s.list[i]
	}
	return store.ArcOf(s.from + i)
}

// slice returns the members from one position up to another.
func (s members) slice(from, to int32) members {
	if s.list != nil {
		return listed(s.list[from:to])
	}
	return members{from: s.from + from, to: s.from + to}
}

// arcs returns the members as a list. It may write them to a buffer, which must have room for them.
func (s members) arcs(buffer []store.Arc) []store.Arc {
	if s.list != nil {
		return s.list
	}
	buffer = buffer[:s.count()]
	for i := range buffer {
		buffer[i] = store.ArcOf(s.from + int32(i))
	}
	return buffer
}

// plan compiles generators and their filter around a body, which is compiled with their names in scope.
//
// The generators keep their order, and so does the output. Each part of the
// filter is tested as soon as its names are bound.
type plan struct {
	*Machine
	generators []*tree.Generator
	filters    []*tree.Expr
	body       func() func()

	// The rest may be nil.
	term   *tree.Expr // what a sum adds up
	window *Window    // for the first generator
	// around may wrap what runs once `level` generators are bound and their filters hold.
	around func(level int, inner func()) func()
	// batched compiles the body for batches of the last generator's members, or returns nil.
	// What it compiles reports false if it has left a batch alone.
	batched func(last *tree.Generator) func(arcs []store.Arc) bool
}

func (m *Machine) planOf(loop *tree.Loop, body func() func()) *plan {
	return &plan{Machine: m, generators: loop.Generators, filters: conjuncts(loop.Where), body: body}
}

func conjuncts(e *tree.Expr) (all []*tree.Expr) {
	switch {
	case e == nil:
	case e.Op == tree.And:
		for _, arg := range e.Args {
			all = append(all, conjuncts(arg)...)
		}
	default:
		all = append(all, e)
	}
	return all
}

// depth returns how many of the generators must have run before e is known.
func (p *plan) depth(e *tree.Expr) int {
	for level := len(p.generators); level > 0; level-- {
		if usesGenerator(e, p.generators[level-1]) {
			return level
		}
	}
	return 0
}

func usesGenerator(e *tree.Expr, g *tree.Generator) bool {
	return slices.ContainsFunc(g.Items, func(item tree.Item) bool { return usesSlot(e, item.Slot) })
}

// filtered compiles what runs once the first `level` generators are bound.
func (p *plan) filtered(level int) func() {
	last := level == len(p.generators)
	var tests []func() bool
	for _, filter := range p.filters {
		// A part that can fail may rely on one before it as a guard. Early, it
		// only prunes; it is tested for real in its own turn.
		switch due, fallible := p.depth(filter) == level, mayFail(filter); {
		case last && (due || fallible), due && !fallible:
			tests = append(tests, p.condition(filter))
		case due:
			test, holds := p.condition(filter), false
			evaluate := func() { holds = test() }
			tests = append(tests, func() bool { return !p.probe(evaluate) || holds })
		}
	}
	var next func()
	if last {
		next = p.body()
	} else {
		next = p.generator(level)
	}
	if p.around != nil {
		next = p.around(level, next)
	}
	if tests == nil {
		return next
	}
	return func() {
		for _, test := range tests {
			if !test() {
				return
			}
		}
		next()
	}
}

func (p *plan) generator(level int) func() {
	m, g := p.Machine, p.generators[level]
	choose := p.chooser(level)
	if level == 0 {
		choose = p.window.narrow(choose)
	}
	bind, table := m.binder(g), m.Tables[g.Domain.Table]
	batched := p.batchedBody(level)
	m.scope = append(m.scope, g)
	next := p.filtered(level + 1)
	m.scope = m.scope[:len(m.scope)-1]
	cells := m.cellsRead[g]
	delete(m.cellsRead, g)
	return func() {
		chosen := choose()
		if m.sample != nil {
			m.sample.over(chosen, bind, next)
			return
		}
		for from := int32(0); from < chosen.count() && m.err == nil; from += batchSize {
			batch := chosen.slice(from, min(from+batchSize, chosen.count()))
			isDone := false
			if batched != nil && batch.count() >= leastBatch {
				isDone = batched(batch)
			}
			if isDone {
				m.tick(int(batch.count()))
				continue
			}
			if table != nil && batch.list != nil {
				table.Warm(batch.list, cells)
			}
			for i := int32(0); i < batch.count() && m.err == nil; i++ {
				m.tick(1)
				if bind(batch.at(i)) {
					next()
				}
			}
		}
	}
}

// batchedBody compiles the last generator's filter and the body for batches, or returns nil if they cannot take them.
func (p *plan) batchedBody(level int) func(batch members) bool {
	g := p.generators[level]
	if p.batched == nil || level < len(p.generators)-1 || repeats(g) || slices.ContainsFunc(p.filters, mayFail) {
		return nil
	}
	body := p.batched(g)
	if body == nil {
		return nil
	}
	selected := p.selection(level)
	return func(batch members) bool {
		arcs := selected(batch)
		return len(arcs) == 0 || body(arcs)
	}
}

// selection compiles a function that lists the members of a batch that pass the filters which their generator completes.
func (p *plan) selection(level int) func(batch members) []store.Arc {
	m, g := p.Machine, p.generators[level]
	filters := slices.DeleteFunc(slices.Clone(p.filters), func(filter *tree.Expr) bool { return p.depth(filter) <= level })
	if len(filters) == 0 {
		return func(batch members) []store.Arc { return batch.arcs(m.batch.arcs[:]) }
	}
	m.scope = append(m.scope, g)
	holds := m.condition(filters[0])
	if len(filters) > 1 {
		holds = m.condition(&tree.Expr{Op: tree.And, Args: filters})
	}
	m.scope = m.scope[:len(m.scope)-1]
	bind, table := m.binder(g), m.Tables[g.Domain.Table]
	return func(batch members) []store.Arc {
		if table != nil && batch.list != nil {
			table.Warm(batch.list, nil)
		}
		arcs := m.batch.arcs[:0]
		for i := range batch.count() {
			bind(batch.at(i))
			if holds() {
				arcs = append(arcs, batch.at(i))
			}
		}
		return arcs
	}
}

// binder returns the function that gives a generator's names one member's
// keys. It reports whether the member fits the pattern.
func (m *Machine) binder(g *tree.Generator) func(store.Arc) bool {
	if g.Domain.Set != nil {
		slot := &m.slots[g.Items[0].Slot]
		return func(member store.Arc) bool {
			*slot = member.Row()
			return true
		}
	}
	table := m.Tables[g.Domain.Table]
	if !repeats(g) {
		row, slots := &m.slots[g.Row], make([]*int32, len(g.Items))
		for k, item := range g.Items {
			slots[k] = &m.slots[item.Slot]
		}
		return func(arc store.Arc) bool {
			at := arc.Row()
			*row = at
			for k, column := range table.Keys {
				*slots[k] = column[at]
			}
			if arc != store.ArcOf(at) { // it is reversed
				*slots[0], *slots[1] = *slots[1], *slots[0]
			}
			return true
		}
	}
	return func(arc store.Arc) bool {
		m.slots[g.Row] = arc.Row()
		for k := range g.Items {
			item, id := &g.Items[k], table.Key(arc, k)
			if m.slots[item.Slot] = id; item.Repeats >= 0 && m.slots[g.Items[item.Repeats].Slot] != id {
				return false
			}
		}
		return true
	}
}

// repeats reports whether a pattern has a name twice, as (v, v) does.
func repeats(g *tree.Generator) bool {
	return slices.ContainsFunc(g.Items, func(item tree.Item) bool { return item.Repeats >= 0 })
}

// chooser compiles the members that a generator must look at: those its
// pattern joins to, or else those that could pass the filter.
func (p *plan) chooser(level int) func() members {
	g := p.generators[level]
	matches := matchesOf(g)
	if !slices.Contains(matches, nil) {
		member := p.member(g.Domain, matches)
		return func() members {
			if at := member(); at >= 0 {
				return members{from: at, to: at + 1}
			}
			return members{}
		}
	}
	if arcs := p.matching(g.Domain, matches); arcs != nil {
		return func() members { return listed(arcs()) }
	}
	all := members{to: int32(p.DomainSize(g.Domain))}
	if narrow := p.narrowing(level, all); narrow != nil {
		return narrow
	}
	return func() members { return all }
}

func matchesOf(g *tree.Generator) []*tree.Expr {
	matches := make([]*tree.Expr, len(g.Items))
	for k, item := range g.Items {
		matches[k] = item.Match
	}
	return matches
}

// over runs next for one random member from each of a few equal strata.
func (s *sample) over(chosen members, bind func(store.Arc) bool, next func()) {
	count, weight, draws := float64(chosen.count()), s.weight, s.draws
	strata := math.Sqrt(draws)
	if s.broad {
		strata *= math.Sqrt(strata)
	}
	strata = min(count, math.Floor(strata))
	s.steps += weight * count
	for stratum := range int(strata) {
		s.weight, s.draws = weight*count/strata, draws/strata
		if bind(chosen.at(int32(min((float64(stratum)+s.random.Float64())*count/strata, count-1)))) {
			next()
		}
	}
	s.weight, s.draws = weight, draws
}
