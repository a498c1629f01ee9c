package runtime

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/dive"
)

// improve takes turns between the improve scheme and dives. Each hands the other its answer.
//
// Dives come first where answers are hard to find at all, and second where local search is strong. With a
// deadline, the scheme gets a second turn with all the time that is left. One that is not a standard scheme
// gets all the time in a single turn, after dives only if it would have no answer to begin with.
func (r *pipeline) improve(s step, request scheme.Request) error {
	standard := r.isAvailable(s.info)
	if standard {
		r.adoptPresolved()
	}
	r.tighten()
	dives := r.newDives()
	search := func(ctx context.Context) error {
		if r.isOver(ctx) {
			return nil
		}
		if request.Problem = r.problem; r.reducedAnswer() != nil { // with none to keep, the fixings might leave the scheme no answer at all
			request.Problem = dive.FixByPrice(r.problem, r.relaxed.Forcing, r.hopeless, r.reducedAnswer())
		}
		request.Point = within(request.Problem, request.Point)
		_, err := r.runStage(ctx, s, request)
		request.Seed++
		return err
	}
	local := r.graph != nil || hasAny(r.problem, lp.Monotone, lp.Labelling)
	_, limited := r.ctx.Deadline()
	if standard && !local || r.result.Answer == nil {
		r.dive(dives, 0.5, 1)
	}
	if !limited || !standard {
		err := search(r.ctx)
		if err == nil && local && standard {
			r.dive(dives, 1, 1)
		}
		return err
	}
	ctx, cancel := leaving(r.ctx, 0.8)
	defer cancel()
	if dives == nil {
		ctx = r.ctx
	}
	if err := search(ctx); err != nil || dives == nil {
		return err
	}
	if local {
		r.dive(dives, 0.4, 4)
	} else {
		r.dive(dives, 0.8, math.Inf(1))
	}
	return search(r.ctx)
}

func hasAny(p *lp.Problem, wanted ...lp.Structure) bool {
	return slices.ContainsFunc(p.Structures(), func(s lp.Structure) bool { return slices.Contains(wanted, s) })
}

func (r *pipeline) isOver(ctx context.Context) bool {
	return ctx.Err() != nil || r.settled() || r.result.Status == Infeasible
}

// within returns x, or a copy if it must be moved into a problem's bounds.
func within(p *lp.Problem, x []float64) []float64 {
	moved := x
	for j, value := range x {
		if inside := min(max(value, p.Lower[j]), p.Upper[j]); inside != value {
			if &moved[0] == &x[0] {
				moved = slices.Clone(x)
			}
			moved[j] = inside
		}
	}
	return moved
}

// newDives returns nil where dives would not pay: a large graph or labelling is better served by local search alone.
func (r *pipeline) newDives() *dive.Search {
	const largestLocal, largest, longRows = 30_000, 20_000_000, 4 // the former two are nonzeros
	const copied = 4_000_000                                      // the most nonzeros of all divers' own copies together
	p := r.problem
	size := len(p.Rows.Index)
	local := r.graph != nil || hasAny(p, lp.Labelling) || hasAny(p, lp.Monotone) && size < longRows*p.NumRows()
	if r.result.LP == nil || r.Plain || local && size > largestLocal || size > largest && r.result.Answer != nil {
		return nil
	}
	k := &keeper{pipeline: r}
	return &dive.Search{Keeper: k, Problem: p, Root: r.relaxed, Threads: min(r.Threads, max(copied/(size+1), 1)), Seed: r.Seed, Settled: k.isSettled}
}

// dive dives for at most a share of the time that is left, with a multiple of the usual patience.
func (r *pipeline) dive(dives *dive.Search, share, multiple float64) {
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
	bound := dives.Run(ctx, patience, most)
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
