package scd

import (
	"math"
	"math/rand/v2"
)

// Arcs is what the kernels of packages pairs and potts have in common. They hold
// each row twice, and make a sweep's update of the multipliers during the next.
type Arcs struct {
	Setting
	Values, Prices Trail // x, and the multiplier of each arc
	Runs           []Run
	// Deal has a step made for the number of each run.
	Deal func(step func(worker, number int))

	random  *rand.Rand
	tallies []Tally
	swept   Tally
}

// Begin sets up for so many values and multipliers.
func (a *Arcs) Begin(values, multipliers int, runs []Run) {
	a.Values, a.Prices, a.Runs = NewTrail(values), NewTrail(multipliers), runs
	a.random, a.tallies = a.Random(), make([]Tally, a.Workers.Size())
	a.Deal = func(step func(worker, number int)) { a.Workers.Deal(a.Workers.Size(), len(runs), step) }
}

// Shrink does nothing: an arc must keep in step with its twin.
func (*Arcs) Shrink(bool) {}

// SweepWith is Kernel.Sweep, given the step for a run.
func (a *Arcs) SweepWith(step func(worker int, run Run) Tally) (nonzeros int, dualError float64) {
	Shuffle(a.Runs, a.random)
	a.Prices.Advance()
	a.Deal(func(worker, number int) { a.tallies[worker].add(step(worker, a.Runs[number])) })
	a.swept = Total(a.tallies)
	const share = 3 // so many of these nonzeros take as long as one of package sets, or of a check
	return len(a.Form.Rows.Index) / share, a.swept.Regret * a.Scaling.Cost
}

// Reaches implements Foldable.
func (*Arcs) Reaches() func(place int32) float32 { return nil }

// Point implements Foldable.
func (a *Arcs) Point() []float32 { return a.Values.Live }

// Progress returns what the last sweep saw.
func (a *Arcs) Progress() Progress {
	return Progress{max(a.swept.Residual, 0) * a.Scaling.Cost, a.swept.Objective * a.Scaling.Cost}
}

// Average implements Kernel.
func (a *Arcs) Average() {
	a.Values.Average()
	a.Prices.Average()
}

// RestartWith is Kernel.Restart, given each value's curvature and a function that makes the sweeps see new values.
func (a *Arcs) RestartWith(fromAverage bool, curvature func(at int) float32, publish func()) (primal, dual float64) {
	if primal = a.Values.Restart(a.Workers, fromAverage, curvature); fromAverage {
		publish()
	}
	return math.Sqrt(primal), math.Sqrt(a.Prices.Restart(a.Workers, fromAverage, nil) / 2)
}
