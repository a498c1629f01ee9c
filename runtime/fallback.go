package runtime

import (
	"context"
	"slices"

	"github.com/thetis-lp/thetis/runtime/internal/greedy"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/subsolver"
)

// fallBack serves a solve that has ended with no answer and no verdict. It tries a greedy pass from
// the LP's point, if there is one, and then the trivial points. If all fail, it returns the rows that the first breaks.
func fallBack(ctx context.Context, s *subsolver.Setting) (violated []int) {
	state, v := s.Store.State(), s.Views.Latest()
	if state.Incumbent != nil || state.Settled() {
		return nil
	}
	late := ctx.Err() != nil
	if late {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), fallbackTime)
		defer cancel()
	}
	var nearest []float64
	if !late || v.Size() <= largestLateGreedy {
		built, _ := subsolver.Greedy(ctx, v)
		nearest = v.Postsolve.Restore(built)
		_, _ = s.Store.Offer(ctx, nearest, store.Finder{Method: "greedy", Threads: s.Threads}) // it may break rows, and is then no answer
	}
	for _, high := range []bool{false, true} {
		if s.Store.State().Incumbent == nil {
			offerTrivial(ctx, s, greedy.Trivial(s.Given, high))
		}
	}
	if s.Store.State().Incumbent != nil {
		s.Log.Warn("no scheme found an answer, so this is a rough one")
		return nil
	}
	if nearest == nil {
		return nil
	}
	for i := range s.Given.Kind {
		if s.Given.Breaks(i, nearest, false) {
			violated = append(violated, i)
		}
	}
	return violated
}

// offerTrivial hands over a point that nobody else holds. Without continuous columns, that spares the store's copy of it.
func offerTrivial(ctx context.Context, s *subsolver.Setting, x []float64) {
	const method = "trivial"
	switch {
	case slices.Contains(s.Given.Binary, false):
		_, _ = s.Store.Offer(ctx, x, store.Finder{Method: method, Threads: s.Threads}) // it may break rows, and is then no answer
	case s.Given.Check(x) == nil:
		s.Store.Keep(x, method)
	}
}
