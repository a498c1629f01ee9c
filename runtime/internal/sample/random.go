package sample

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Optimum tries every point of a small problem of binary columns, and calls visit, unless it is nil, with each answer.
// It returns +∞ if there is none.
func Optimum(p *lp.Problem, visit func(x []float64)) float64 {
	best, x := math.Inf(1), make([]float64, p.NumColumns())
points:
	for choice := range 1 << len(x) {
		for j := range x {
			if x[j] = float64(choice >> j & 1); x[j] < p.Lower[j] || x[j] > p.Upper[j] {
				continue points
			}
		}
		for i := range p.Kind {
			if p.Breaks(i, x, false) {
				continue points
			}
		}
		if best = min(best, p.Objective(x)); visit != nil {
			visit(x)
		}
	}
	return best
}

func addRow(p *lp.Problem, kind lp.RowKind, columns []int, values []float64, lower, upper float64) {
	for k, j := range columns {
		p.Rows.Index, p.Rows.Value = append(p.Rows.Index, int32(j)), append(p.Rows.Value, values[k%len(values)])
	}
	p.Rows.Start, p.Kind = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Kind, kind)
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
}

func addUnitRow(p *lp.Problem, kind lp.RowKind, columns ...int) {
	lower, upper := 1.0, 1.0
	switch kind {
	case lp.Cover:
		upper = math.Inf(1)
	case lp.Pack:
		lower = math.Inf(-1)
	default:
	}
	addRow(p, kind, columns, []float64{1}, lower, upper)
}

// Pairs returns the cheapest vertex cover or, for lp.Pack, the heaviest independent set.
func Pairs(kind lp.RowKind, weights []float64, edges [][2]int) *lp.Problem {
	n := len(weights)
	p := &lp.Problem{
		Maximize: kind == lp.Pack, Cost: slices.Clone(weights), Rows: lp.Matrix{Start: []int32{0}},
		Lower: make([]float64, n), Upper: slices.Repeat([]float64{1}, n), Binary: slices.Repeat([]bool{true}, n),
	}
	for j := 0; j < n && p.Maximize; j++ {
		p.Cost[j] = -weights[j]
	}
	for _, edge := range edges {
		addUnitRow(p, kind, edge[0], edge[1])
	}
	return p
}

// Graph returns Pairs of either kind on a random graph with some triangles. Its weights are equal, near each other or far apart.
func Graph(random *rand.Rand, vertices int, degree float64) *lp.Problem {
	weights, spread := make([]float64, vertices), []int{1, 1, 2, 4, 20}[random.IntN(5)]
	unit := []float64{1, 0.1, math.Sqrt2}[random.IntN(3)]
	for v := range weights {
		if weights[v] = unit * float64(spread/2+1+random.IntN(spread)); spread > 2 && random.IntN(10) == 0 {
			weights[v] = -unit * float64(random.IntN(2))
		}
	}
	var edges [][2]int
	for float64(2*len(edges)) < degree*float64(vertices) {
		ends := random.Perm(vertices)
		if edges = append(edges, [2]int{ends[0], ends[1]}); random.IntN(6) == 0 {
			edges = append(edges, [2]int{ends[1], ends[2]}, [2]int{ends[2], ends[0]})
		}
	}
	return Pairs([]lp.RowKind{lp.Cover, lp.Pack}[random.IntN(2)], weights, edges)
}

// Random returns a problem of at least 6 and at most so many binary columns: a graph, a set system, or either with other rows.
func Random(seed uint64, most int) *lp.Problem {
	random := rand.New(rand.NewPCG(seed, 5))
	n, shape := 6+random.IntN(most-5), random.IntN(6)
	p := Graph(random, n, float64(min(shape, 3)%3)*(1+1.5*random.Float64()))
	own := map[bool]lp.RowKind{false: lp.Cover, true: lp.Pack}[p.Maximize]
	some := func() []int { return random.Perm(n)[:1+random.IntN(5)] }
	if shape == 5 {
		addUnitRow(p, lp.Simplex, 0, 1, 2)
	}
	for range []int{n/2 + 1, 0, random.IntN(3), n / 2, n / 2, n / 2}[shape] * (1 + most/20) {
		switch kind := random.IntN(7); {
		case shape == 0 || shape == 3 && kind > 1:
			addUnitRow(p, own, some()...)
		case shape == 3 || kind == 0:
			addUnitRow(p, lp.Partition, some()...)
		case kind == 1:
			addRow(p, lp.Cover, some(), []float64{1, 2, 0.5}, float64(1+random.IntN(2))/2, math.Inf(1))
		case kind == 2:
			addRow(p, lp.Pack, some(), []float64{0.1, 0.2, 0.3}, math.Inf(-1), 0.3)
		case kind == 3:
			side := float64(random.IntN(2))
			addRow(p, lp.Abs, some(), []float64{1, -1, 2}, side, side)
		case kind == 4 && p.NumRows() > 0 && p.Kind[p.NumRows()-1] != lp.Abs:
			copyLastRow(p, float64(random.IntN(3)-1))
		default:
			side := float64(random.IntN(3) - 1)
			addRow(p, lp.General, some(), []float64{-1, 2, 1}, side, side+[]float64{0, 1, math.Inf(1), math.Inf(1)}[random.IntN(4)])
		}
	}
	if j := 3 + random.IntN(n-3); random.IntN(5) == 0 {
		p.Lower[j] = float64(random.IntN(2))
		p.Upper[j] = p.Lower[j]
	}
	for i, kind := range p.Kind {
		if kind == lp.Abs {
			p.Weight = append(p.Weight, make([]float64, p.NumRows()-len(p.Weight))...)
			p.Weight[i] = float64(1 + random.IntN(3))
		}
	}
	if !slices.ContainsFunc(p.Rows.Value, func(a float64) bool { return a != 1 }) {
		p.Rows.Value = nil
	}
	return p
}

func copyLastRow(p *lp.Problem, shift float64) {
	last := p.NumRows() - 1
	from, to := p.Rows.Span(last)
	var columns []int
	for _, j := range p.Rows.Index[from:to] {
		columns = append(columns, int(j))
	}
	addRow(p, lp.General, columns, p.Rows.Value[from:to], p.RowLower[last]+shift, p.RowUpper[last]+shift)
}

// WithFixed returns a problem with one more column fixed.
func WithFixed(p *lp.Problem, column int, value float64) *lp.Problem {
	fixed := *p
	fixed.Lower, fixed.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	fixed.Lower[column], fixed.Upper[column] = value, value
	return &fixed
}
