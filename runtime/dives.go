package runtime

import (
	"context"
	"math"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/dive"
)

// diving is as dive.Search.Run.
type diving func(ctx context.Context, patience, most float64) (bound float64)

// largestLocal is the most nonzeros at which dives pay where local search is strong.
const largestLocal = 30_000

// chooseDives returns nil where dives would not pay: a large graph or labelling is better served by local search alone.
func (r *pipeline) chooseDives(s step) diving {
	const largest, longRows = 20_000_000, 4
	p := r.problem
	size := len(p.Rows.Index)
	local := r.graph != nil || hasAny(p, lp.Labelling) || hasAny(p, lp.Monotone) && size < longRows*p.NumRows()
	switch {
	case r.result.LP == nil || r.Plain:
		return nil
	case r.mayNarrow(s) && r.isNear():
		return r.diveInCore
	case local && size > largestLocal && (r.graph == nil || r.result.Answer != nil), size > largest && r.result.Answer != nil:
		return nil
	}
	return r.newDives()
}

func (r *pipeline) newDives() diving {
	const copied = 4_000_000 // the most nonzeros of all divers' own copies together
	k, threads := &keeper{pipeline: r}, min(r.Threads, max(copied/(len(r.problem.Rows.Index)+1), 1))
	return (&dive.Search{Keeper: k, Problem: r.problem, Root: r.relaxed, Threads: threads, Seed: r.Seed, Settled: k.isSettled}).Run
}

// diveInCore dives in a large factor graph if, with the answer that the search has found by now, few choices are left.
func (r *pipeline) diveInCore(ctx context.Context, patience, most float64) (bound float64) {
	const mostChoices = 30_000
	r.narrow()
	if r.problem.NumColumns()-len(r.graph.Variables)-len(r.graph.Factors) > mostChoices {
		return r.bound
	}
	return r.newDives()(ctx, patience, most)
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
	turn sync.Mutex
}

func (k *keeper) Offer(x []float64) {
	k.turn.Lock()
	defer k.turn.Unlock()
	_, _ = k.consider(k.ctx, k.reduction.Restore(x)) // a point that fails leaves its node open
}

func (k *keeper) Best() ([]float64, float64) {
	k.turn.Lock()
	defer k.turn.Unlock()
	return k.reducedAnswer(), k.objective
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
