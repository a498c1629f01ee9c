package report

import (
	"math"
	"time"
)

// Moment is the answer and the bound at a time since the run began. What is not known is NaN.
type Moment struct {
	At               time.Duration
	Objective, Bound float64
}

// History is the moments at which the answer or the bound changed.
type History []Moment

// Add records a moment if it is news. One that comes too soon to be told apart on a chart takes the place of the
// one before, so that millions of improvements leave a few thousand moments.
func (h *History) Add(now Moment) {
	const resolution = 200 // parts of the time so far
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	last, n := Moment{Objective: math.NaN(), Bound: math.NaN()}, len(*h)
	if n > 0 {
		last = (*h)[n-1]
	}
	switch {
	case same(now.Objective, last.Objective) && same(now.Bound, last.Bound):
	case n > 2 && now.At-(*h)[n-2].At <= now.At/resolution:
		(*h)[n-1] = now
	default:
		*h = append(*h, now)
	}
}
