package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	simplex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang"
)

func compile(t testing.TB, source string) *lp.Problem {
	t.Helper()
	model, err := lang.Parse("m.thx", []byte(source))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	compiled, err := compiler.Compile(context.Background(), model, nil, compiler.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return compiled.Problem
}

// model is a small random model in dense form. It is judged from this form
// alone, so the oracles share nothing with the compiler or the checker.
type model struct {
	maximize     bool
	cost         []float64
	lower, upper []float64
	binaries     int // they come first
	offset       float64
	rows, terms  []row // terms are the abs terms of the objective
}

type row struct {
	claim, relation string
	a               []float64
	b, weight       float64
}

func dot(a, x []float64) (sum float64) {
	for j := range a {
		sum += a[j] * x[j]
	}
	return sum
}

// randomModel plants an answer in most models, and mixes every kind of row in some.
func randomModel(seed uint64, reals int) *model {
	random := rand.New(rand.NewPCG(seed, 4))
	m := &model{maximize: random.IntN(2) == 0, binaries: 3 + random.IntN(6), offset: float64(random.IntN(3))}
	n, unit := m.binaries+reals, []float64{1, 1, 0.5, 0.1, math.Sqrt2}[random.IntN(5)]
	planted := make([]float64, n)
	for j := range n {
		m.cost, m.lower, m.upper = append(m.cost, unit*float64(random.IntN(12)-2)), append(m.lower, 0), append(m.upper, 1)
		if planted[j] = float64(random.IntN(2)); j >= m.binaries {
			m.lower[j], m.upper[j] = -1, 2.5
		}
	}
	pick := func(values ...float64) []float64 {
		a := make([]float64, n)
		for range 1 + random.IntN(4) {
			a[random.IntN(n)] = values[random.IntN(len(values))]
		}
		return a
	}
	kinds := [][]string{{"cover"}, {"pack"}, {"cover", "pack", "partition", "general", "abs"}, {"abs"}}[random.IntN(4)]
	for first := 0; slices.Contains(kinds, "abs") && first+3 <= m.binaries && random.IntN(4) > 0; first += 3 {
		a := make([]float64, n)
		copy(a[first:], []float64{1, 1, 1})
		clear(planted[first : first+3])
		planted[first+random.IntN(3)] = 1
		m.rows = append(m.rows, row{claim: "simplex", relation: "==", a: a, b: 1})
	}
	for range 2 + random.IntN(6) {
		r := row{claim: kinds[random.IntN(len(kinds))], a: pick(1, 1, 1, 2, 0.5)}
		switch r.claim {
		case "cover":
			r.relation, r.b = ">=", min(dot(r.a, planted), float64(1+random.IntN(2)))
		case "pack":
			r.relation, r.b = "<=", max(dot(r.a, planted), 1)
		case "partition":
			r.claim, r.relation, r.a = "require", "==", pick(1)
			r.b = dot(r.a, planted)
		case "general":
			r.claim, r.relation, r.a = "require", []string{"<=", ">=", "=="}[random.IntN(3)], pick(1, -1, 3, -2)
			r.b = dot(r.a, planted)
		case "abs":
			m.terms = append(m.terms, row{a: pick(1, -1, 2), b: float64(random.IntN(2)), weight: float64(1 + random.IntN(6))})
			continue
		}
		if random.IntN(15) == 0 {
			r.b += float64(random.IntN(3)) - 0.5
		}
		m.rows = append(m.rows, r)
	}
	return m
}

func (m *model) String() string {
	var text strings.Builder
	sum := func(a []float64) (terms string) {
		for j, value := range a {
			terms += fmt.Sprintf(" + %v * x%d", value, j)
		}
		return terms
	}
	for j := range m.cost {
		kind := "binary"
		if j >= m.binaries {
			kind = fmt.Sprintf("real in [%v, %v]", m.lower[j], m.upper[j])
		}
		fmt.Fprintf(&text, "var x%d %s\n", j, kind)
	}
	fmt.Fprintf(&text, "%s %v%s", map[bool]string{false: "minimize", true: "maximize"}[m.maximize], m.offset, sum(m.cost))
	for _, term := range m.terms {
		fmt.Fprintf(&text, " + %v * abs(%s - %v)", m.sign()*term.weight, sum(term.a), term.b)
	}
	for i, r := range m.rows {
		claim := r.claim
		if claim == "simplex" && r.b != 1 {
			claim = "require"
		}
		fmt.Fprintf(&text, "\n%s r%d: %s %s %v", claim, i, sum(r.a), r.relation, r.b)
	}
	return text.String()
}

func (m *model) sign() float64 { return map[bool]float64{false: 1, true: -1}[m.maximize] }

// value returns the minimised objective at x, and +∞ if x misses a row by more than the tolerance.
func (m *model) value(x []float64, tolerance float64) float64 {
	for _, r := range m.rows {
		if d := dot(r.a, x) - r.b; d < -tolerance && r.relation != "<=" || d > tolerance && r.relation != ">=" {
			return math.Inf(1)
		}
	}
	value := m.sign() * (m.offset + dot(m.cost, x))
	for _, term := range m.terms {
		value += term.weight * math.Abs(dot(term.a, x)-term.b)
	}
	return value
}

// optimum tries every choice of the binaries. It is +∞ if there is no answer, and NaN if the oracle fails.
func (m *model) optimum() float64 {
	best := math.Inf(1)
	for choice := range 1 << m.binaries {
		lower, upper := slices.Clone(m.lower), slices.Clone(m.upper)
		for j := range m.binaries {
			lower[j], upper[j] = float64(choice>>j&1), float64(choice>>j&1)
		}
		if m.binaries == len(m.cost) {
			best = min(best, m.value(lower, 1e-9))
		} else {
			best = min(best, m.exactLP(lower, upper))
		}
	}
	return best
}

// exactLP solves the relaxation within the bounds by the simplex method. Each
// row gets two slacks, which are costly where it may not be missed. That keeps
// the matrix of full rank, and shows infeasibility as a huge optimum.
func (m *model) exactLP(lower, upper []float64) float64 {
	const forbidden = 1e5
	n, all := len(m.cost), slices.Concat(m.rows, m.terms)
	a, b, c := mat.NewDense(len(all)+n, 2*n+2*len(all), nil), make([]float64, len(all)+n), make([]float64, 2*n+2*len(all))
	var basis []int
	for j := range n {
		a.Set(j, j, 1)
		a.Set(j, n+j, 1)
		b[j], c[j], basis = upper[j]-lower[j], m.sign()*m.cost[j], append(basis, n+j)
	}
	for i, r := range all {
		for j, value := range r.a {
			a.Set(n+i, j, value)
		}
		over, under := 2*n+2*i, 2*n+2*i+1
		a.Set(n+i, over, -1)
		a.Set(n+i, under, 1)
		prices := map[string][2]float64{"": {r.weight, r.weight}, ">=": {0, forbidden}, "<=": {forbidden, 0}, "==": {forbidden, forbidden}}[r.relation]
		if b[n+i], c[over], c[under] = r.b-dot(r.a, lower), prices[0], prices[1]; b[n+i] < 0 {
			basis = append(basis, over)
		} else {
			basis = append(basis, under)
		}
	}
	value, _, err := simplex.Simplex(c, a, b, 1e-9, basis)
	switch {
	case errors.Is(err, simplex.ErrInfeasible) || err == nil && value > forbidden/100:
		return math.Inf(1)
	case err != nil:
		return math.NaN()
	}
	return value + m.sign()*(m.offset+dot(m.cost, lower))
}
