package eval

import (
	"cmp"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// condition compiles an expression of type Condition.
func (m *Machine) condition(e *tree.Expr) func() bool {
	switch e.Op {
	case tree.And, tree.Or:
		parts, decisive := compileAll(e.Args, m.condition), e.Op == tree.Or
		return func() bool {
			for _, part := range parts {
				if part() == decisive {
					return decisive
				}
			}
			return !decisive
		}
	case tree.Not:
		arg := m.condition(e.Args[0])
		return func() bool { return !arg() }
	case tree.In:
		return m.contains(e)
	default:
		if same := m.sameNames(e); same != nil {
			return same
		}
		order := m.order(e)
		// holds is indexed by the order + 1: less, equal, greater.
		holds := map[tree.Op][3]bool{
			tree.Equal: {false, true, false}, tree.NotEqual: {true, false, true},
			tree.Less: {true, false, false}, tree.LessEqual: {true, true, false},
			tree.Greater: {false, false, true}, tree.GreaterEqual: {false, true, true},
		}[e.Op]
		return func() bool { return holds[order()+1] }
	}
}

// sameNames compiles u == v or u != v for two bound names, which most loops over edges test. It returns nil for any other comparison.
func (m *Machine) sameNames(e *tree.Expr) func() bool {
	left, right := e.Args[0], e.Args[1]
	if e.Op != tree.Equal && e.Op != tree.NotEqual || left.Type != tree.Key || left.Op != tree.Local || right.Op != tree.Local {
		return nil
	}
	u, v, wantsSame := &m.slots[left.Slot], &m.slots[right.Slot], e.Op == tree.Equal
	return func() bool { return (*u == *v) == wantsSame }
}

// order compiles the three-way comparison of a comparison's two sides.
func (m *Machine) order(e *tree.Expr) func() int {
	left, right := e.Args[0], e.Args[1]
	switch {
	case left.Type == tree.Number:
		a, b := m.Number(left), m.Number(right)
		return func() int { return cmp.Compare(a(), b()) }
	case left.Type == tree.Text:
		a, b, sortKey := m.text(left), m.text(right), m.sortKey(e)
		return func() int { return compareTexts(sortKey(a()), sortKey(b())) }
	case e.Op == tree.Equal || e.Op == tree.NotEqual:
		a, b := m.key(left), m.key(right)
		return func() int { return cmp.Compare(a(), b()) }
	}
	a, b, ranks := m.key(left), m.key(right), m.ranksOf(left.Set, m.sortKey(e))
	return func() int { return cmp.Compare(ranks[a()], ranks[b()]) }
}

func (m *Machine) contains(e *tree.Expr) func() bool {
	if !slices.Contains(e.Args, nil) {
		member := m.member(e.Domain, e.Args)
		return func() bool { return member() >= 0 }
	}
	if arcs := m.matching(e.Domain, e.Args); arcs != nil {
		return func() bool { return len(arcs()) > 0 }
	}
	return func() bool { return m.DomainSize(e.Domain) > 0 }
}

// matching compiles the arcs of a table that have the keys which are not nil.
// It returns nil if all are nil.
func (m *Machine) matching(domain tree.Domain, args []*tree.Expr) func() []store.Arc {
	mask, given := givenKeys(args)
	if mask == 0 {
		return nil
	}
	keys, join := m.keys(given), m.Tables[domain.Table].Join(mask)
	return func() []store.Arc { return join(keys()) }
}

// givenKeys returns the keys that are not nil, and a bit for the position of each.
func givenKeys(args []*tree.Expr) (mask uint64, given []*tree.Expr) {
	for k, arg := range args {
		if arg != nil {
			mask, given = mask|1<<k, append(given, arg)
		}
	}
	return mask, given
}
