package form

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/structure"
)

// fewestLeaves is the rows x ≤ y that make y a hub. With fewer, its leaves are better off in other blocks.
const fewestLeaves = 3

// Stars is disjoint sets of rows x ≤ y with the same y, the hub. A leaf x has the lower bound 0, and its upper bound follows from the hub's.
type Stars struct {
	Hubs []int32
	// Star s has the leaves from Start[s] up to Start[s+1], each with its row.
	Start, Leaves, Rows []int32
}

// implication returns the columns of row i if it says that leaf ≤ hub, and their bounds suit a star.
func implication(p *lp.Problem, i int) (leaf, hub int32, ok bool) {
	leaf, hub, ok = structure.Implication(p, i)
	return leaf, hub, ok && p.Lower[leaf] == 0 && p.Lower[hub] >= 0 && p.Upper[leaf] >= p.Upper[hub]
}

// findStars returns the stars, and the Simplex rows that must give way to them. A column can be in only one
// block, and a star spares the Lagrangian a row for each leaf, where a Simplex row spares it only one.
func findStars(p *lp.Problem, simplexRows []int32) (stars Stars, displaced []int32) {
	leaves := make([]int32, p.NumColumns()) // by hub
	for i := range p.Kind {
		if _, hub, ok := implication(p, i); ok {
			leaves[hub]++
		}
	}
	for _, row := range simplexRows {
		for _, j := range p.Rows.Indexes(int(row)) {
			leaves[j] = 0
		}
	}
	if !slices.ContainsFunc(leaves, func(count int32) bool { return count >= fewestLeaves }) {
		return Stars{}, nil
	}
	rowOf := make([]int32, len(leaves)) // by leaf, + 1
	for i := range p.Kind {
		leaf, hub, ok := implication(p, i)
		if ok && leaves[hub] >= fewestLeaves && leaves[leaf] < fewestLeaves && rowOf[leaf] == 0 {
			rowOf[leaf] = int32(i) + 1
		}
	}
	for _, row := range simplexRows {
		members, count := p.Rows.Indexes(int(row)), 0
		for _, j := range members {
			count += int(min(rowOf[j], 1))
		}
		if 2*count > len(members) {
			displaced = append(displaced, row)
			continue
		}
		for _, j := range members {
			rowOf[j] = 0
		}
	}
	return starsOf(p, rowOf, leaves), displaced
}

// starsOf groups the leaves by hub. next is scratch space, with an entry for each column.
func starsOf(p *lp.Problem, rowOf, next []int32) (stars Stars) {
	hubOf := func(leaf int) int32 {
		columns := p.Rows.Indexes(int(rowOf[leaf] - 1))
		return columns[0] ^ columns[1] ^ int32(leaf)
	}
	clear(next)
	for leaf, row := range rowOf {
		if row > 0 {
			next[hubOf(leaf)]++
		}
	}
	var total int32
	stars.Start = []int32{0}
	for hub, count := range next {
		if count > 0 {
			next[hub] = total
			total += count
			stars.Hubs = append(stars.Hubs, int32(hub))
			stars.Start = append(stars.Start, total)
		}
	}
	stars.Leaves, stars.Rows = make([]int32, total), make([]int32, total)
	for leaf, row := range rowOf {
		if row > 0 {
			place := &next[hubOf(leaf)]
			stars.Leaves[*place], stars.Rows[*place] = int32(leaf), row-1
			*place++
		}
	}
	return stars
}
