package eval

import (
	"maps"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Window lets a statement run a piece at a time. The members of its outermost loops, and its terms outside
// all loops, are numbered in the order in which they run. Only those in the window do. A nil window lets all run.
type Window struct {
	from, to int
	passed   int
}

// Open sets the window for one run of the statement.
func (w *Window) Open(from, to int) { *w = Window{from: from, to: to} }

// Passed returns how many positions the last run has, within the window or not.
func (w *Window) Passed() int { return w.passed }

// pass numbers some members, and returns those in the window.
func (w *Window) pass(all members) members {
	count := int(all.count())
	from, to := int32(min(max(w.from-w.passed, 0), count)), int32(min(max(w.to-w.passed, 0), count))
	w.passed += count
	return all.slice(from, to)
}

// narrow applies the window to an outermost generator. Its members are chosen only
// once, as a narrowing may give others the second time, and the numbers must not change.
func (w *Window) narrow(choose func() members) func() members {
	if w == nil {
		return choose
	}
	var all *members
	return func() members {
		if all == nil {
			all = new(choose())
		}
		return w.pass(*all)
	}
}

// guard applies the window to a term outside all loops.
func (w *Window) guard(term func(scale float64)) func(scale float64) {
	if w == nil {
		return term
	}
	return func(scale float64) {
		if w.pass(members{to: 1}).count() > 0 {
			term(scale)
		}
	}
}

// Fork returns a machine for another goroutine, with the same data, which must no longer change.
func (m *Machine) Fork() *Machine {
	fork := *m
	fork.Team, fork.slots, fork.scope, fork.ranks = m.Team.Alone(), make([]int32, len(m.slots)), nil, maps.Clone(m.ranks)
	fork.batch, fork.cellsRead = &batchScratch{}, map[*tree.Generator][][]float64{}
	fork.Tables = map[*tree.Table]*store.Table{}
	for decl, table := range m.Tables {
		fork.Tables[decl] = table.Fork()
	}
	return &fork
}

// CountSteps runs f, and returns its loop steps. Watch is called at the same steps whatever ran before.
func (m *Machine) CountSteps(f func()) int {
	m.ticks, m.nextWatch = 0, watchEvery
	f()
	return m.ticks
}
