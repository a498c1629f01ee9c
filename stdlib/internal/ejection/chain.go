package ejection

import (
	"math"
	"slices"
)

// change is a candidate for a chain's next link: a column's new value and, if it is a label that leaves, the member that takes its place.
type change struct {
	column, successor int32
	value             float64
	estimate          float64
}

// delta is what the chain so far does to the energy. Where the objective is a budget, only the penalty counts.
func (w *walker) delta() float64 { return w.costWeight*w.cost + w.penalty }

func (w *walker) isAcceptable(threshold float64) bool {
	return w.delta() <= threshold && w.objective+w.cost < w.budget
}

// extend repairs the rows that the chain has broken until its delta is within a threshold, and reports whether that came about.
// As in Lin and Kernighan's search, it gives up when even free repairs would not do. Links without a choice count for less.
func (w *walker) extend(threshold float64) bool {
	choices := mostChoices
	for range mostLinks + len(w.broken) {
		w.settleFollowers()
		if w.isAcceptable(threshold) {
			return true
		}
		if w.delta()-w.repairable > threshold {
			return false
		}
		next, candidates := w.nextLink()
		if candidates > 1 {
			choices--
		}
		if candidates == 0 || choices < 0 || !w.apply(next) {
			return false
		}
	}
	return false
}

// nextLink returns a repair of a row that the chain has broken, or else of one that has pushed up a follower, and how many there were to choose from.
func (w *walker) nextLink() (next change, candidates int) {
	if i := w.brokenRow(); i != none {
		return w.bestRepair(i)
	}
	if len(w.raised) == 0 {
		return next, 0
	}
	j := w.raised[w.dice.Below(len(w.raised))]
	_, away := cheapBound(w.problem, j)
	return w.bestRelief(j, -away)
}

// bestRelief returns a change that lets a follower move in a direction.
func (w *walker) bestRelief(j int32, direction float64) (next change, candidates int) {
	var tightest *entry
	least, entries := math.Inf(1), w.entriesOf(j)
	for at, e := range entries {
		r := &w.rows[e.row]
		if room := direction * exactChange(r, e.value, direction*e.value > 0); r.soft != none && w.softs[r.soft].follower == j && room < least {
			tightest, least = &entries[at], room
		}
	}
	if tightest == nil {
		return next, 0
	}
	return w.bestChange(tightest.row, direction*tightest.value > 0)
}

// brokenRow returns a random row that the chain has broken and not yet repaired, or none.
func (w *walker) brokenRow() int32 {
	for len(w.broken) > 0 {
		at, last := w.dice.Below(len(w.broken)), len(w.broken)-1
		i := w.broken[at]
		if w.isPaidFor(i) {
			return i
		}
		w.broken[at], w.broken = w.broken[last], w.broken[:last]
	}
	return none
}

func (w *walker) bestRepair(i int32) (best change, candidates int) {
	return w.bestChange(i, w.rows[i].activity > w.rows[i].high)
}

// bestChange returns the best of a sample of the changes that lower a row that is over, or else raise it, and how many it has seen.
// If none of its deciders will do, it turns to a follower that other rows define.
func (w *walker) bestChange(i int32, over bool) (best change, candidates int) {
	best.estimate = math.Inf(1)
	binaries := w.slots[w.split[i]:w.firstLevel[i]]
	if over {
		binaries = w.slots[w.rowStart[i]:w.split[i]]
	}
	for _, list := range [2][]int32{binaries, w.slots[w.firstLevel[i]:w.rowStart[i+1]]} {
		at, enough := w.dice.Below(len(list)), candidates+w.sample
		for range min(len(list), scannedPerSampled*w.sample) {
			at++
			if at >= len(list) {
				at = 0
			}
			next, helps := w.repairBy(&w.entries[list[at]], over)
			if !helps {
				continue
			}
			candidates++
			if next.estimate < best.estimate {
				best = next
			}
			if candidates == enough {
				break
			}
		}
	}
	if best.estimate < math.Inf(1) {
		return best, candidates
	}
	inputs := w.inputs.Indexes(int(i))
	if len(inputs) == 0 {
		return best, 0
	}
	e := &w.entries[inputs[w.dice.Below(len(inputs))]]
	if over == (e.value > 0) {
		return w.bestRelief(e.column, -1)
	}
	return w.bestRelief(e.column, 1)
}

// repairBy returns the change of an entry's column that helps its row, if there is one.
func (w *walker) repairBy(e *entry, over bool) (next change, helps bool) {
	j, c, x := e.column, &w.columns[e.column], w.cells[e.column].x
	next = change{column: j, successor: none, value: 1 - x}
	w.work += entryWork
	switch {
	case w.hasMoved(j):
		return next, false
	case c.role == level:
		next.value = w.clamp(j, x+exactChange(&w.rows[e.row], e.value, over))
		next.estimate = w.estimateOf(j, next.value-x)
		return next, next.value != x && w.objective+w.cost+c.cost*(next.value-x) < w.budget
	case c.role != member:
		next.estimate = w.estimateOf(j, next.value-x)
		return next, true
	case x == 1:
		next.successor, next.estimate = w.successorOf(j)
		return next, next.successor != none
	}
	label := w.labels[c.block]
	if w.hasMoved(label) {
		return next, false
	}
	dropped := w.lift(label)
	next.estimate = dropped + w.estimateOf(j, 1)
	w.putBack(label)
	return next, true
}

// estimateOf includes the gate that a leaf would have to open.
func (w *walker) estimateOf(j int32, change float64) float64 {
	cost, penalty := w.estimate(j, change)
	if g := w.columns[j].gate; g != none && w.cells[g].x == 0 {
		gateCost, gatePenalty := w.estimate(g, 1)
		if w.hasMoved(g) || w.objective+w.cost+gateCost >= w.budget {
			return math.Inf(1)
		}
		cost, penalty = cost+gateCost, penalty+gatePenalty
	}
	return w.costWeight*cost + penalty
}

// lift takes a label out of its rows, so that others can be estimated in its place, and returns its own estimate. putBack must follow.
func (w *walker) lift(label int32) float64 {
	estimate := w.estimateOf(label, -1)
	for _, e := range w.entriesOf(label) {
		w.lifted = append(w.lifted, w.rows[e.row].activity)
		w.rows[e.row].activity -= e.value
	}
	return estimate
}

func (w *walker) putBack(label int32) {
	for at, e := range w.entriesOf(label) {
		w.rows[e.row].activity = w.lifted[at]
	}
	w.lifted = w.lifted[:0]
}

// successorOf returns the best member to replace a label, of a few random ones and the one that would take the place that the chain first left.
func (w *walker) successorOf(label int32) (best int32, estimate float64) {
	members := w.blocks[w.columns[label].block].byClass
	dropped := w.lift(label)
	best, estimate = none, math.Inf(1)
	for try := range 1 + successorSample {
		j := members[w.dice.Below(len(members))]
		if try == 0 && w.vacated != none {
			at, found := slices.BinarySearchFunc(members, w.vacated, func(j, class int32) int { return int(w.columns[j].class - class) })
			w.work += lookUpWork
			if found {
				j = members[at]
			}
		}
		if j == label {
			continue
		}
		if own := dropped + w.estimateOf(j, 1); own < estimate {
			best, estimate = j, own
		}
	}
	w.putBack(label)
	return best, estimate
}

// apply makes a change together with what its block or gate asks for. It reports false if that is not possible.
func (w *walker) apply(next change) bool {
	j := next.column
	switch role := w.columns[j].role; {
	case next.successor != none:
		w.relabel(next.successor)
	case role == member:
		w.relabel(j)
	case role == gate && next.value == 1:
		w.open(j)
	case role == gate:
		return w.close(j)
	case role == level:
		w.set(j, next.value)
	case next.value == 1:
		w.take(j)
	default:
		w.set(j, 0)
		w.releaseGate(j)
	}
	return true
}

// relabel makes a member its block's label.
func (w *walker) relabel(j int32) {
	label := w.labels[w.columns[j].block]
	if w.vacated == none {
		w.vacated = w.columns[label].class
	}
	w.set(label, 0)
	w.take(j)
	w.releaseGate(label)
}
