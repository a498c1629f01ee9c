package dive

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
)

type keeper struct {
	*testing.T
	problem   *lp.Problem
	turn      sync.Mutex
	answer    []float64
	objective float64
}

func (k *keeper) Offer(x []float64) {
	k.turn.Lock()
	defer k.turn.Unlock()
	if err := k.problem.Check(x); err != nil {
		k.Errorf("an offered point fails: %v", err)
	} else if objective := k.problem.Objective(x); objective < k.objective {
		k.answer, k.objective = slices.Clone(x), objective
	}
}

func (k *keeper) Best() ([]float64, float64) {
	k.turn.Lock()
	defer k.turn.Unlock()
	return k.answer, k.objective
}

func (k *keeper) Hopeless(bound float64) bool {
	_, objective := k.Best()
	return !math.IsInf(objective, 1) && bound >= objective-1e-9
}

// The problems are too large for a node's presolve to solve outright, and small enough for brute force.
func TestASearchIsRightWhereverItStops(t *testing.T) {
	branched := 0
	for seed := range uint64(900) {
		if testing.Short() && seed == 60 {
			return
		}
		p := sample.Random(seed, 20)
		if p.NumColumns() < 17 || p.NumColumns() > 18 {
			continue
		}
		want := sample.Optimum(p, nil)
		root := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3, Guide: true, Passes: 200, WantForcing: true})
		if root.Outcome == relax.Infeasible {
			continue
		}
		k := &keeper{T: t, problem: p, objective: math.Inf(1)}
		search := &Search{Keeper: k, Problem: p, Root: root, Threads: 1 + int(seed%2), Seed: seed, Settled: func() bool { return false }}
		bound := search.Run(t.Context(), 1e4, 1e5)
		if min(bound, k.objective) > want+1e-8 {
			t.Fatalf("seed %d: a short search proves %v, but the optimum is %v", seed, min(bound, k.objective), want)
		}
		bound = search.Run(t.Context(), 1e9, 1e9)
		if k.objective != want && !(math.Abs(k.objective-want) < 1e-8) || bound < want-1e-8 {
			t.Fatalf("seed %d: got %v with the bound %v, but the optimum is %v", seed, k.objective, bound, want)
		}
		if root.Bound < want-1e-3 {
			branched++
		}
	}
	if branched < 20 {
		t.Errorf("only %d problems had a gap to close", branched)
	}
}

func TestFixingByPriceCutsOffNothingBetter(t *testing.T) {
	fixings := 0
	for seed := range uint64(1000) {
		p := sample.Random(seed, 9)
		optimum := sample.Optimum(p, nil)
		root := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3, Guide: true, Passes: float64(5 + seed%100), WantForcing: true})
		if math.IsInf(optimum, 1) {
			continue
		}
		cutoff := optimum + float64(seed%3)
		fixed := FixByPrice(p, root.Forcing, func(bound float64) bool { return bound > cutoff }, nil)
		sample.Optimum(p, func(x []float64) {
			if p.Objective(x) <= cutoff && fixed.Check(x) != nil {
				t.Fatalf("seed %d: %v is cut off", seed, x)
			}
		})
		if fixed != p {
			fixings++
		}
	}
	if fixings < 300 {
		t.Errorf("only %d problems had a column fixed", fixings)
	}
}
