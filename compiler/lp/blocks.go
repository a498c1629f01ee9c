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
	parts := r.Parts(func(j int32) bool { return r.blockOf[j] < 0 })
	number := map[int32]int{}
	for j, in := range r.blockOf {
		if in >= 0 {
			continue
		}
		if int(parts[j]) == j {
			number[int32(j)], groups = len(groups), append(groups, nil)
		}
		at := number[parts[j]]
		groups[at] = append(groups[at], int32(j))
	}
	return groups
}
