package covering

import (
	"cmp"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// ranking says which columns are worth a place in a core. It is read-only.
type ranking struct {
	*lp.Problem
	prices []float64
	// rank is, by column, the best place that its reduced cost has in any of its rows, up to lastRank.
	rank []uint8
	// whole is the one core that all turns share when the columns are too few to choose from, or nil.
	whole *core
}

const lastRank = 16

// isTaken reports whether a column is in every good cover.
func isTaken(p *lp.Problem, j int32) bool {
	return p.Lower[j] == 1 || p.Upper[j] == 1 && p.Cost[j] <= 0
}

func rankingOf(request *scheme.Request) *ranking {
	p := request.Problem
	if !slices.Contains(p.Structures(), lp.Covering) {
		return nil
	}
	reduced := slices.Clone(p.Cost)
	for i, kind := range p.Kind {
		for e, to := p.Rows.Span(i); e < to && kind == lp.Cover; e++ {
			if reduced[p.Rows.Index[e]] -= p.Rows.At(e) * request.Multipliers[i]; p.Rows.At(e) < p.RowLower[i] {
				return nil
			}
		}
	}
	r := &ranking{Problem: p, prices: request.Multipliers, rank: make([]uint8, p.NumColumns())}
	const wide = 3 // columns for each row
	if p.NumColumns() < wide*p.NumRows() || !slices.ContainsFunc(r.prices, func(price float64) bool { return price != 0 }) {
		r.whole = r.coreOf(1, request.Answer)
		return r
	}
	for j := range r.rank {
		r.rank[j] = lastRank
	}
	var best []int32
	byReducedCost := func(a, b int32) int { return cmp.Compare(reduced[a], reduced[b]) }
	for i := range p.Kind {
		best = best[:0]
		for _, j := range p.Rows.Indexes(i) {
			if p.Upper[j] == 1 && (len(best) < lastRank || reduced[j] < reduced[best[lastRank-1]]) {
				at, _ := slices.BinarySearchFunc(best, j, byReducedCost)
				best = slices.Insert(best[:min(len(best), lastRank-1)], at, j)
			}
		}
		for place, j := range best {
			r.rank[j] = min(r.rank[j], uint8(place))
		}
	}
	return r
}

// core is some of the free columns, and the rows that the taken ones leave open.
type core struct {
	*lp.Problem
	columnOf       []int32
	rows, columns  lp.Matrix
	costs, perCost []float64
	firstWeights   []int64 // by row
}

// core returns the columns of the turn's start and those of the first few ranks, which are more in some turns than in others.
func (r *ranking) core(turn *walk.Turn) *core {
	const fewestRanks = 4
	ranks := uint8(fewestRanks << turn.Random.IntN(3))
	if turn.Done += 4 * len(r.Rows.Index); r.whole != nil {
		return r.whole
	}
	return r.coreOf(ranks, turn.Start)
}

func (r *ranking) coreOf(ranks uint8, start []float64) *core {
	const meanWeight = 100 // the rows start with weights in proportion to their prices
	c := &core{Problem: r.Problem, rows: lp.Matrix{Start: []int32{0}}}
	placeOf := make([]int32, r.NumColumns()) // + 1
	for j := range int32(len(placeOf)) {
		if r.Upper[j] == 1 && !isTaken(r.Problem, j) && (r.rank[j] < ranks || start[j] == 1) {
			c.columnOf, c.costs, c.perCost = append(c.columnOf, j), append(c.costs, r.Cost[j]), append(c.perCost, 1/r.Cost[j])
			placeOf[j] = int32(len(c.columnOf))
		}
	}
	var priceSum float64
	for _, price := range r.prices {
		priceSum += price
	}
	for i, kind := range r.Kind {
		columns := r.Rows.Indexes(i)
		if kind != lp.Cover || r.RowLower[i] <= 0 || slices.ContainsFunc(columns, func(j int32) bool { return placeOf[j] == 0 && isTaken(r.Problem, j) }) {
			continue
		}
		for _, j := range columns {
			if placeOf[j] > 0 {
				c.rows.Index = append(c.rows.Index, placeOf[j]-1)
			}
		}
		weight := int64(1)
		if priceSum > 0 {
			weight += int64(meanWeight * max(r.prices[i], 0) * float64(r.NumRows()) / priceSum)
		}
		c.rows.Start, c.firstWeights = append(c.rows.Start, int32(len(c.rows.Index))), append(c.firstWeights, weight)
	}
	c.columns = (&lp.Problem{Cost: c.costs, Rows: c.rows, Kind: make([]lp.RowKind, c.rows.Len())}).Columns()
	return c
}

// point returns the cover of the taken columns and of some of the core's.
func (c *core) point(chosen []bool) []float64 {
	x := make([]float64, c.NumColumns())
	for j := range x {
		if isTaken(c.Problem, int32(j)) {
			x[j] = 1
		}
	}
	for place, j := range c.columnOf {
		if chosen[place] {
			x[j] = 1
		}
	}
	return x
}
