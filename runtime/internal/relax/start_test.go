package relax

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
)

func startFrom(r *Result) *Start {
	return &Start{X: r.X, Multipliers: r.Multipliers, Penalty: r.Penalty}
}

// withCuts appends rows that ask a little more of some pairs of columns than x gives.
func withCuts(given *lp.Problem, x []float64, cuts int) *lp.Problem {
	p := *given
	p.Names = nil
	var short []int32
	for j, value := range x {
		if value < 0.6 && len(short) < 2*cuts {
			short = append(short, int32(j))
		}
	}
	for pair := range slices.Chunk(short, 2) {
		p.Rows.Index = append(slices.Clip(p.Rows.Index), pair...)
		if p.Rows.Value != nil {
			p.Rows.Value = append(slices.Clip(p.Rows.Value), 1, 1)
		}
		p.Rows.Start = append(slices.Clip(p.Rows.Start), int32(len(p.Rows.Index)))
		p.Kind = append(slices.Clip(p.Kind), lp.General)
		p.RowLower = append(slices.Clip(p.RowLower), x[pair[0]]+x[pair[1]]+0.2)
		p.RowUpper = append(slices.Clip(p.RowUpper), math.Inf(1))
	}
	return &p
}

func TestAWarmStartTakesMoreRows(t *testing.T) {
	for name, nodes := range map[string]int{"cover": 13_000, "general": 4000} {
		p := sample.Build(t, name, nodes)
		options := Options{Gap: 1e-3, Workers: 1}
		first, _ := solve(t, p, options)
		cut := withCuts(p, first.X, 3)
		cold, _ := solve(t, cut, options)
		options.Start = startFrom(first)
		warm, _ := solve(t, cut, options)
		agree(t, cold, warm)
		if cut.CheckRelaxed(first.Feasible) == nil || warm.Work > 0.7*cold.Work {
			t.Errorf("%s: the cuts took %v to %v, in %v work, and from a cold start in %v", name, first.Objective, warm.Bound, warm.Work, cold.Work)
		}
	}
}

func TestEveryKernelKeepsTheMultipliersOfAWarmStart(t *testing.T) {
	for _, c := range []struct {
		name          string
		nodes, labels int
		kernel        string
	}{{"cover", 13_000, 1, "pairs"}, {"pack", 13_001, 1, "pairs"}, {"potts", 7000, 3, "potts"}, {"potts", 2300, 9, "potts"}, {"sets", 13_000, 1, "sets"}} {
		p := sample.Build(t, c.name, c.nodes, c.labels)
		first, _ := solve(t, p, Options{Gap: 1e-4, Workers: 1})
		again, kernels := solve(t, p, Options{Gap: 1e-3, Workers: 1, Start: startFrom(first)})
		if !strings.Contains(kernels, c.kernel) || again.Epochs > 4 {
			t.Errorf("%v: %s took %d epochs from the optimum", c, kernels, again.Epochs)
		}
	}
}
