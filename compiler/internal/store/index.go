package store

import (
	"math/bits"

	"github.com/thetis-lp/thetis/compiler/internal/countsort"
)

// Arc is a row and a direction. Only a row of an undirected table is ever
// reversed, which swaps its first two keys.
type Arc int32

// ArcOf returns a row as it was written.
func ArcOf(row int32) Arc { return Arc(row << 1) }

// Row returns the arc's row.
func (a Arc) Row() int32 { return int32(a >> 1) }

// Reversed returns the same row the other way round.
func (a Arc) Reversed() Arc { return a ^ 1 }

// Key returns key k of an arc.
func (t *Table) Key(arc Arc, k int) int32 {
	if k < 2 {
		k ^= int(arc & 1)
	}
	return t.Keys[k][arc>>1]
}

// Index groups a table's arcs by some of their keys. It lists an undirected
// row from both ends when one of those ends is among the keys.
type Index struct {
	table     *Table
	positions []int
	start     []int32 // by group
	arcs      []Arc
	// With one key, a group is numbered by its id. With more, by its slot here,
	// which holds one of its arcs + 1.
	slots []Arc
}

// Join returns a function like [Index.Find] for the keys whose bits are set in
// mask. What that returns is valid until its next call.
func (t *Table) Join(mask uint64) func(keys []int32) []Arc {
	if t.groups != nil && t.groups.Serves(mask) {
		return t.groups.join(mask)
	}
	var index *Index
	return func(keys []int32) []Arc {
		if index == nil {
			index = t.Index(mask)
		}
		return index.Find(keys)
	}
}

// Index returns the index on the keys whose bits are set in mask, which is not 0.
func (t *Table) Index(mask uint64) *Index {
	return t.shared.indexes.get(mask, func() *Index { return newIndex(t, mask) })
}

func newIndex(t *Table, mask uint64) *Index {
	x := &Index{table: t}
	for rest := mask; rest != 0; rest &= rest - 1 {
		x.positions = append(x.positions, bits.TrailingZeros64(rest))
	}
	// groupOf has, for each direction that is listed, the group of every row.
	groupOf, groups := [2][]int32{t.Keys[x.positions[0]]}, t.Sets[x.positions[0]].Len()
	bothEnds := t.Decl.Undirected && mask&3 != 0
	switch {
	case len(x.positions) > 1:
		groupOf, groups = x.numberGroups(bothEnds)
	case bothEnds:
		groupOf[1] = t.Keys[1-x.positions[0]]
	}
	x.sortArcs(groupOf, groups)
	return x
}

// numberGroups gives a number to each list of keys that the arcs have.
func (x *Index) numberGroups(bothEnds bool) (groupOf [2][]int32, groups int) {
	t, directions := x.table, 1
	if bothEnds {
		directions = 2
	}
	x.slots = make([]Arc, directions<<bits.Len(uint(t.Len()+t.Len()/2)))
	keys := make([]int32, len(x.positions))
	for direction := range directions {
		groupOf[direction] = make([]int32, t.Len())
		for row := range int32(t.Len()) {
			arc := ArcOf(row) + Arc(direction)
			for k, position := range x.positions {
				keys[k] = t.Key(arc, position)
			}
			group := x.group(keys)
			x.slots[group], groupOf[direction][row] = arc+1, int32(group)
		}
	}
	return groupOf, len(x.slots)
}

func (x *Index) sortArcs(groupOf [2][]int32, groups int) {
	t, forward, backward := x.table, groupOf[0], groupOf[1]
	isListedTwice := func(row int) bool { return backward != nil && t.Keys[0][row] != t.Keys[1][row] }
	arcs := make([]Arc, len(forward)+len(backward))
	x.start = countsort.InParts(t.team, t.Len(), groups, func(sorter countsort.Sorter, from, to int) {
		for row := from; row < to; row++ {
			sorter.Count(forward[row])
			if isListedTwice(row) {
				sorter.Count(backward[row])
			}
		}
	}, func(sorter countsort.Sorter, from, to int) {
		for row := from; row < to; row++ {
			arcs[sorter.Place(forward[row])] = ArcOf(int32(row))
			if isListedTwice(row) {
				arcs[sorter.Place(backward[row])] = ArcOf(int32(row)).Reversed()
			}
		}
	})
	x.arcs = arcs
}

func (x *Index) group(keys []int32) int {
	if x.slots == nil {
		return int(keys[0])
	}
	mask := uint64(len(x.slots) - 1)
probe:
	for hash := Hash(keys); ; hash++ {
		if stored := x.slots[hash&mask]; stored != 0 {
			for k, position := range x.positions {
				if x.table.Key(stored-1, position) != keys[k] {
					continue probe
				}
			}
		}
		return int(hash & mask)
	}
}

// Find returns the arcs that have these keys, in row order. An id may be −1.
func (x *Index) Find(keys []int32) []Arc {
	group := x.group(keys)
	if group < 0 {
		return nil
	}
	return x.arcs[x.start[group]:x.start[group+1]]
}
