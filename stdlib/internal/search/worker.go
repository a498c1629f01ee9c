package search

import (
	"context"
	"math/rand/v2"

	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// worker gives one walker its turns.
type worker struct {
	incumbent *incumbent
	walkers   *walkers
	thread    *thread
	budget    *budget
	random    *rand.Rand

	walker   walk.Walker
	switched bool // as walkers.current said when the walker was made
	// informed says that the worker has had the news since it last yielded. On a small problem, asking before every turn would cost more than the turns.
	informed bool
}

// run takes turns until ctx ends, the budget is spent, or the portfolio keeps the thread.
func (w *worker) run(ctx context.Context) {
	for w.thread.held {
		w.catchUp()
		if ctx.Err() != nil {
			return
		}
		w.equip(ctx)
		start, objective, target := w.incumbent.best()
		work := w.budget.next(objective)
		if work == 0 || ctx.Err() != nil {
			return
		}
		w.take(ctx, &walk.Turn{Number: w.budget.turns, Start: start, Enough: target, Random: w.random, Offer: w.incumbent.offer, Work: work})
		w.share(ctx, w.budget.done)
	}
}

// equip makes the worker's first walker, or the one that is to replace it.
func (w *worker) equip(ctx context.Context) {
	answer, _, _ := w.incumbent.best()
	newWalker, switched := w.walkers.current(ctx, answer)
	if w.walker == nil || switched != w.switched {
		w.walker, w.switched = newWalker(), switched
		w.budget.restart()
	}
}

func (w *worker) take(ctx context.Context, turn *walk.Turn) {
	turnCtx, endTurn := context.WithCancel(ctx)
	defer endTurn()
	turn.Context = checkpoint{turnCtx, func() {
		yielded := w.share(turnCtx, w.budget.done+float64(turn.Done))
		if yielded && !w.stillWanted(turn) {
			endTurn()
		}
	}}
	w.incumbent.offer(w.walker.Walk(turn))
	w.budget.charge(turn)
}

// stillWanted reports whether a turn should go on after a yield. One that began without an answer ends when there is one.
func (w *worker) stillWanted(turn *walk.Turn) bool {
	if !w.thread.held || turn.Start != nil {
		return w.thread.held
	}
	w.catchUp()
	answer, _, _ := w.incumbent.best()
	return answer == nil
}

func (w *worker) share(ctx context.Context, done float64) (yielded bool) {
	yielded = w.thread.share(ctx, done)
	if yielded {
		w.informed = false
	}
	return yielded
}

func (w *worker) catchUp() {
	if w.thread.portfolio != nil && !w.informed {
		w.incumbent.catchUp(w.thread.portfolio)
		w.informed = true
	}
}

// checkpoint is a turn's context. Every long loop of a walker asks it whether to stop,
// directly or through [walk.Turn.GoesOn], so that is where the worker shares its thread.
type checkpoint struct {
	context.Context
	reached func()
}

func (c checkpoint) Err() error {
	c.reached()
	return c.Context.Err()
}
