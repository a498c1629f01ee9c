package stdlib_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

// mapTables is a small random input of std:map. A label that a variable lacks costs +∞.
type mapTables struct {
	unary    [4][3]float64
	pairwise [2][3][3]float64
	weights  map[[3]int]float64 // by u, v and factor
	files    []string
}

func randomMapTables(random *rand.Rand) *mapTables {
	m := &mapTables{weights: map[[3]int]float64{}, files: []string{"variable,label,cost\n", "u,v,factor,weight\n", "factor,a,b,cost\n"}}
	cost := func() float64 { return []float64{-2, -0.5, 0, 1, 2.25, 3, math.Inf(1)}[random.IntN(7)] }
	for _, at := range random.Perm(12) { // a variable's rows need not be together
		v, a := at/3, at%3
		if m.unary[v][a] = math.Inf(1); v == a || a == 0 || random.IntN(4) > 0 {
			m.unary[v][a] = cost()
			m.files[0] += fmt.Sprintf("v%d,l%d,%v\n", v, a, m.unary[v][a])
		}
	}
	for _, at := range random.Perm(18) {
		if f, a, b := at/9, at/3%3, at%3; at%9 == 0 || random.IntN(3) > 0 {
			m.pairwise[f][a][b] = cost()
			m.files[2] += fmt.Sprintf("f%d,l%d,l%d,%v\n", f, a, b, m.pairwise[f][a][b])
		}
	}
	for _, at := range random.Perm(32)[:1+random.IntN(5)] { // with loops and parallel edges
		edge := [3]int{at / 8, at / 2 % 4, at % 2}
		m.weights[edge] = []float64{1, 2, 0, -1}[random.IntN(4)]
		m.files[1] += fmt.Sprintf("v%d,v%d,f%d,%v\n", edge[0], edge[1], edge[2], m.weights[edge])
	}
	return m
}

// leastEnergy tries every labelling.
func (m *mapTables) leastEnergy() float64 {
	least := math.Inf(1)
	for code := range 81 {
		labels, energy := [4]int{code % 3, code / 3 % 3, code / 9 % 3, code / 27}, 0.0
		for v, a := range labels {
			energy += m.unary[v][a]
		}
		for edge, weight := range m.weights {
			cost := m.pairwise[edge[2]][labels[edge[0]]][labels[edge[1]]]
			if !math.IsInf(cost, 1) {
				cost *= weight
			}
			energy += cost
		}
		least = min(least, energy)
	}
	return least
}

func TestMapModelAgainstEnumeration(t *testing.T) {
	infeasible := 0
	for seed := range uint64(60) {
		m := randomMapTables(rand.New(rand.NewPCG(seed, 7)))
		result, err := runtime.Solve(t.Context(), compile(t, "map", m.files...), runtime.Options{Available: stdlib.Schemes()})
		want := m.leastEnergy()
		if err == nil && result.Status == runtime.Infeasible && math.IsInf(want, 1) {
			infeasible++
		} else if err != nil || result.Status != runtime.Optimal || result.Objective != want {
			t.Fatalf("seed %d: got %v and %+v, want %v for\n%s", seed, err, result, want, strings.Join(m.files, "\n"))
		}
	}
	if infeasible == 0 || infeasible > 30 {
		t.Errorf("%d cases were infeasible", infeasible)
	}
}

func TestMapModelIsTheLocalPolytope(t *testing.T) {
	p := compile(t, "map", "variable,label,cost\np,a,1\nq,a,2\np,b,3\nq,b,4\nq,c,inf\n", "u,v,factor,weight\np,q,f,-2\n", "factor,a,b,cost\nf,a,a,5\nf,b,a,inf\nf,b,b,inf\n")
	var rows []string
	for i := range p.Kind {
		row := p.RowName(i) + ":"
		for k, to := p.Rows.Span(i); k < to; k++ {
			row += fmt.Sprintf(" %+g %s", p.Rows.At(k), p.ColumnName(int(p.Rows.Index[k])))
		}
		rows = append(rows, fmt.Sprint(row, " = ", p.RowUpper[i]))
	}
	want := []string{
		"one_label[p]: +1 x[p, a] +1 x[p, b] = 1",
		"one_label[q]: +1 x[q, a] +1 x[q, b] = 1",
		"one_pair[p, q, f]: +1 y[p, q, f, a, a] +1 y[p, q, f, a, b] = 1",
		"agrees_with_u[p, q, f, a]: +1 y[p, q, f, a, a] +1 y[p, q, f, a, b] -1 x[p, a] = 0",
		"agrees_with_u[p, q, f, b]: +1 x[p, b] = 0",
		"agrees_with_v[p, q, f, a]: +1 y[p, q, f, a, a] -1 x[q, a] = 0",
		"agrees_with_v[p, q, f, b]: +1 y[p, q, f, a, b] -1 x[q, b] = 0",
	}
	kinds := []lp.RowKind{lp.Simplex, lp.Simplex, lp.Simplex, lp.General, lp.Bound, lp.General, lp.General}
	if !slices.Equal(rows, want) || !slices.Equal(p.Kind, kinds) || !slices.Equal(p.Cost, []float64{1, 3, 2, 4, -10, 0}) {
		t.Errorf("got the costs %v, the kinds %v and\n%s", p.Cost, p.Kind, strings.Join(rows, "\n"))
	}
	if alone := compile(t, "map", "variable,label\np,a\np,b\n"); alone.NumColumns() != 2 || alone.NumRows() != 1 {
		t.Errorf("without edges, got %d columns and %d rows", alone.NumColumns(), alone.NumRows())
	}
}

func compileMap(t testing.TB, unary, edge, pairwise string) error {
	source, _ := stdlib.Model("map")
	model, err := lang.Parse("std:map", source)
	if err != nil {
		t.Fatal(err)
	}
	_, err = compiler.Compile(t.Context(), model, []compiler.Input{
		{Name: "unary.csv", Reader: strings.NewReader(unary)},
		{Name: "edge.csv", Reader: strings.NewReader(edge)},
		{Name: "pairwise.csv", Reader: strings.NewReader(pairwise)},
	}, compiler.Options{})
	return err
}

func TestMapModelNamesMistakesInTheData(t *testing.T) {
	for want, rows := range map[string][3]string{
		`edge.csv:2:2: "r" is not a member of the set Variable`:       {"q,b,0", "p,r,f,1", "f,a,b,1"},
		`edge.csv:2:3: "g" is not a member of the set Factor`:         {"q,b,0", "p,q,g,1", "f,a,b,1"},
		`pairwise.csv:2:3: "c" is not a member of the set Label`:      {"q,b,0", "p,q,f,1", "f,a,c,1"},
		`edge.csv:2:4: column "weight": "inf" is not a finite number`: {"q,b,0", "p,q,f,inf", "f,a,b,1"},
		`unary.csv:3:3: column "cost": "-inf" is not a number`:        {"q,b,-inf", "p,q,f,1", "f,a,b,1"},
	} {
		err := compileMap(t, "variable,label,cost\np,a,0\n"+rows[0], "u,v,factor,weight\n"+rows[1], "factor,a,b,cost\n"+rows[2])
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkCompileMapModel(b *testing.B) {
	const variables, labels = 5000, 22
	var unary, edge, pairwise []byte
	for v := range variables {
		for a := range labels {
			unary = fmt.Appendf(unary, "%d,%d,%d\n", v, a, (v+a)%7)
		}
		edge = fmt.Appendf(edge, "%d,%d,next\n", v, (v+1)%variables)
	}
	for at := range labels * labels {
		pairwise = fmt.Appendf(pairwise, "next,%d,%d,%d\n", at/labels, at%labels, at%5)
	}
	b.ReportAllocs()
	for b.Loop() {
		if err := compileMap(b, string(unary), string(edge), string(pairwise)); err != nil {
			b.Fatal(err)
		}
	}
}
