package scd

import (
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Trail is an array that a kernel moves, with where it was at the last restart and its mean since.
type Trail struct {
	Live         []float32
	mean, anchor []float32
	weight       float32 // of the latest values in the mean
	points       int
	every        int // of so many stretches, the anchor keeps one
}

// A distance only steers the penalty, so on a long trail it is taken from a sample of about this many entries.
const sampled, stretch = 1 << 18, 256

// NewTrail returns a trail of zeros.
func NewTrail(length int) Trail {
	every := max(length/sampled, 1)
	return Trail{Live: make([]float32, length), anchor: make([]float32, ((length-1)/(every*stretch)+1)*stretch), every: every}
}

// Average makes the trail keep its mean from now on.
func (t *Trail) Average() {
	if t.mean == nil {
		t.mean = make([]float32, len(t.Live))
	}
}

// Advance begins another point of the mean, all of which Blend must then add.
func (t *Trail) Advance() {
	t.points++
	t.weight = 1 / float32(t.points)
}

// Blend adds a stretch of the live values to the mean.
func (t *Trail) Blend(from, to int) {
	if t.mean != nil {
		vector.Blend(t.mean[from:to], t.Live[from:to], t.weight)
	}
}

// Pick returns the mean or the live values.
func (t *Trail) Pick(average bool) []float32 {
	if average {
		return t.mean
	}
	return t.Live
}

// Restart begins a new mean, from the live values or from the old mean. It returns the
// squared distance from the last restart, with each entry weighed if weight is not nil.
func (t *Trail) Restart(workers *team.Team, fromAverage bool, weight func(at int) float32) (squares float64) {
	if t.points = 0; fromAverage {
		workers.Split(len(t.Live), func(from, to int) { copy(t.Live[from:to], t.mean[from:to]) })
	}
	for _, part := range team.Gather(workers, len(t.anchor)/stretch, func(from, to int) (squares float64) {
		for number := from; number < to; number++ {
			first := number * t.every * stretch
			live := t.Live[first:min(first+stretch, len(t.Live))]
			anchor := t.anchor[number*stretch:][:len(live)]
			for at := 0; at < len(live) && weight != nil; at++ {
				if moved := live[at] - anchor[at]; moved != 0 {
					squares += float64(moved * moved * weight(first+at))
				}
			}
			if plain := vector.CatchUp(anchor, live); weight == nil {
				squares += plain
			}
		}
		return squares
	}) {
		squares += part
	}
	return squares * float64(t.every)
}
