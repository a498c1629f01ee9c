package ejection

import (
	"math"
	"slices"
)

// findSqueezed returns the columns with costs if they are gates or a few levels, so that nearly every move leaves the objective as it is.
func (m *model) findSqueezed() (costly []int32) {
	hasCost := func(s soft) bool { return s.below.fixed+s.below.slope+s.above.fixed+s.above.slope > 0 }
	if len(m.pairs.Index) > 0 || slices.ContainsFunc(m.softs, hasCost) {
		return nil
	}
	levels := 0
	for j, c := range m.columns {
		switch {
		case c.cost == 0 || c.role == implicit:
			continue
		case c.role == level:
			levels++
		case c.role != gate || c.cost < 0:
			return nil
		}
		costly = append(costly, int32(j))
	}
	if levels > mostSqueezedLevels {
		return nil
	}
	return costly
}

// trim lowers the costly columns of an answer as far as that breaks no row.
func (w *walker) trim() {
	for _, j := range w.squeezed {
		w.begin()
		if w.columns[j].role == level {
			direction := -math.Copysign(1, w.columns[j].cost)
			if room := w.room(j, direction); room > 0 && !math.IsInf(room, 1) {
				w.set(j, w.cells[j].x+direction*room)
			}
		} else if w.cells[j].x == 1 && w.cells[j].leavesTaken == 0 {
			w.set(j, 0)
		}
		w.settleFollowers()
		w.conclude(w.penalty <= 0)
	}
}

// squeeze brings the objective under the budget, by the least harmful of some cuts, whatever rows that breaks. It reports whether it could.
func (w *walker) squeeze() bool {
	for w.objective >= w.budget {
		best, least, tried := int32(none), math.Inf(1), 0
		offset := w.dice.Below(len(w.squeezed))
		for at := 0; at < len(w.squeezed) && tried < mostTriedCuts; at++ {
			j := w.squeezed[(at+offset)%len(w.squeezed)]
			if w.cut(j) {
				tried++
				if harm := w.penalty / -w.cost; harm < least {
					best, least = j, harm
				}
			}
			w.undo()
		}
		if best == none {
			return false
		}
		w.conclude(w.cut(best))
	}
	return true
}

// cut begins a chain that closes a gate or lowers a level a little, and reports whether the objective has fallen.
func (w *walker) cut(j int32) bool {
	w.begin()
	c, x := &w.columns[j], w.cells[j].x
	if c.role == level {
		w.set(j, w.clamp(j, x-2*(w.objective-w.budget+leastGain*math.Abs(w.objective))/c.cost))
	} else if x == 0 || !w.close(j) {
		return false
	}
	w.settleFollowers()
	return w.cost < 0
}
