package lp

import "slices"

// block is columns that add up to 1.
type block struct {
	columns []int32
	role    role
	number  int32 // among the variables
}

type role uint8

const (
	undecided role = iota
	asVariable
	asFactor
)

// place returns a column's position in its block.
func (b *block) place(j int32) int {
	if at := int(j - b.columns[0]); at < len(b.columns) && b.columns[at] == j {
		return at
	}
	at, _ := slices.BinarySearch(b.columns, j)
	return at
}

// readBlocks takes each Simplex row as a block, and each group of other columns that rows connect.
// Such a group can only be a factor, whose ties then imply its sum.
func (r *tieReader) readBlocks(loose bool) bool {
	if r.blockOf = make([]int32, r.NumColumns()); loose {
		for j := range r.blockOf {
			r.blockOf[j] = -1
		}
	}
	for i, kind := range r.Kind {
		if kind == Simplex {
			r.addBlock(block{columns: slices.Clip(r.Rows.Indexes(i))})
		}
	}
	if !loose {
		return true
	}
	for j, in := range r.blockOf {
		if lower, upper := r.Lower[j], r.Upper[j]; in < 0 && (lower != 0 && lower != 1 || upper != 0 && upper < 1) {
			return false
		}
	}
	for _, columns := range r.looseGroups() {
		r.addBlock(block{columns: columns, role: asFactor})
	}
	return true
}

func (r *tieReader) addBlock(b block) {
	pinned := 0
	for _, j := range b.columns {
		if r.blockOf[j], r.graph.Barred[j] = int32(len(r.blocks)), r.Upper[j] == 0; r.Lower[j] == 1 {
			pinned++
		}
	}
	for at := 0; at < len(b.columns) && pinned > 0; at++ {
		r.graph.Barred[b.columns[at]] = pinned > 1 || r.Lower[b.columns[at]] != 1
	}
	r.blocks = append(r.blocks, b)
}

// looseGroups returns the connected groups of the columns outside any block, each in increasing order.
func (r *tieReader) looseGroups() (groups [][]int32) {
	above := make([]int32, r.NumColumns()) // an earlier column of the same group + 1, or 0
	first := func(j int32) int32 {
		for above[j] != 0 {
			if higher := above[above[j]-1]; higher != 0 {
				above[j] = higher
			}
			j = above[j] - 1
		}
		return j
	}
	for i := range r.Kind {
		group := int32(-1)
		for _, j := range r.Rows.Indexes(i) {
			if r.blockOf[j] >= 0 {
				continue
			}
			if j = first(j); group >= 0 && j != group {
				above[max(j, group)], j = min(j, group)+1, min(j, group)
			}
			group = j
		}
	}
	number := map[int32]int{}
	for j, in := range r.blockOf {
		if in >= 0 {
			continue
		}
		if above[j] == 0 {
			number[int32(j)], groups = len(groups), append(groups, nil)
		}
		at := number[first(int32(j))]
		groups[at] = append(groups[at], int32(j))
	}
	return groups
}
