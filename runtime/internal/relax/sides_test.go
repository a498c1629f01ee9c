package relax

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/scd/sides"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// withSideRow appends a row over most of the columns, or of a factor graph's labels. Its sides are shares of its activity at x.
func withSideRow(given *lp.Problem, x []float64, lower, upper float64) *lp.Problem {
	p := *given
	p.Names, p.Rows.Index = nil, slices.Clone(p.Rows.Index)
	p.Rows.Value = make([]float64, len(p.Rows.Index))
	for e := range p.Rows.Value {
		p.Rows.Value[e] = given.Rows.At(e)
	}
	columns := p.NumColumns()
	if graph := given.FactorGraph(); graph != nil {
		columns = len(graph.Variables) * len(graph.Variables[0].Columns) // the labels come first
	}
	activity, random := 0.0, instanceSource()
	for j := range columns {
		if weight := float64(random.IntN(6)); weight > 0 {
			p.Rows.Index, p.Rows.Value = append(p.Rows.Index, int32(j)), append(p.Rows.Value, weight)
			activity += weight * x[j]
		}
	}
	p.Rows.Start = append(slices.Clip(p.Rows.Start), int32(len(p.Rows.Index)))
	p.Kind = append(slices.Clip(p.Kind), lp.General)
	p.RowLower, p.RowUpper = append(slices.Clip(p.RowLower), lower*activity), append(slices.Clip(p.RowUpper), upper*activity)
	if p.Weight != nil {
		p.Weight = append(slices.Clip(p.Weight), 0)
	}
	return &p
}

// foldedCores returns a problem for each kernel that takes side rows, with about so many nodes.
func foldedCores(t *testing.T, random *rand.Rand, nodes int) map[string]*lp.Problem {
	t.Helper()
	side := int(math.Sqrt(float64(nodes))) / 2
	return map[string]*lp.Problem{
		"cover":  sample.Build(t, "cover", nodes+1),
		"pack":   sample.Build(t, "pack", nodes+1),
		"sets":   sample.Sets(random, lp.Cover, nodes, nodes, 3, nodes),
		"potts":  sample.Build(t, "potts", nodes/2),
		"factor": sample.Field(t, random, side, 3),
	}
}

func TestSideRowsOfEveryKindAgreeWithTheSimplexMethod(t *testing.T) {
	inf, random := math.Inf(1), instanceSource()
	infeasible := 0
	for name, core := range foldedCores(t, random, 100) {
		free := Solve(t.Context(), core, Options{Gap: 1e-3, Threads: 1})
		for _, shares := range [][2]float64{{-inf, 1.2}, {-inf, 0.95}, {1.05, inf}, {0.97, 0.97}, {1.02, 1.04}, {-inf, -0.1}} {
			p := withSideRow(core, free.Feasible, shares[0], shares[1])
			result := Solve(t.Context(), p, Options{Gap: 1e-4, Workers: 2, WantReducedCosts: true})
			if simplex.New(p).Run(t.Context(), inf) == simplex.Infeasible {
				infeasible++
				if result.Outcome != Infeasible || !slices.Contains(result.Conflict, p.NumRows()-1) {
					t.Errorf("%s within %v: outcome %d, with the conflict %v", name, shares, result.Outcome, result.Conflict)
				}
				continue
			}
			if result.Outcome != Closed || p.CheckRelaxed(result.Feasible) != nil || len(result.Multipliers) != p.NumRows() {
				t.Fatalf("%s within %v: outcome %d in [%v, %v]", name, shares, result.Outcome, result.Bound, result.Objective)
			}
			holdsOptimum(t, p, result)
			if result.ReducedCosts.Bound > result.Objective {
				t.Errorf("%s within %v: the reduced costs' bound is %v, above %v", name, shares, result.ReducedCosts.Bound, result.Objective)
			}
		}
	}
	if infeasible == 0 {
		t.Error("no side row made a problem infeasible")
	}
}

func TestASideRowKeepsTheFastKernel(t *testing.T) {
	sample.EachSeed(t, func(seed uint64, random *rand.Rand) {
		for name, core := range foldedCores(t, random, 3000) {
			free := Solve(t.Context(), core, Options{Gap: 1e-3, Threads: 1, Seed: seed, Graph: core.FactorGraph()})
			binding := [2]float64{math.Inf(-1), 0.98}
			if name == "cover" { // no cover of that regular graph is lighter
				binding = [2]float64{1.02, math.Inf(1)}
			}
			for share, allowed := range map[[2]float64]float64{{math.Inf(-1), 1.2}: 2, binding: 8} {
				folded := false
				wrap := func(k scd.Kernel) scd.Kernel {
					_, folded = k.(*sides.Kernel)
					return k
				}
				p := withSideRow(core, free.Feasible, share[0], share[1])
				s := newSolver(t.Context(), p, withGraph(p, Options{Gap: 1e-3, Threads: 1, Seed: seed, Wrap: wrap}))
				result := s.run(p)
				stayed := folded && s.form.SideRows != nil || s.form == nil
				if result.Outcome != Closed || !stayed || result.Work > allowed*free.Work {
					t.Errorf("%s at %v, seed %d: outcome %d, stayed %v, with %.1f times the work", name, share, seed, result.Outcome, stayed, result.Work/free.Work)
				}
			}
		}
	})
}
