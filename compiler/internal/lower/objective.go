package lower

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

func (l *lowering) objective() *statement {
	m, b, objective := l.machine, l.builder, l.model.Objective
	s := &statement{name: tree.Name{Text: "objective", Span: objective.Span}, compile: (*lowering).objective, isObjective: true}
	sign, reason := 1.0, "`minimize` may only add it"
	b.Maximize = objective.Maximize
	if b.Maximize {
		sign, reason = -1, "`maximize` may only subtract it"
	}
	sink, addConstant := l.costSink(), l.addConstant
	if l.window != nil {
		sink = eval.Into(&s.costs.terms)
		addConstant = func(c constant) { s.costs.constants = append(s.costs.constants, c) }
	}
	sink.Constant = func(value float64) {
		if m.Weight() == 0 {
			addConstant(constant{value: value})
		}
	}
	sink.Abs = func(e *tree.Expr) func(*build.Linear, float64) {
		active, accept := s.rows.track(m.Bindings()), l.absChecker(s, e, 1, reason)
		return func(inner *build.Linear, scale float64) {
			switch {
			case !accept(inner, scale):
			case len(inner.Index) == 0:
				addConstant(constant{value: scale * math.Abs(inner.Constant), isAbs: true})
			default:
				b.AddAbs(inner, scale)
				s.rows.record(active)
			}
		}
	}
	emit := m.Linear(objective.Value, sink, l.window)
	s.run = func() { emit(sign) }
	return s
}

// costSink returns a sink that adds terms to the costs.
func (l *lowering) costSink() eval.Sink {
	b := l.builder
	return eval.Sink{
		Term: func(column int32, coefficient float64) {
			b.Cost[column] = build.Sum(b.Cost[column], coefficient)
		},
		Batch: b.AddCosts,
		Terms: func(offset int32, arcs []store.Arc, scale float64, factors []float64) {
			for k, arc := range arcs {
				cost, coefficient := &b.Cost[offset+arc.Row()], scale
				if factors != nil {
					coefficient *= factors[k]
				}
				*cost = build.Sum(*cost, coefficient)
			}
		},
	}
}

// costLog is the terms of a part of the objective. They are added up later, as the sums depend on their order.
type costLog struct {
	terms     build.Linear
	constants []constant
}

func (c *costLog) len() int { return len(c.terms.Index) + len(c.constants) }

type constant struct {
	value float64
	isAbs bool // it is an abs whose variables cancel
}

func (l *lowering) addCosts(log *costLog) {
	l.builder.AddCosts(log.terms.Index, log.terms.Value)
	for _, c := range log.constants {
		l.addConstant(c)
	}
}

func (l *lowering) addConstant(c constant) {
	if c.isAbs {
		l.builder.Offset += c.value
	} else {
		l.builder.Offset = build.Sum(l.builder.Offset, c.value)
	}
}

func (l *lowering) finishObjective(s *statement) {
	b := l.builder
	if !(math.Abs(b.Offset) < build.MaxMagnitude) {
		l.machine.Fail(func() error {
			return l.model.Source.Errorf(s.name.Span, "the objective's constant is %v, and must be a number below %v in size", b.ModelValue(b.Offset), build.MaxMagnitude)
		})
	}
	s.hasTerms = s.rows.count > 0 || slices.ContainsFunc(b.Cost, func(cost float64) bool { return cost != 0 })
}

// absChecker returns the function that merges an occurrence of abs and says
// whether to build it. It is convex when its scale has the sign of side. While
// sampling, the occurrence is only counted.
func (l *lowering) absChecker(s *statement, e *tree.Expr, side float64, reason string) func(*build.Linear, float64) bool {
	m, fault := l.machine, l.machine.Faults(e.Span)
	return func(inner *build.Linear, scale float64) bool {
		if weight := m.Weight(); weight > 0 {
			s.size.rows += weight
			return false
		}
		switch l.builder.Merge(inner); {
		case !(math.Abs(scale) < build.MaxMagnitude && math.Abs(inner.Constant) < build.MaxMagnitude):
			m.Fail(func() error { return fault("the numbers of this abs must be below %v in size", build.MaxMagnitude) })
		case len(inner.Index) > 0 && side*scale < 0:
			m.Fail(func() error { return fault("the sign of its coefficient makes this abs non-convex: %s", reason) })
		}
		return m.Err() == nil
	}
}
