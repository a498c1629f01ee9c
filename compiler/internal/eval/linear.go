package eval

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Sink receives the parts of a linear expression.
type Sink struct {
	Term     func(column int32, coefficient float64)
	Constant func(value float64)
	// Batch is Term for several columns.
	Batch func(columns []int32, coefficients []float64)
	// Terms is Term for the columns offset + each arc's row, with the coefficients
	// scale times each factor. Nil factors are all 1.
	Terms func(offset int32, arcs []store.Arc, scale float64, factors []float64)
	// Stored says that the terms take memory. Estimate counts those, and sends none.
	Stored bool
	// Abs is called once for each abs in the source, while compiling. What it
	// returns receives each occurrence: scale·|inner|, with inner not yet merged.
	Abs func(e *tree.Expr) func(inner *build.Linear, scale float64)
}

// Into returns a sink that adds to l. It takes no abs.
func Into(l *build.Linear) Sink {
	return Sink{
		Stored: true, Term: l.Add, Batch: l.AddAll, Constant: func(value float64) { l.Constant = build.Sum(l.Constant, value) },
		Terms: func(offset int32, arcs []store.Arc, scale float64, factors []float64) {
			columns, values := l.Extend(len(arcs))
			for k, arc := range arcs {
				columns[k], values[k] = offset+arc.Row(), scale
			}
			for k, factor := range factors {
				values[k] *= factor
			}
		},
	}
}

// Linear compiles a Number or Linear expression. The result sends scale times
// the expression to the sink, or as much of it as a window lets through.
func (m *Machine) Linear(e *tree.Expr, sink Sink, window *Window) func(scale float64) {
	if e.Type == tree.Number {
		value := m.Number(e)
		return window.guard(func(scale float64) { sink.Constant(scale * value()) })
	}
	part := func(arg *tree.Expr) func(float64) { return m.Linear(arg, sink, window) }
	switch e.Op {
	case tree.Variable:
		return window.guard(m.term(e, sink))
	case tree.Negate:
		arg := part(e.Args[0])
		return func(scale float64) { arg(-scale) }
	case tree.Multiply:
		factor, arg := m.Number(e.Args[0]), part(e.Args[1])
		return func(scale float64) {
			// A zero factor may be a missing row's default, whose variable need not exist.
			if scale *= factor(); scale != 0 {
				arg(scale)
			}
		}
	case tree.Divide:
		arg, divisor := part(e.Args[0]), m.divisor(e.Args[1])
		return func(scale float64) { arg(scale / divisor()) }
	case tree.Abs:
		var inner build.Linear
		arg, emit := m.Linear(e.Args[0], Into(&inner), nil), sink.Abs(e)
		return window.guard(func(scale float64) {
			inner.Reset()
			arg(1)
			emit(&inner, scale)
		})
	case tree.Sum:
		return m.linearSum(e, sink, window)
	default:
		terms := compileAll(e.Args, part)
		return func(scale float64) {
			for _, term := range terms {
				term(scale)
			}
		}
	}
}

func (m *Machine) linearSum(e *tree.Expr, sink Sink, window *Window) func(scale float64) {
	var current float64
	p := m.planOf(e.Loop, func() func() {
		body := m.Linear(e.Args[0], sink, nil)
		return func() { body(current) }
	})
	p.term, p.window = e.Args[0], window
	p.batched = func(last *tree.Generator) func([]store.Arc) bool {
		return batcher{Machine: m, g: last}.sum(e.Args[0], &current, sink)
	}
	run := p.filtered(0)
	general := func(scale float64) {
		current = scale
		run()
	}
	if window != nil {
		return general
	}
	return m.runSum(e, sink, general)
}

func (m *Machine) term(e *tree.Expr, sink Sink) func(scale float64) {
	type axis struct {
		slot   *int32 // if not nil, it holds what member would give, and saves the call
		member func() int32
		size   int32
		name   string
	}
	var axes []axis
	args := e.Args
	for _, domain := range e.Var.Index {
		keys, name := len(domain.KeySets()), "`"+domain.Name()+"`"
		if e.Var.Loop != nil {
			name = "the index of " + name
		}
		axes, args = append(axes, axis{m.memberSlot(domain, args[:keys]), m.member(domain, args[:keys]), int32(m.DomainSize(domain)), name}), args[keys:]
	}
	first, label, fault := m.FirstColumn[e.Var], m.label(e.Var.Name.Text, e.Args), m.Faults(e.Span)
	return func(scale float64) {
		var column int32
		for i := range axes {
			axis := &axes[i]
			if axis.slot != nil {
				column = column*axis.size + *axis.slot
				continue
			}
			member := axis.member()
			if member < 0 {
				m.Fail(func() error {
					return fault("there is no variable %s: its key is not in %s", label(), axis.name).Hintf("leave this case out with `where`")
				})
				return
			}
			column = column*axis.size + member
		}
		if !(math.Abs(scale) < build.MaxMagnitude) {
			m.Fail(func() error {
				return fault("the coefficient of %s is %v, and must be a number below %v in size", label(), scale, build.MaxMagnitude)
			})
			return
		}
		if m.sample == nil {
			sink.Term(first+column, scale)
		} else if sink.Stored {
			m.sample.terms += m.sample.weight
		}
	}
}
