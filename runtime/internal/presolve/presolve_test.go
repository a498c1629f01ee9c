package presolve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
)

// holds checks that a reduction keeps the optimum, and that each of its answers comes back as one with the same objective.
func holds(t *testing.T, seed uint64, given *lp.Problem, r *Reduction) {
	t.Helper()
	want := sample.Optimum(given, nil)
	if r.Infeasible {
		if !math.IsInf(want, 1) {
			t.Fatalf("seed %d: called infeasible, but the optimum is %v\n%+v", seed, want, given)
		}
		return
	}
	got := sample.Optimum(r.Problem, func(x []float64) {
		back := r.Restore(x)
		if err := given.Check(back); err != nil || math.Abs(given.Objective(back)-r.Problem.Objective(x)) > 1e-9 || !slices.Equal(r.Carry(back, false), x) {
			t.Fatalf("seed %d: %v comes back as %v: %v\n%+v\n%+v", seed, x, back, err, given, r.Problem)
		}
	})
	if got != want && !(math.Abs(got-want) < 1e-9) {
		t.Fatalf("seed %d: the optimum %v became %v\n%+v\n%+v", seed, want, got, given, r.Problem)
	}
}

// graphRule is reduceGraph without its exact search, which would leave the other rules nothing to get wrong.
func graphRule(d *draft) {
	if graph := conflictsOf(d.ctx, d.Problem); graph != nil {
		d.allow(60, 2000)
		s := newShrinking(d, graph)
		s.shrink()
		s.write()
	}
}

func partsRule(d *draft) {
	if graph := conflictsOf(d.ctx, d.Problem); graph != nil {
		newShrinking(d, graph).closeSmallParts()
	}
}

func TestEachRuleKeepsTheOptimum(t *testing.T) {
	for name, rule := range map[string]func(*draft){
		"rows": fixByRows, "cost": fixByCost, "graph": graphRule, "parts": partsRule, "dropRows": dropRows, "dropColumns": dropColumns, "components": closeComponents,
		"probing": probe, "tightening": tightenRows,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			changed, tied := 0, 0
			for seed := range uint64(3000) {
				p := sample.Random(seed, 10)
				if seed%3 == 0 && (name == "probing" || name == "tightening") {
					p = sample.Weighted(seed, 9, 0)
				}
				d, r := newDraft(t.Context(), p, Thorough), Unchanged(p)
				if rule(d); d.fixed > 0 || d.dropped != nil || d.tightened {
					changed++
				}
				if d.tied != nil {
					tied++
				}
				if r.Infeasible = d.clash >= 0; !r.Infeasible {
					r.apply(d)
				}
				holds(t, seed, p, r)
			}
			if changed < 200 || name == "graph" && tied < 200 || name == "probing" && tied < 50 {
				t.Errorf("the rule changed only %d problems, and tied columns in %d", changed, tied)
			}
		})
	}
}

func TestRulesInAnyOrderKeepTheOptimum(t *testing.T) {
	rules := []func(*draft){fixByRows, fixByCost, graphRule, dropRows, dropColumns, probe, tightenRows}
	for seed := range uint64(3000) {
		p, random := sample.Random(seed, 11), rand.New(rand.NewPCG(seed, 2))
		if seed%4 == 0 {
			p = sample.Weighted(seed, 9, 0)
		}
		r := Unchanged(p)
		for step := 0; step < 4 && !r.Infeasible; step++ {
			d := newDraft(t.Context(), r.Problem, Thorough)
			if rules[random.IntN(len(rules))](d); d.clash >= 0 {
				r.Infeasible = true
			} else {
				r.apply(d)
			}
		}
		holds(t, seed, p, r)
		holds(t, seed, p, Reduce(t.Context(), p, Effort(seed%2)))
	}
}

func TestCliquesKeepEveryAnswer(t *testing.T) {
	merged := 0
	for seed := range uint64(1500) {
		p := sample.Random(seed, 9)
		r := WithCliques(t.Context(), p, Thorough)
		var before, after int
		sample.Optimum(p, func([]float64) { before++ })
		sample.Optimum(r.Problem, func([]float64) { after++ })
		if holds(t, seed, p, r); before != after {
			t.Fatalf("seed %d: %d answers became %d", seed, before, after)
		}
		if r.Problem != p {
			merged++
		}
	}
	if merged < 200 {
		t.Errorf("only %d problems had a clique", merged)
	}
}

// The rules for graphs chain in ways that only larger graphs show. The exact search is their oracle here, and brute force is its own above.
func TestGraphRulesOnLargerGraphs(t *testing.T) {
	for seed := range uint64(600) {
		p := sample.Graph(rand.New(rand.NewPCG(seed, 3)), 30+int(seed%40), 2+float64(seed%5)/2)
		var objectives []float64
		for _, rules := range [][]func(*draft){{fixByRows, partsRule}, {graphRule, fixByRows, partsRule}} {
			r := Unchanged(p)
			for _, rule := range append(rules, fixByRows, fixByCost) {
				d := newDraft(t.Context(), r.Problem, Thorough)
				rule(d)
				r.apply(d)
			}
			x := r.Restore(r.Problem.Lower)
			if err := p.Check(x); err != nil || !r.Solved() {
				t.Fatalf("seed %d: solved %v, %v", seed, r.Solved(), err)
			}
			objectives = append(objectives, p.Objective(x))
		}
		if math.Abs(objectives[0]-objectives[1]) > 1e-9 {
			t.Fatalf("seed %d: %v", seed, objectives)
		}
	}
}

func TestHiddenCliquesAreFoundInAnyOrder(t *testing.T) {
	const groups, size = 20, 12
	random := rand.New(rand.NewPCG(1, 4))
	name := random.Perm(groups * size)
	var edges [][2]int
	for u := range name {
		for v := range u {
			if u/size == v/size || random.IntN(10) == 0 {
				edges = append(edges, [2]int{name[u], name[v]})
			}
		}
	}
	random.Shuffle(len(edges), func(a, b int) { edges[a], edges[b] = edges[b], edges[a] })
	stronger, whole := WithCliques(t.Context(), sample.Pairs(lp.Pack, slices.Repeat([]float64{1}, len(name)), edges), Thorough).Problem, 0
	for i := range stronger.Kind {
		if len(stronger.Rows.Indexes(i)) >= size {
			whole++
		}
	}
	if whole != groups {
		t.Errorf("found %d of the %d cliques", whole, groups)
	}
}

func TestALargeFixedTermLeavesItsRowSatisfiable(t *testing.T) {
	p := sample.Pairs(lp.Pack, []float64{1, 1}, [][2]int{{0, 1}})
	p.Rows.Value, p.RowUpper[0], p.Lower[0] = []float64{3e9, 0.1}, 3e9+0.1, 1
	p.Rows.Index, p.Rows.Value, p.Rows.Start[1] = []int32{0, 1, 2}, append(p.Rows.Value, 0.1), 3
	p.Cost, p.Lower, p.Upper, p.Binary = append(p.Cost, -1), append(p.Lower, 0), append(p.Upper, 1), append(p.Binary, true)
	holds(t, 0, p, Reduce(t.Context(), p, Thorough))
}

func TestAReductionCountsTheWorkOfASearchThatFails(t *testing.T) {
	p := sample.Graph(rand.New(rand.NewPCG(1, 2)), 200, 12)
	r := Reduce(t.Context(), p, Quick)
	if passes := r.Work / len(p.Rows.Index); r.Solved() || passes < independentSetPassesIfSmall/quickRatio {
		t.Errorf("it counted %d passes, and solved the problem: %v", passes, r.Solved())
	}
}
