package search

import (
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// steady gains the same in every turn.
type steady struct {
	gain  float64
	turns int
}

func (s *steady) Walk(turn *walk.Turn) []float64 {
	s.turns++
	return []float64{turn.Start[0] - s.gain}
}

func TestAWalkerThatGainsMoreGetsMoreTurns(t *testing.T) {
	idle, slow, quick := &steady{}, &steady{gain: 0.01}, &steady{gain: 1}
	var makers []func() walk.Walker
	for _, w := range []*steady{idle, slow, quick} {
		makers = append(makers, func() walk.Walker { return w })
	}
	walker, x := inRotation(&lp.Problem{Cost: []float64{1}}, makers...)(), []float64{0}
	for number := range 100 {
		x = walker.Walk(&walk.Turn{Number: number, Start: x})
	}
	if idle.turns < 3 || slow.turns <= idle.turns || quick.turns < 3*slow.turns {
		t.Errorf("they got %d, %d and %d turns", idle.turns, slow.turns, quick.turns)
	}
}
