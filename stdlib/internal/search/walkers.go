package search

import (
	"context"
	"sync"

	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/covering"
	"github.com/thetis-lp/thetis/stdlib/internal/ejection"
	"github.com/thetis-lp/thetis/stdlib/internal/general"
	"github.com/thetis-lp/thetis/stdlib/internal/graphical"
	"github.com/thetis-lp/thetis/stdlib/internal/labelling"
	"github.com/thetis-lp/thetis/stdlib/internal/packing"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// walkers makes each worker's walker, from a set-up that they all share.
type walkers struct {
	request *scheme.Request

	mutex     sync.Mutex
	newWalker func() walk.Walker
	// provisional says that the general walker was chosen for want of an answer, which the specialised ones start from.
	provisional bool
	// switched says that a specialised walker has since taken its place.
	switched bool
}

// chooseWalkers sets up the local search that fits a problem. It returns nil if ctx ends first.
func chooseWalkers(ctx context.Context, request *scheme.Request) *walkers {
	w := &walkers{request: request, newWalker: graphical.BlockCoordinateSearch(ctx, request)}
	if w.newWalker == nil && request.Answer != nil {
		w.newWalker = specialised(ctx, request)
	}
	if w.newWalker != nil {
		return w
	}
	if ctx.Err() != nil {
		return nil
	}
	jump := sync.OnceValue(func() func() walk.Walker { return general.FeasibilityJump(ctx, request) })
	w.newWalker = inRotation(request.Problem, append(ejection.Annealings(request), func() walk.Walker { return jump()() })...)
	w.provisional = request.Answer == nil && request.Portfolio != nil
	return w
}

// specialised returns the maker of walkers for the problem's structure, or nil if there is none. The request must have an answer.
func specialised(ctx context.Context, request *scheme.Request) func() walk.Walker {
	for _, setUp := range []func(context.Context, *scheme.Request) func() walk.Walker{packing.SimulatedAnnealing, covering.RowWeighting, labelling.AlphaExpansion} {
		if ctx.Err() != nil {
			return nil
		}
		newWalker := setUp(ctx, request)
		if newWalker != nil {
			return newWalker
		}
	}
	return nil
}

// current returns the maker of walkers for a search with the given answer, which may be nil, and
// whether it has replaced the first one. The first call with an answer settles a provisional choice.
func (w *walkers) current(ctx context.Context, answer []float64) (newWalker func() walk.Walker, switched bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.provisional && answer != nil {
		w.provisional = false
		answered := *w.request
		answered.Answer = answer
		better := specialised(ctx, &answered)
		if better != nil {
			w.newWalker, w.switched = better, true
		}
	}
	return w.newWalker, w.switched
}
