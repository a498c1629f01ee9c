package runtime

import (
	"math"
	"slices"
	"time"
)

// timed starts a phase's clock, and returns the function that stops it.
func (r *pipeline) timed(phase string) func() {
	started := time.Now()
	r.tellOf(phase)
	return func() {
		r.result.Times[phase] += time.Since(started)
		r.tell()
	}
}

// tell passes on the answer and the bound, if either has changed.
func (r *pipeline) tell() { r.tellOf(r.told.Phase) }

func (r *pipeline) tellOf(phase string) {
	if r.Progress == nil || phase == "" {
		return
	}
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	now := Progress{phase, time.Since(r.started), r.known(r.objective), r.known(min(r.bound, r.objective))}
	if phase != r.told.Phase || !same(now.Objective, r.told.Objective) || !same(now.Bound, r.told.Bound) {
		r.told = now
		r.Progress(now)
	}
}

// keepLP records the LP's point and prices in the terms of the given problem.
func (r *pipeline) keepLP() {
	if !r.KeepLP || r.result.LP == nil || r.relaxed.Multipliers == nil {
		return
	}
	point := r.relaxed.X
	if r.relaxed.Feasible != nil {
		point = r.relaxed.Feasible
	}
	prices := slices.Clone(r.reduction.RestoreRows(r.relaxed.Multipliers, r.given.NumRows()))
	for i, price := range prices {
		prices[i] = r.given.ModelValue(price)
	}
	r.result.LP.Point, r.result.LP.Prices = slices.Clone(r.reduction.Restore(point)), prices
}
