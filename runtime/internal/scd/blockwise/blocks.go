package blockwise

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// role is the part that a column has in its block.
type role uint8

const (
	single role = iota
	inGroup
	inStar
)

// chooseBlocks gives each column its role. The stars and the Simplex rows are the form's, and other groups are taken in the order of their rows.
// Those are given up unless they have most of the columns, as a few that happen to be disjoint only slow their columns' steps.
func (p *problem) chooseBlocks() {
	for _, columns := range [][]int32{p.Stars.Hubs, p.Stars.Leaves} {
		for _, j := range columns {
			p.roles[j] = inStar
		}
	}
	p.groups = slices.Clone(p.Blocks)
	p.assign(p.groups, inGroup)
	var found []int32
	covered := 0
	for i := range p.Kind {
		if p.mayBeGroup(i) {
			found = append(found, int32(i))
			p.assign(found[len(found)-1:], inGroup)
			covered += len(p.Rows.Indexes(i))
		}
	}
	if float64(covered) < leastGroupedShare*float64(p.NumColumns()) {
		p.assign(found, single)
		return
	}
	p.groups = append(p.groups, found...)
}

func (p *problem) assign(rows []int32, part role) {
	for _, row := range rows {
		for _, j := range p.Rows.Indexes(int(row)) {
			p.roles[j] = part
		}
	}
}

// mayBeGroup reports whether row i limits the sum of some bounded columns that are in no block yet, and can both hold and bind.
func (p *problem) mayBeGroup(i int) bool {
	from, to := p.Rows.Span(i)
	kind := p.Kind[i]
	if to-from < 2 || to-from > mostMembers || kind == lp.Abs || kind == lp.Simplex || kind == lp.Cover {
		return false
	}
	var least, most float64
	for e := from; e < to; e++ {
		j := p.Rows.Index[e]
		if p.roles[j] != single || p.Rows.At(e) != 1 {
			return false
		}
		least += p.Lower[j]
		most += p.Upper[j]
	}
	return least <= p.RowUpper[i] && most > p.RowUpper[i] && p.RowLower[i] <= p.RowUpper[i] && most-least < infinity
}
