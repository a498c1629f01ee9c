package search

import (
	"context"
	"math"
	"time"

	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// budget decides how long one worker's turns are, and when they end. With a deadline they go on until then, the last being
// cut to fit. Without one they end, by work and never by the clock, once as much has been done since the last significant gain as before it.
type budget struct {
	pass, patience, ceiling float64 // amounts of work
	deadline                time.Time
	limited                 bool

	started  time.Time // when the first turn began
	done     float64   // the work of all turns
	gainedAt float64   // the work that was done at the last significant gain
	gainedTo float64   // the objective after that gain

	turns  int     // of the current walker
	length float64 // the work of its next turn, if there is room
}

func newBudget(ctx context.Context, request *scheme.Request) *budget {
	scale := request.Options.Float("patience")
	b := &budget{pass: float64(len(request.Problem.Rows.Index) + request.Problem.NumColumns()), ceiling: scale * maxWork, gainedTo: math.Inf(1)}
	b.patience = scale * min(max(patiencePasses*b.pass, minPatience), maxPatience)
	b.deadline, b.limited = ctx.Deadline()
	return b
}

// restart begins the turns of a new walker.
func (b *budget) restart() {
	b.turns = 0
	b.length = min(max(firstTurnPasses*b.pass, minFirstTurn), maxFirstTurn)
}

// next returns the work of the next turn, given the incumbent's objective, or 0 if there is to be none. A walker always gets its first.
func (b *budget) next(objective float64) int {
	if b.done == 0 {
		b.started = time.Now()
	}
	if objective < b.gainedTo-significantGain*math.Abs(objective) {
		b.gainedTo, b.gainedAt = objective, b.done
	}
	if b.turns == 0 {
		return int(b.length)
	}
	switch left := b.left(); {
	case left <= 0:
		return 0
	case left < turnGrowth*b.length:
		return int(max(left, b.pass))
	}
	return int(b.length)
}

// left is the work that remains. The rate of work includes the worker's pauses, as it can expect more of them.
func (b *budget) left() float64 {
	if !b.limited {
		return min(b.gainedAt+max(b.patience, b.gainedAt), b.ceiling) - b.done
	}
	rate := b.done / time.Since(b.started).Seconds()
	return max(deadlineShare*rate*time.Until(b.deadline).Seconds(), b.pass)
}

// charge books a turn and its overhead. The next is longer only if the walker had a use for this one's length.
func (b *budget) charge(turn *walk.Turn) {
	b.turns++
	b.done += float64(turn.Done) + max(turnOverheadPasses*b.pass, minTurnOverhead)
	if turn.Done >= turn.Work/turnGrowth && !turn.KeepLength {
		b.length *= turnGrowth
	}
}
