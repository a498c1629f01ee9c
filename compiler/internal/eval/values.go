package eval

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Number compiles an expression of type Number.
func (m *Machine) Number(e *tree.Expr) func() float64 {
	switch e.Op {
	case tree.ParamRef:
		value := m.Params[e.Param]
		return func() float64 { return value }
	case tree.Lookup:
		return m.lookup(e)
	case tree.ToNumber:
		key, first := m.key(e.Args[0]), m.Sets[e.Args[0].Set].First
		return func() float64 { return float64(first + int64(key())) }
	case tree.Negate:
		arg := m.Number(e.Args[0])
		return func() float64 { return 0 - arg() }
	case tree.Abs:
		arg := m.Number(e.Args[0])
		return func() float64 { return math.Abs(arg()) }
	case tree.Add:
		terms := compileAll(e.Args, m.Number)
		return func() (sum float64) {
			for _, term := range terms {
				sum = build.Sum(sum, term())
			}
			return sum
		}
	case tree.Multiply:
		left, right := m.Number(e.Args[0]), m.Number(e.Args[1])
		return func() float64 { return left() * right() }
	case tree.Divide:
		left, right := m.Number(e.Args[0]), m.divisor(e.Args[1])
		return func() float64 { return left() / right() }
	case tree.Remainder:
		left, right := m.Number(e.Args[0]), m.divisor(e.Args[1])
		return func() float64 {
			a, b := left(), right()
			return a - b*math.Floor(a/b)
		}
	case tree.Sum:
		return m.numberSum(e)
	default:
		return func() float64 { return e.Number }
	}
}

func compileAll[Compiled any](all []*tree.Expr, compile func(*tree.Expr) Compiled) []Compiled {
	compiled := make([]Compiled, len(all))
	for k, e := range all {
		compiled[k] = compile(e)
	}
	return compiled
}

func (m *Machine) divisor(e *tree.Expr) func() float64 {
	value, fault := m.Number(e), m.Faults(e.Span)
	return func() float64 {
		divisor := value()
		if divisor == 0 {
			m.Fail(func() error { return fault("this divisor is zero") })
			return 1
		}
		return divisor
	}
}

// numberSum keeps its last result while the names that it uses stay the same,
// so that a total inside a loop is not added up again on every pass.
func (m *Machine) numberSum(e *tree.Expr) func() float64 {
	var inputs []int
	for _, g := range m.scope {
		for _, item := range g.Items {
			if usesSlot(e, item.Slot) {
				inputs = append(inputs, item.Slot)
			}
		}
	}
	var sum, outerWeight float64
	p := m.planOf(e.Loop, func() func() {
		term := m.Number(e.Args[0])
		return func() {
			if m.sample != nil {
				sum += term() * m.sample.weight / outerWeight
			} else {
				sum = build.Sum(sum, term())
			}
		}
	})
	p.term = e.Args[0]
	run := p.filtered(0)
	var known bool
	last := make([]int32, len(inputs))
	return func() float64 {
		for k, slot := range inputs {
			known, last[k] = known && last[k] == m.slots[slot], m.slots[slot]
		}
		if known {
			return sum
		}
		sampling, failed := m.sample, m.failed
		if sampling != nil && len(inputs) == 0 && m.isQuick(run) {
			m.sample = nil // it runs only once, so an estimate can afford the truth
		}
		sum, outerWeight, m.failed = 0, m.Weight(), false
		run()
		known, m.sample, m.failed = m.sample == nil && !m.failed, sampling, failed || m.failed
		return sum
	}
}

func usesSlot(e *tree.Expr, slot int) bool {
	return e.Any(func(inner *tree.Expr) bool { return inner.Op == tree.Local && inner.Slot == slot })
}

// lookup returns the column's number, or the id of its text.
func (m *Machine) lookup(e *tree.Expr) func() float64 {
	table := m.Tables[e.Domain.Table]
	row, cells := m.member(e.Domain, e.Args), *table.Values[e.Column]
	if g := m.generatorAt(e.Domain, e.Args); g != nil {
		m.cellsRead[g] = append(m.cellsRead[g], cells)
	}
	fallback, label, fault := m.Defaults[e.Column], m.label(e.Domain.Name(), e.Args), m.Faults(e.Span)
	return func() float64 {
		if at := row(); at >= 0 {
			return cells[at]
		}
		if e.Column.Default != nil {
			return fallback
		}
		m.Fail(func() error {
			return fault("there is no row %s", label()).Hintf("add the row, or give the column a default, as in `%s: number = 0`", e.Column.Name.Text)
		})
		return -1
	}
}

// member compiles the position of the given keys in a domain: an id or a row, or −1.
func (m *Machine) member(domain tree.Domain, args []*tree.Expr) func() int32 {
	if slot := m.memberSlot(domain, args); slot != nil {
		return func() int32 { return *slot }
	}
	if domain.Set != nil {
		return m.key(args[0])
	}
	table, keys := m.Tables[domain.Table], m.keys(args)
	if table.Len() == 0 && !slices.ContainsFunc(args, mayFail) {
		return func() int32 { return -1 }
	}
	if len(args) == 1 && table.Groups() == nil {
		key := m.key(args[0])
		return func() int32 { return table.RowOf(key()) }
	}
	return func() int32 { return table.Find(keys()) }
}

// memberSlot returns where a generator keeps the position of the given keys in a domain, or nil if it must be sought.
func (m *Machine) memberSlot(domain tree.Domain, args []*tree.Expr) *int32 {
	if domain.Set != nil && args[0].Op == tree.Local {
		return &m.slots[args[0].Slot]
	}
	if g := m.generatorAt(domain, args); g != nil && domain.Table != nil {
		return &m.slots[g.Row]
	}
	return nil
}

// generatorAt returns a generator in scope whose current row has just these
// keys. Then edge[u, v] inside `(u, v) in edge` needs no search.
func (m *Machine) generatorAt(domain tree.Domain, args []*tree.Expr) *tree.Generator {
	for _, g := range m.scope {
		if isAt(g, domain, args) {
			return g
		}
	}
	return nil
}

func isAt(g *tree.Generator, domain tree.Domain, args []*tree.Expr) bool {
	return g.Domain == domain && slices.EqualFunc(g.Items, args, func(item tree.Item, arg *tree.Expr) bool {
		return arg != nil && arg.Op == tree.Local && (arg.Slot == item.Slot || item.Match != nil && item.Match.Op == tree.Local && item.Match.Slot == arg.Slot)
	})
}

// mayFail reports whether evaluating e can raise a fault.
func mayFail(e *tree.Expr) bool {
	return e.Any(func(inner *tree.Expr) bool {
		return inner.Op == tree.Divide || inner.Op == tree.Remainder || inner.Op == tree.Lookup && inner.Column.Default == nil
	})
}
