package page

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// withImplied adds the prices of the rows that the solver keeps by projection, and so never prices: simplex
// blocks and bounds. Each takes up the reduced cost that the other rows leave to its columns. That is right only
// if the LP was solved as written, as rows that presolve removed would have had their share.
func withImplied(p *lp.Problem, x, prices []float64) []float64 {
	if !slices.Contains(p.Kind, lp.Simplex) && !slices.Contains(p.Kind, lp.Bound) {
		return prices
	}
	all, reduced := make([]float64, len(prices)), slices.Clone(p.Cost)
	charge := func(i int, minimised float64) {
		all[i] += p.ModelValue(minimised)
		for k, to := p.Rows.Span(i); k < to; k++ {
			reduced[p.Rows.Index[k]] -= minimised * p.Rows.At(k)
		}
	}
	for i, price := range prices {
		charge(i, p.ModelValue(price)) // the conversion is its own inverse
	}
	for i, kind := range p.Kind {
		if kind == lp.Simplex {
			charge(i, blockPrice(p, i, reduced))
		}
	}
	for i, kind := range p.Kind {
		if kind == lp.Bound {
			charge(i, boundPrice(p, i, x, reduced))
		}
	}
	return all
}

// blockPrice is the cost of the block's cheapest column that is not ruled out.
func blockPrice(p *lp.Problem, i int, reduced []float64) float64 {
	least := math.Inf(1)
	for _, j := range p.Rows.Indexes(i) {
		if p.Upper[j] > 0 {
			least = min(least, reduced[j])
		}
	}
	if math.IsInf(least, 0) {
		return 0
	}
	return least
}

// boundPrice is 0 unless the column rests on the side of the row that its cost presses it against.
func boundPrice(p *lp.Problem, i int, x, reduced []float64) float64 {
	k, _ := p.Rows.Span(i)
	j, coefficient := p.Rows.Index[k], p.Rows.At(k)
	price, side := reduced[j]/coefficient, p.RowUpper[i]
	if price > 0 {
		side = p.RowLower[i]
	}
	if activity := coefficient * x[j]; math.Abs(activity-side) > approximate*max(math.Abs(activity), 1) {
		return 0
	}
	return price
}
