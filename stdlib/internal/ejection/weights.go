package ejection

import (
	"math"
	"slices"
)

// weighRows gives every row a first weight of a typical cost.
func (m *model) weighRows() {
	m.squeezed = m.findSqueezed()
	var costs []float64
	for j := 0; j < len(m.columns); j += len(m.columns)/costSample + 1 {
		costs = append(costs, math.Abs(m.columns[j].cost))
	}
	for at := 0; at < len(m.pairs.Value); at += len(m.pairs.Value)/costSample + 1 {
		costs = append(costs, math.Abs(m.pairs.Value[at]))
	}
	for at := 0; at < len(m.softs); at += len(m.softs)/costSample + 1 {
		s := &m.softs[at]
		costs = append(costs, s.below.fixed+s.below.slope, s.above.fixed+s.above.slope)
	}
	costs = slices.DeleteFunc(costs, func(cost float64) bool { return cost == 0 })
	slices.Sort(costs)
	m.typicalCost = 1
	if len(costs) > 0 && m.squeezed == nil {
		m.typicalCost = costs[len(costs)/2]
	}
	for i := range m.rows {
		m.rows[i].weight = 1
	}
}

// reweigh ends a period. If that has met a feasible point, all weights fall, and otherwise those of the violated rows rise.
// Where the objective is a budget there is nothing to trade against, so they always fall, back to a floor that all share.
func (w *walker) reweigh(wasFeasible bool) {
	rise, fall := weightRise, weightFall
	switch {
	case w.costWeight == 0:
		rise, fall = squeezedRise, squeezedFall
	case wasFeasible:
		rise, w.infeasibleFor = 0, 0
	default:
		w.infeasibleFor++
		rise, fall = min(rise*(1+float64(w.infeasibleFor)/impatience), 1), 0
	}
	if w.costWeight > 0 {
		w.floor = floorTemperatures * w.ofMovers.temperature
	}
	w.strictness *= 1 - fall
	if w.strictness < w.typicalCost*leastStrictness {
		w.rescaleWeights()
	}
	raised := func(weight float32) float32 {
		return min(weight+float32(rise*w.weigh(weight)/w.strictness), widestWeight)
	}
	for _, i := range w.violated.Members {
		w.rows[i].weight = raised(w.rows[i].weight)
	}
	if len(w.conflicted.Members) > 0 && w.costWeight > 0 {
		w.conflictWeight = raised(w.conflictWeight)
	}
	w.work += len(w.violated.Members)
}

// rescaleWeights moves the strictness into the weights, before either leaves the range of its type.
func (w *walker) rescaleWeights() {
	factor := w.strictness / w.typicalCost
	rescaled := func(weight float32) float32 { return max(weight*float32(factor), 1/widestWeight) }
	for i := range w.rows {
		w.rows[i].weight = rescaled(w.rows[i].weight)
	}
	w.conflictWeight, w.strictness = rescaled(w.conflictWeight), w.typicalCost
	w.work += len(w.rows)
}
