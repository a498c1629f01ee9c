package ejection

// move proposes one, and takes it by Metropolis's rule. Its threshold is drawn first, so that a chain can end as soon as it is good enough.
func (w *walker) move(t *thermostat) (accepted bool) {
	threshold := t.temperature * w.exponentials[w.dice.Below(len(w.exponentials))]
	t.proposed++
	w.work += proposalWork
	j := int32(none)
	focused := t == &w.ofMovers && w.faults() > 0 && w.focuses()
	saving := t == &w.ofMovers && !focused && len(w.dear.Members)+len(w.strained.Members) > 0 && w.dice.Below(payingOneIn) == 0
	if t == &w.ofMovers && !focused && !saving {
		j = w.movers[w.dice.Below(len(w.movers))]
		if w.isPlainlyRejected(j, threshold) {
			return false
		}
	}
	w.begin()
	w.vacated, w.sample = none, 1<<w.dice.Below(sampleSizes)
	switch {
	case focused:
		accepted = w.mendFault(threshold)
	case saving:
		accepted = w.saveCost(threshold)
	case j == none:
		accepted = w.moveGate(threshold)
	case w.columns[j].role == level:
		accepted = w.slide(j) && w.extend(threshold)
	default:
		accepted = w.apply(change{column: j, successor: none, value: 1 - w.cells[j].x}) && w.extend(threshold)
	}
	if accepted && w.delta() > uphillNoise*t.temperature {
		t.uphill++
	}
	w.conclude(accepted)
	return accepted
}

func (w *walker) focuses() bool {
	if w.squeezed != nil {
		return w.dice.Below(squeezedFocus) > 0
	}
	return w.dice.Below(focusOneIn) == 0
}

func (w *walker) conclude(accepted bool) {
	if accepted {
		w.commit()
	} else {
		w.undo()
	}
}

// isPlainlyRejected spares most proposals their steps. It reports whether flipping a column costs too much before any row counts.
func (w *walker) isPlainlyRejected(j int32, threshold float64) bool {
	c, own := &w.columns[j], &w.cells[j]
	if c.role == level {
		return false
	}
	change := 1 - 2*own.x
	cost, clashes, soft := change*own.slope, change*float64(own.clashes), c.soft
	left := j // the column that would become 0
	if c.role == member {
		if own.x == 1 {
			return true
		}
		left = w.labels[c.block]
		cost -= w.cells[left].slope
		clashes -= float64(w.cells[left].clashes)
		soft = soft || w.columns[left].soft
	}
	if c.gate != none && w.cells[c.gate].x == 0 {
		cost += w.cells[c.gate].slope
	}
	if g := w.columns[left].gate; g != none && w.cells[left].x == 1 && w.cells[g].leavesTaken == 1 {
		cost -= max(w.cells[g].slope, 0)
	}
	return !soft && (w.costWeight*cost+clashes*w.weigh(w.conflictWeight) > threshold || w.objective+cost >= w.budget)
}

// mendFault proposes a chain that starts from a violated row or a conflict.
func (w *walker) mendFault(threshold float64) bool {
	at := w.dice.Below(w.faults())
	if at < len(w.violated.Members) {
		next, candidates := w.bestRepair(w.violated.Members[at])
		return candidates > 0 && w.apply(next) && w.extend(threshold)
	}
	members := w.blocks[w.columns[w.conflicted.Members[at-len(w.violated.Members)]].block].byClass
	j := members[w.dice.Below(len(members))]
	if w.cells[j].x == 1 || w.isPlainlyRejected(j, threshold) {
		return false
	}
	w.relabel(j)
	return w.extend(threshold)
}

// saveCost proposes a chain that starts from a column or a slack that is being paid for.
func (w *walker) saveCost(threshold float64) bool {
	at := w.dice.Below(len(w.strained.Members) + len(w.dear.Members))
	if at < len(w.strained.Members) {
		next, candidates := w.bestRepair(w.strained.Members[at])
		return candidates > 0 && w.apply(next) && w.extend(threshold)
	}
	j := w.dear.Members[at-len(w.strained.Members)]
	next := change{column: j, successor: none, value: 1 - w.cells[j].x}
	if w.columns[j].role == member {
		next.successor, _ = w.successorOf(j)
	} else if w.isPlainlyRejected(j, threshold) {
		return false
	}
	return (w.columns[j].role != member || next.successor != none) && w.apply(next) && w.extend(threshold)
}
