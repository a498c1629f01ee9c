package runtime

import (
	"context"
	"math"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/dive"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
)

// diving is as dive.Search.Run.
type diving func(ctx context.Context, patience, most float64) (bound float64)

// chooseDives returns nil where dives would not pay: a large graph or labelling is better served by local search alone.
func (r *pipeline) chooseDives() diving {
	const largestLocal, largest, longRows = 30_000, 20_000_000, 4 // the former two are nonzeros
	const copied = 4_000_000                                      // the most nonzeros of all divers' own copies together
	p := r.problem
	size := len(p.Rows.Index)
	local := r.graph != nil || hasAny(p, lp.Labelling) || hasAny(p, lp.Monotone) && size < longRows*p.NumRows()
	switch {
	case r.result.LP == nil || r.Plain:
		return nil
	case r.graph != nil && size > largestLocal && r.result.Answer != nil && r.isNear():
		return r.diveInCore
	case local && size > largestLocal && (r.graph == nil || r.result.Answer != nil), size > largest && r.result.Answer != nil:
		return nil
	}
	k := &keeper{pipeline: r, core: presolve.Unchanged(p)}
	return (&dive.Search{Keeper: k, Problem: p, Root: r.relaxed, Threads: min(r.Threads, max(copied/(size+1), 1)), Seed: r.Seed, Settled: k.isSettled}).Run
}

// diveInCore serves a large factor graph whose LP is nearly tight. The prices then
// rule out nearly every label, and what they leave may be small enough to search to the end.
func (r *pipeline) diveInCore(ctx context.Context, patience, most float64) (bound float64) {
	const largestCore = 30_000 // columns
	p := dive.FixByPrice(r.problem, r.relaxed.Forcing, r.hopeless, r.reducedAnswer())
	if p == r.problem {
		return r.bound
	}
	g, left := p.FactorGraph(), 0
	if g == nil || ctx.Err() != nil {
		return r.bound
	}
	settle := func(columns []int32) {
		open, last := 0, int32(0)
		for _, j := range columns {
			if g.Barred[j] {
				p.Upper[j] = 0
			} else {
				open, last = open+1, j
			}
		}
		if open == 1 {
			p.Lower[last] = 1
		} else {
			left += open
		}
	}
	for _, v := range g.Variables {
		settle(v.Columns)
	}
	for _, f := range g.Factors {
		settle(f.Columns)
	}
	if left > largestCore {
		return r.bound
	}
	core := presolve.Reduce(ctx, p, presolve.Thorough)
	k := &keeper{pipeline: r, core: core}
	switch {
	case core.Infeasible || ctx.Err() != nil:
		return r.bound
	case core.Solved():
		k.Offer(core.Problem.Lower)
		return core.Problem.Objective(core.Problem.Lower)
	}
	root := relax.Solve(ctx, core.Problem, relax.Options{Gap: guideGap, Guide: true, Brief: true, Eager: true, WantForcing: true, Threads: 1, Seed: r.Seed})
	if root.X == nil {
		return r.bound
	}
	return (&dive.Search{Keeper: k, Problem: core.Problem, Root: root, Threads: r.Threads, Seed: r.Seed, Settled: k.isSettled}).Run(ctx, patience, most)
}

// dive dives for at most a share of the time that is left, with a multiple of the usual patience.
func (r *pipeline) dive(dives diving, share, multiple float64) {
	const passes, least, usual, mostTimes = 3000, 2e7, 3e8, 4
	if dives == nil || r.isOver(r.ctx) {
		return
	}
	defer r.timed("dive")()
	ctx, cancel := leaving(r.ctx, max(1-share, 0.02))
	defer cancel()
	size := float64(len(r.problem.Rows.Index) + r.problem.NumColumns())
	patience := multiple * min(max(passes*size, least), usual)
	if r.result.Answer == nil {
		patience = max(4*patience, multiple*passes*size)
	}
	most := mostTimes * patience
	if _, limited := ctx.Deadline(); limited {
		most = math.Inf(1)
	}
	bound := dives(ctx, patience, most)
	if math.IsInf(bound, 1) && r.result.Answer == nil {
		r.explainInfeasible(-1)
		return
	}
	r.bound = max(r.bound, min(r.lattice.RoundUp(bound), r.objective))
}

// hopeless reports whether nothing with this bound can beat the answer.
func (r *pipeline) hopeless(bound float64) bool {
	return r.result.Answer != nil && r.lattice.Meets(r.lattice.RoundUp(bound), r.objective)
}

// keeper lets the divers share the pipeline.
type keeper struct {
	*pipeline
	core *presolve.Reduction // from the pipeline's problem to the divers'
	turn sync.Mutex
	// best is the answer in the divers' terms, while the objective is bestAt.
	best   []float64
	bestAt float64
}

func (k *keeper) Offer(x []float64) {
	k.turn.Lock()
	defer k.turn.Unlock()
	_, _ = k.consider(k.ctx, k.reduction.Restore(k.core.Restore(x))) // a point that fails leaves its node open
}

func (k *keeper) Best() ([]float64, float64) {
	k.turn.Lock()
	defer k.turn.Unlock()
	x := k.reducedAnswer()
	if x == nil || k.core.Problem == k.problem {
		return x, k.objective
	}
	if k.best == nil || k.bestAt != k.objective {
		if k.best, k.bestAt = k.core.Carry(x, false), k.objective; k.core.Problem.Check(k.best) != nil {
			k.best = nil
		}
	}
	return k.best, k.objective
}

func (k *keeper) Hopeless(bound float64) bool {
	k.turn.Lock()
	defer k.turn.Unlock()
	return k.hopeless(bound)
}

func (k *keeper) isSettled() bool {
	k.turn.Lock()
	defer k.turn.Unlock()
	return k.settled()
}
