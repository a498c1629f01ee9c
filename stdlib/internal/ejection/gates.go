package ejection

import "math"

// take sets a binary column to 1, and opens its gate for it alone.
func (w *walker) take(j int32) {
	if g := w.columns[j].gate; g != none && w.cells[g].x == 0 {
		w.set(g, 1)
	}
	w.set(j, 1)
}

// releaseGate closes a column's gate if it has no leaf left, and that does no harm.
func (w *walker) releaseGate(j int32) {
	g := w.columns[j].gate
	if g == none || w.cells[g].leavesTaken > 0 || w.cells[g].x == 0 || w.hasMoved(g) {
		return
	}
	cost, penalty := w.estimate(g, -1)
	if cost+penalty <= 0 && penalty <= 0 {
		w.set(g, 0)
	}
}

// open opens a gate, and takes each leaf that gains by it. It notes a random one of the gates that lose a leaf to it.
func (w *walker) open(g int32) {
	w.set(g, 1)
	from, to := w.leaves.Span(int(g))
	w.work += leafWork * (to - from)
	displaced, at := 0, from+w.dice.Below(to-from)
	for range to - from {
		at++
		if at >= to {
			at = from
		}
		j, block := w.leaves.Index[at], w.leafBlocks[at]
		switch {
		case block == none:
			if w.estimateOf(j, 1) < 0 {
				w.set(j, 1)
			}
		case w.leaves.Value[at] < w.labelCosts[block] && w.gainsOver(j, w.labels[block]):
			displaced++
			if w.dice.Below(displaced) == 0 {
				w.rivalGate = w.columns[w.labels[block]].gate
			}
			w.relabel(j)
		}
	}
}

// gainsOver reports whether a member that is cheaper than the label is still better once their rows count.
func (w *walker) gainsOver(j, label int32) bool {
	if c := &w.columns[j]; c.first == c.end && !c.paired {
		return true
	}
	estimate := w.lift(label) + w.estimateOf(j, 1)
	w.putBack(label)
	return estimate < 0
}

// close closes a gate and drops its leaves. Their blocks take their best open members. It reports false if one has none.
func (w *walker) close(g int32) bool {
	w.set(g, 0)
	for at, to := w.leaves.Span(int(g)); at < to && w.cells[g].leavesTaken > 0; at++ {
		j, block := w.leaves.Index[at], w.leafBlocks[at]
		w.work++
		if block != none && w.labels[block] != j || w.cells[j].x == 0 {
			continue
		}
		w.set(j, 0)
		if block == none {
			continue
		}
		successor := w.bestOpenMember(block)
		if successor == none {
			return false
		}
		w.take(successor)
	}
	return true
}

// bestOpenMember returns that of a block without a label. If all gates are closed it returns the cheapest whose gate may be opened, or none.
func (w *walker) bestOpenMember(block int32) int32 {
	members := w.blocks[block].byCost
	best, fallback, least, compared := int32(none), int32(none), math.Inf(1), 0
	at := 0
	if w.columns[members[0]].cost == w.columns[members[len(members)-1]].cost {
		at = w.dice.Below(len(members))
	}
	for range members {
		j := members[at]
		at = (at + 1) % len(members)
		c := &w.columns[j]
		w.work += leafWork
		if c.gate != none && w.cells[c.gate].x == 0 {
			if fallback == none && !w.hasMoved(c.gate) {
				fallback = j
			}
			continue
		}
		if compared == mostComparedMembers || w.costWeight*c.cost >= least && !c.soft && !c.paired {
			break
		}
		compared++
		if estimate := w.estimateOf(j, 1); estimate < least {
			best, least = j, estimate
		}
	}
	if best == none {
		return fallback
	}
	return best
}

// moveGate proposes to close a random gate, or to open it and perhaps close a rival.
func (w *walker) moveGate(threshold float64) bool {
	g := w.gates[w.dice.Below(len(w.gates))]
	if w.cells[g].x == 1 {
		return w.close(g) && w.extend(threshold)
	}
	w.rivalGate = none
	w.open(g)
	w.settleFollowers()
	if w.isAcceptable(threshold) {
		return true
	}
	rival := w.rivalGate
	if rival == none {
		rival = w.gates[w.dice.Below(len(w.gates))]
	}
	if w.cells[rival].x == 1 && !w.hasMoved(rival) && !w.close(rival) {
		return false
	}
	return w.extend(threshold)
}
