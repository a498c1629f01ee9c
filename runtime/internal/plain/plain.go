// Package plain is Algorithm 1 of Sridhar et al., as printed: uniform sampling,
// the one step 1/Lmax, a fixed β and explicit slacks, on one thread. It shares
// no code with the tuned kernel, for which it is the oracle and the baseline.
package plain

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// beta is the penalty, for costs scaled to at most 1.
const beta = 2.0

// Method is the state of a solve of min cᵀx, Ax = b, within bounds on x.
type Method struct {
	columns            lp.Matrix // the form's, then the slacks
	cost, lower, upper []float64
	costScale, step    float64
	random             *rand.Rand

	x, center   []float64 // x and x̄
	multipliers []float64 // ū
	residual    []float64 // Ax − b
}

// New puts a problem in standard form.
func New(f *form.Form, seed uint64) *Method {
	m := &Method{
		columns: f.Columns(lp.Bound), cost: slices.Clone(f.Cost), lower: slices.Clone(f.Lower), upper: slices.Clone(f.Upper),
		random: rand.New(rand.NewPCG(seed, 2)), multipliers: make([]float64, f.NumRows()), residual: make([]float64, f.NumRows()),
	}
	if m.columns.Value == nil {
		m.columns.Value = slices.Repeat([]float64{1}, len(m.columns.Index))
	}
	for i, kind := range f.Kind {
		switch m.residual[i] = -f.RowLower[i]; {
		case kind == lp.Bound:
			m.residual[i] = 0
		case kind == lp.Abs:
			m.addSlack(i, -1, f.Weight[i])
			m.addSlack(i, 1, f.Weight[i])
		case math.IsInf(f.RowUpper[i], 1):
			m.addSlack(i, -1, 0)
		case math.IsInf(f.RowLower[i], -1):
			m.residual[i] = -f.RowUpper[i]
			m.addSlack(i, 1, 0)
		}
	}
	var longest float64
	m.x = make([]float64, len(m.cost))
	for j := range m.x {
		m.move(j, min(max(0, m.lower[j]), m.upper[j]))
		var squares float64
		for e, to := m.columns.Span(j); e < to; e++ {
			squares += m.columns.Value[e] * m.columns.Value[e]
		}
		longest, m.costScale = max(longest, squares), max(m.costScale, math.Abs(m.cost[j]))
	}
	if m.costScale == 0 {
		m.costScale = 1
	}
	m.step, m.center = 1/(beta*longest+1/beta), slices.Clone(m.x)
	return m
}

func (m *Method) addSlack(row int, coefficient, cost float64) {
	c := &m.columns
	c.Index, c.Value = append(c.Index, int32(row)), append(c.Value, coefficient)
	c.Start = append(c.Start, int32(len(c.Index)))
	m.cost, m.lower, m.upper = append(m.cost, cost), append(m.lower, 0), append(m.upper, math.Inf(1))
}

func (m *Method) move(j int, x float64) {
	for e, to := m.columns.Span(j); e < to; e++ {
		m.residual[m.columns.Index[e]] += m.columns.Value[e] * (x - m.x[j])
	}
	m.x[j] = x
}

// Epoch takes as many steps as there are columns, on
//
//	cᵀx − ūᵀ(Ax − b) + (β/2)‖Ax − b‖² + ‖x − x̄‖²/(2β),
//
// and returns the sum of their squares.
func (m *Method) Epoch() (moved float64) {
	for range m.x {
		j := m.random.IntN(len(m.x))
		gradient := m.cost[j]/m.costScale + (m.x[j]-m.center[j])/beta
		for e, to := m.columns.Span(j); e < to; e++ {
			i := m.columns.Index[e]
			gradient += m.columns.Value[e] * (beta*m.residual[i] - m.multipliers[i])
		}
		x := min(max(m.x[j]-m.step*gradient, m.lower[j]), m.upper[j])
		moved += (x - m.x[j]) * (x - m.x[j])
		m.move(j, x)
	}
	return moved
}

// Recenter is the step of the proximal method of multipliers: it moves ū and x̄.
func (m *Method) Recenter() {
	for i, residual := range m.residual {
		m.multipliers[i] -= beta * residual
	}
	copy(m.center, m.x)
}

// Read copies the current point, without the slacks.
func (m *Method) Read(into form.Point) {
	copy(into.X, m.x)
	for i, u := range m.multipliers {
		into.U[i] = u * m.costScale
	}
}
