package ejection

import (
	"math"
	"slices"
	"sync"

	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// Annealings returns makers of walkers for any problem. One melts its start, and the other only warms it.
func Annealings(request *scheme.Request) []func() walk.Walker {
	s := &search{request: request, ranking: sync.OnceValue(func() *ranking { return newRanking(request) })}
	s.whole = sync.OnceValue(func() *core { return newCore(request.Problem, request.Problem.Lower, func(int) bool { return true }) })
	s.followers = sync.OnceValue(func() []bool { return followersOf(request.Problem) })
	for at := range exponentialSteps {
		s.exponentials = append(s.exponentials, -math.Log((float64(at)+0.5)/exponentialSteps))
	}
	return []func() walk.Walker{
		func() walk.Walker { return annealing{s, schedule{warmRate, warmRate * rateFall}} },
		func() walk.Walker { return annealing{s, schedule{hotRate, hotRate * rateFall}} },
	}
}

// search is what all workers share. It is read-only.
type search struct {
	request   *scheme.Request
	ranking   func() *ranking
	whole     func() *core
	followers func() []bool
	// exponentials are the quantiles of that distribution. Drawing one spares each proposal a logarithm.
	exponentials []float64
}

type annealing struct {
	*search
	rates schedule
}

// Walk implements walk.Walker.
func (s annealing) Walk(turn *walk.Turn) []float64 {
	p := s.request.Problem
	whole := s.start(turn)
	c := s.coreFor(turn, whole, coreSize*math.Pow(coreGrowth, float64(turn.Number%coreSizes)))
	if len(c.movers)+len(c.gates) == 0 {
		return nil
	}
	state := newState(c.model, c.enter(whole), walk.NewDice(turn.Random))
	state.keepAsBest()
	c.leave(state.best, whole)
	state.objective = p.Objective(whole)
	turn.Done += setUpWork * (len(c.entries) + len(c.columns))
	w := newWalker(state, s.exponentials)
	offered, offeredAt := math.Inf(1), turn.Done
	if turn.Start != nil {
		offered = p.Objective(turn.Start)
	}
	w.afterPeriod = func() {
		if w.lowest < offered-offeredGain*math.Abs(w.lowest) && turn.Done > offeredAt+offerPasses*len(p.Rows.Index)+leastOfferWork {
			offered, offeredAt = w.lowest, turn.Done
			c.leave(w.best, whole)
			turn.Offer(whole)
		}
	}
	w.run(turn, s.rates)
	if math.IsInf(w.lowest, 1) {
		return nil
	}
	c.leave(w.best, whole)
	return whole
}

// start returns a copy of the turn's start, or else a rounding of the LP's point.
func (s *search) start(turn *walk.Turn) (x []float64) {
	p := s.request.Problem
	if turn.Start != nil {
		return slices.Clone(turn.Start)
	}
	x = slices.Clone(s.request.Point)
	for j, value := range x {
		if p.Binary[j] {
			x[j] = math.Floor(value + turn.Random.Float64())
		}
	}
	return x
}

// coreFor returns a core with about size times as many columns as the LP uses, and those on which x differs from it.
func (s *search) coreFor(turn *walk.Turn, x []float64, size float64) *core {
	p := s.request.Problem
	isTight := turn.Start != nil && p.Objective(turn.Start)-s.request.Bound <= widestCoreGap*math.Abs(s.request.Bound)
	if !isTight || math.IsInf(s.request.Bound, 0) {
		return s.whole()
	}
	r := s.ranking()
	share := size * float64(max(r.undecided, leastCore)) / float64(p.NumColumns())
	if share > largestCoreShare || len(r.sample) == 0 {
		return s.whole()
	}
	limit := r.sample[int(share*float64(len(r.sample)))]
	if limit >= r.sample[int(largestCoreShare*float64(len(r.sample)-1))] || s.followers() == nil {
		return s.whole()
	}
	turn.Done += coreWork * len(p.Rows.Index)
	follows := s.followers()
	return newCore(p, x, func(j int) bool {
		return follows[j] || r.reluctance[j] <= limit || math.Abs(x[j]-s.request.Point[j]) > usedValue
	})
}
