package search

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// rotation is a walker that gives its turns to others by stride scheduling, and more of them to those that have lately gained.
type rotation struct {
	problem      *lp.Problem
	arms         []arm
	greatestGain float64 // of a turn, fading
}

type arm struct {
	newWalker func() walk.Walker
	walker    walk.Walker // nil before its first turn
	turns     int
	// credit is a fading count of its gains, and due the virtual time of its next turn.
	credit, due float64
}

// inRotation returns a maker of walkers that take turns among some others.
func inRotation(p *lp.Problem, makers ...func() walk.Walker) func() walk.Walker {
	return func() walk.Walker {
		r := &rotation{problem: p}
		for _, newWalker := range makers {
			r.arms = append(r.arms, arm{newWalker: newWalker, credit: 1})
		}
		return r
	}
}

// Walk implements walk.Walker.
func (r *rotation) Walk(turn *walk.Turn) []float64 {
	next := &r.arms[0]
	for at := range r.arms {
		if r.arms[at].due < next.due {
			next = &r.arms[at]
		}
	}
	if next.walker == nil {
		next.walker = next.newWalker()
	}
	turn.KeepLength = (turn.Number+1)%turnsPerLength != 0
	turn.Number = next.turns
	x := next.walker.Walk(turn)
	next.turns++
	next.credit = creditKept*next.credit + gainCredit*r.shareOfGain(r.objectiveOf(turn.Start), r.objectiveOf(x))
	next.due += 1 / (leastWeight + next.credit)
	return x
}

// shareOfGain returns how a turn's gain compares with the greatest of late, from 0 to 1.
func (r *rotation) shareOfGain(before, after float64) float64 {
	r.greatestGain *= gainKept
	switch gain := before - after; {
	case math.IsInf(gain, 1):
		return 1
	case gain > boundTolerance*math.Abs(before):
		r.greatestGain = max(r.greatestGain, gain)
		return math.Sqrt(gain / r.greatestGain)
	}
	return 0
}

func (r *rotation) objectiveOf(x []float64) float64 {
	if x == nil {
		return math.Inf(1)
	}
	return r.problem.Objective(x)
}
