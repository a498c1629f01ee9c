// Package greedy builds an answer in near-linear time, for any problem, from the matrix alone.
//
// It starts from a trivial or a rounded point and repairs the violated rows one by one, each with its cheapest columns. A move
// that breaks other rows starts a chain of further repairs, as when a customer needs its site opened, and the whole chain is
// undone if one of them fails. A last pass takes the moves that are pure gain. Nothing here is trusted: the caller checks the point.
package greedy

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Guide is an LP's point and multipliers, which may be nil.
type Guide struct{ X, Multipliers []float64 }

// Trivial returns the point nearest to 0, or if high is set, the one with every column at its upper bound where that is finite.
func Trivial(p *lp.Problem, high bool) []float64 {
	x := make([]float64, p.NumColumns())
	for j, upper := range p.Upper {
		value := min(max(0, p.Lower[j]), upper)
		if high && !math.IsInf(upper, 1) {
			value = upper
		}
		if value != 0 { // fresh pages of zeros then need no memory
			x[j] = value
		}
	}
	return x
}

// Rounded returns x within the bounds, with each binary column at the nearer of 0 and 1.
func Rounded(p *lp.Problem, x []float64) []float64 {
	rounded := make([]float64, len(x))
	for j, value := range x {
		if p.Binary[j] {
			value = math.Round(value)
		}
		rounded[j] = min(max(value, p.Lower[j]), p.Upper[j])
	}
	return rounded
}

// Build returns an answer, or else its nearest miss, and the work that it took. It starts from the guide's point, if that has one.
// Otherwise, if the cheapest columns leave no room for the last rows, it starts again with those that take the least.
func Build(ctx context.Context, p *lp.Problem, guide Guide) (x []float64, work float64) {
	size := len(p.Rows.Index) + p.NumColumns()
	allowance := max(workPasses*size, leastWork)
	b := &builder{Problem: p, ctx: ctx, ignored: ignoredKinds(p, guide), chainWork: max(int(chainPasses*float64(size)), leastChainWork)}
	if guide.X == nil {
		b.x = Trivial(p, false)
	} else {
		b.x = Rounded(p, guide.X)
	}
	byCost := func() { b.rankByCost(guide) }
	repaired := b.attempt(allowance, b.transpose, b.reset, byCost)
	if !repaired && guide.X == nil && ctx.Err() == nil {
		b.x = Trivial(p, false)
		repaired = b.attempt(allowance, b.reset, b.rankByRoom)
		if repaired {
			byCost()
		}
	}
	if repaired {
		b.limit = b.work + allowance
		b.improve()
	}
	return b.x, float64(b.work + setUpPasses*size)
}

// ignoredKinds returns the kinds of row that no choice depends on. Abs terms only weigh a move that linear costs or multipliers suggest.
func ignoredKinds(p *lp.Problem, guide Guide) []lp.RowKind {
	if guide.Multipliers == nil && !slices.ContainsFunc(p.Cost, func(cost float64) bool { return cost != 0 }) {
		return []lp.RowKind{lp.Bound, lp.Abs}
	}
	return []lp.RowKind{lp.Bound}
}

// attempt prepares, and reports whether it can then repair every row with so much work.
func (b *builder) attempt(allowance int, preparations ...func()) bool {
	for _, prepare := range preparations {
		if b.ctx.Err() != nil { // each takes a pass, which on a large problem is long
			return false
		}
		prepare()
	}
	b.limit = b.work + allowance
	return b.repairAll()
}

// builder is a point under repair.
type builder struct {
	*lp.Problem
	ctx      context.Context
	ignored  []lp.RowKind
	columns  lp.Matrix // without the rows of those kinds
	x        []float64
	activity []float64
	// rank is lower for a column that it is better to raise, and higher for one that it is better to lower.
	rank []float32

	// heading is the direction in which each column has last moved, or 0.
	heading []int8
	// exhausted is the direction in which a row's activity cannot move without taking back an earlier move, or 0.
	// It spares looking through a full bin again for each item.
	exhausted []int8
	// trail has the moves of the chain that is under way, and candidates is a stack of the moves that its rows may try.
	trail      []undo
	candidates []move

	work, limit, polledAt int
	chainWork, chainLimit int
}

func (b *builder) transpose() { b.columns = b.Columns(b.ignored...) }

func (b *builder) reset() {
	b.heading, b.exhausted = make([]int8, b.NumColumns()), make([]int8, b.NumRows())
	b.activity = make([]float64, b.NumRows())
	for i, kind := range b.Kind {
		if !slices.Contains(b.ignored, kind) {
			b.activity[i] = b.Rows.Dot(i, b.x)
		}
	}
}

// shareOf returns the share of its row's side that an entry of the transpose fills, with its sign.
func (b *builder) shareOf(e int) float64 {
	i, a := b.columns.Index[e], b.columns.At(e)
	return a / max(min(math.Abs(b.RowLower[i]), math.Abs(b.RowUpper[i])), math.Abs(a))
}

// rankByRoom ranks by the room that a column takes in its rows, less what it gives.
func (b *builder) rankByRoom() {
	for j := range b.rank {
		var room float64
		for e, to := b.columns.Span(j); e < to; e++ {
			i := b.columns.Index[e]
			if math.IsInf(b.RowLower[i], -1) {
				room += b.shareOf(e)
			} else if math.IsInf(b.RowUpper[i], 1) {
				room -= b.shareOf(e)
			}
		}
		b.rank[j] = float32(room)
	}
}

// rankByCost ranks by cost over weight, where a column's weight is the shares of its rows' sides that it fills.
// With a guide, the LP's value comes first, and the cost is the reduced one.
func (b *builder) rankByCost(guide Guide) {
	b.rank = make([]float32, b.NumColumns())
	var typical float64
	for j, cost := range b.Cost {
		var weight float64
		for e, to := b.columns.Span(j); e < to; e++ {
			weight += math.Abs(b.shareOf(e))
		}
		if guide.Multipliers != nil {
			cost -= b.columns.Dot(j, guide.Multipliers)
		}
		b.rank[j] = float32(cost / max(weight, math.SmallestNonzeroFloat32))
		typical += math.Abs(cost) / float64(len(b.Cost))
	}
	for j, value := range guide.X {
		rank := min(max(float64(b.rank[j]), -math.MaxFloat32), math.MaxFloat32)
		withinLevel := rank / (2*(math.Abs(rank)+typical) + math.SmallestNonzeroFloat32)
		b.rank[j] = float32(withinLevel - math.Round(guideLevels*min(max(value, 0), 1)))
	}
}

// goesOn reports whether there is work and time left.
func (b *builder) goesOn() bool {
	if b.work-b.polledAt > pollWork {
		b.polledAt = b.work
		if b.ctx.Err() != nil {
			b.limit = 0
		}
	}
	return b.work < b.limit
}

// repairAll reports whether every row holds in the end. A row that fails gets a second try, as later repairs may have made room.
func (b *builder) repairAll() bool {
	failed := 0
	for _, reach := range []reach{{depth: longestChain}, {depth: longestEjection, ejects: true}} {
		failed = 0
		for i := range b.Kind {
			if b.shortfall(i) == 0 {
				continue
			}
			if !b.goesOn() {
				return false
			}
			if !b.repair(i, reach) {
				failed++
			}
		}
		if failed == 0 {
			break
		}
	}
	return failed == 0
}
