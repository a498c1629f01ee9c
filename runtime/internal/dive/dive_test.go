package dive

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// bench is a solved root, and the incumbent of the dives from it.
type bench struct {
	*testing.T
	root   *Root
	random *rand.Rand
	// step is the least by which a better answer gains.
	step      float64
	answer    []float64
	objective float64
}

// newBench returns nil if the LP is infeasible.
func newBench(t *testing.T, p *lp.Problem, seed uint64, passes, step float64) *bench {
	solved := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3, Guide: true, Passes: passes, WantReducedCosts: true, Threads: 1, Seed: seed})
	if solved.Outcome == relax.Infeasible {
		return nil
	}
	v := view.New(presolve.Unchanged(p), view.Ready).WithRelaxation(&view.Relaxation{
		X: solved.X, Multipliers: solved.Multipliers, Known: true, Penalty: solved.Penalty, Bound: solved.Bound, ReducedCosts: solved.ReducedCosts,
	})
	return &bench{T: t, root: NewRoot(v), random: rand.New(rand.NewPCG(seed, 100)), step: step, objective: math.Inf(1)}
}

func (b *bench) Offer(x []float64) {
	p := b.root.Problem
	if err := p.Check(x); err != nil {
		b.Errorf("an offered point fails: %v", err)
	} else if objective := p.Objective(x); objective < b.objective {
		b.answer, b.objective = slices.Clone(x), objective
	}
}

func (b *bench) Objective() float64 { return b.objective }

func (b *bench) Prunes(bound float64) bool { return b.answer != nil && bound >= b.objective-b.step }

// once makes one dive, which is cancelled after so much work, and returns the work that is left.
func (b *bench) once(work float64, dive func(*Diver)) float64 {
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	dive(&Diver{Context: ctx, Root: b.root, Incumbent: b, Random: b.random, PathSize: 20_000_000, Spend: func(spent float64) {
		if work -= spent; work <= 0 {
			cancel()
		}
	}})
	return work
}

func (b *bench) prove(work float64) (bound float64) {
	b.once(work, func(d *Diver) { bound = d.Prove(func(float64) {}) })
	return bound
}

func (b *bench) searchNear(work float64) {
	for sizes := NewNeighbourhoods(); work > 0; {
		work = b.once(work, func(d *Diver) { d.SearchNear(b.answer, sizes) })
	}
}

// The problems are too large for a node's presolve to solve outright, and small enough for brute force.
func TestAProofIsRightWhereverItStops(t *testing.T) {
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
		b := newBench(t, p, seed, 200, 1e-9)
		if b == nil {
			continue
		}
		b.once(float64(seed%3)*3e4, func(d *Diver) { d.Plunge(nil, 0) })
		bound := b.prove(float64(1+seed%5) * 2e4)
		if min(bound, b.objective) > want+1e-8 {
			t.Fatalf("seed %d: a short search proves %v, but the optimum is %v", seed, min(bound, b.objective), want)
		}
		bound = b.prove(1e9)
		if b.objective != want && !(math.Abs(b.objective-want) < 1e-8) || bound < want-1e-8 {
			t.Fatalf("seed %d: got %v with the bound %v, but the optimum is %v", seed, b.objective, bound, want)
		}
		if b.root.Relaxation.Bound < want-1e-3 {
			branched++
		}
	}
	if branched < 20 {
		t.Errorf("only %d problems had a gap to close", branched)
	}
}

func TestReducedCostFixingCutsOffNothingBetter(t *testing.T) {
	fixings := 0
	for seed := range uint64(1000) {
		p := sample.Random(seed, 9)
		optimum := sample.Optimum(p, nil)
		root := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3, Guide: true, Passes: float64(5 + seed%100), WantReducedCosts: true})
		if math.IsInf(optimum, 1) {
			continue
		}
		cutoff := optimum + float64(seed%3)
		fixed := FixByReducedCost(p, root.ReducedCosts, func(bound float64) bool { return bound > cutoff }, nil)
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
