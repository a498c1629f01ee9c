// Package presolve holds the reasoning that uses the columns being binary, or
// that keeps only some of the optimal answers. Neither is valid for the LP
// relaxation as written.
//
// Every reduction fixes a column, ties it to another or to another's complement,
// tightens a coefficient or drops a row. So the way back is one affine map, and the reduced problem has
// the same objective as the given one at corresponding points. Each rule stops when
// its share of the work is spent, and whatever it has done by then is valid.
package presolve

import (
	"context"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
)

// Effort is how hard Reduce tries.
type Effort int

// The efforts.
const (
	// Quick suits a node of a search.
	Quick Effort = iota
	// Thorough adds the rules that compare rows with rows and columns with columns, and spends more on the others.
	Thorough
)

// Reduce returns a smaller problem with the same optimum.
func Reduce(ctx context.Context, p *lp.Problem, effort Effort) *Reduction {
	return ReduceWatched(ctx, p, effort, nil)
}

// ReduceWatched is Reduce for a caller who gives it more time once it pays. It calls pays, unless that is
// nil, as soon as one rule has removed a fair share of the columns or of the rows. It may do so again.
func ReduceWatched(ctx context.Context, p *lp.Problem, effort Effort, pays func()) *Reduction {
	r := reduce(ctx, p, effort, pays)
	r.Infeasible = r.Infeasible || r.Solved() && r.Problem.Check(r.Problem.Lower) != nil
	return r
}

func reduce(ctx context.Context, p *lp.Problem, effort Effort, pays func()) *Reduction {
	rules, passes := []func(*draft){fixByRows, reduceGraph, fixByCost, closeComponents}, 1
	if effort == Thorough {
		rules, passes = []func(*draft){fixByRows, reduceGraph, fixByCost, tightenRows, dropRows, dropColumns, probe, closeComponents}, 8
	}
	r := Unchanged(p)
	for pass, before := 0, -1; pass < passes; pass++ {
		size := len(r.Problem.Rows.Index) + r.Problem.NumColumns()
		if size == before || before > repeatedSize && float64(size) > repeatedShare*float64(before) {
			break
		}
		before = size
		for _, rule := range rules {
			if ctx.Err() != nil || r.Solved() {
				return r
			}
			d := newDraft(ctx, r.Problem, effort)
			d.pays = pays
			rule(d)
			r.Work += d.spent
			if d.clash >= 0 {
				r.Infeasible, r.Clash = true, r.columnBehind(d.clash)
				return r
			}
			r.apply(d)
			if r.Infeasible {
				return r
			}
		}
	}
	return r
}

// fixByRows is bound propagation.
func fixByRows(d *draft) {
	bounds := propagate.Silently(d.ctx, d.Problem, rounds)
	if bounds.Conflict >= 0 {
		d.clash = int(slices.Concat(d.Rows.Indexes(bounds.Conflict), []int32{0})[0])
		return
	}
	if d.ctx.Err() != nil { // the fixings would copy the bounds, for nobody
		return
	}
	for j, binary := range d.Binary { // the other columns' bounds are widened by tolerances, and would only blur the rows
		if binary && bounds.Lower[j] == bounds.Upper[j] {
			d.fix(j, bounds.Lower[j])
		}
	}
	d.tidy = true
}

// Fix returns the problem with every binary column fixed that propagation
// decides, or else rows that cannot all hold.
func Fix(ctx context.Context, p *lp.Problem) (fixed *lp.Problem, conflict []int) {
	d := newDraft(ctx, p, Quick)
	fixByRows(d)
	if d.clash >= 0 {
		bounds := propagate.Run(context.WithoutCancel(ctx), p, true, rounds)
		return p, bounds.Explain([]int{bounds.Conflict})
	}
	if d.fixed == 0 {
		return p, nil
	}
	return d.Problem, nil
}

// Broken reports whether some row cannot hold even by itself.
func Broken(ctx context.Context, p *lp.Problem) bool {
	return propagate.Run(ctx, p, false, 0).Conflict >= 0
}

// Explain extends rows that clash once Fix has run with the rows behind its fixings.
func Explain(ctx context.Context, given *lp.Problem, rows []int) []int {
	return propagate.Run(ctx, given, true, rounds).Explain(rows)
}
