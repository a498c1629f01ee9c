package eval

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// memo keeps recent results by the ids that they were computed from. Each list
// of ids has one place, so a memo that never hits costs little time and no more room.
type memo[Result any] struct {
	inputs  []func() int32
	current []int32
	entries []memoEntry[Result]
}

type memoEntry[Result any] struct {
	ids    []int32 // empty until result is valid
	result Result
}

// dependOn adds to the memo's inputs each slot of the generators that one of the expressions uses.
func (c *memo[Result]) dependOn(m *Machine, generators []*tree.Generator, uses ...*tree.Expr) {
	for _, g := range generators {
		for _, item := range g.Items {
			if slices.ContainsFunc(uses, func(e *tree.Expr) bool { return usesSlot(e, item.Slot) }) {
				slot := &m.slots[item.Slot]
				c.inputs = append(c.inputs, func() int32 { return *slot })
			}
		}
	}
}

// get returns the result for the inputs as they are now. If there is none,
// compute writes over an old one, and reports whether it succeeded.
func (c *memo[Result]) get(compute func(*Result) bool) (result Result, ok bool) {
	const places = 1 << 10
	if c.entries == nil {
		c.entries = make([]memoEntry[Result], places)
	}
	c.current = append(c.current[:0], 1) // never empty
	for _, input := range c.inputs {
		c.current = append(c.current, input())
	}
	entry := &c.entries[store.Hash(c.current)%places]
	if !slices.Equal(entry.ids, c.current) {
		if entry.ids = entry.ids[:0]; !compute(&entry.result) {
			return result, false
		}
		entry.ids = append(entry.ids, c.current...)
	}
	return entry.result, true
}
