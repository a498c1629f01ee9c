// Package presolve holds the reasoning that uses the columns being binary, and
// so is not valid for the LP relaxation. It never adds or removes a column, so
// an answer needs no mapping back.
package presolve

import (
	"context"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
)

// rounds is propagation's budget, in passes over the nonzeros.
const rounds = 10

// Fix returns the problem with every binary column fixed that propagation
// decides, or else rows that cannot all hold.
func Fix(ctx context.Context, p *lp.Problem) (fixed *lp.Problem, conflict []int) {
	bounds := propagate.Run(ctx, p, true, rounds)
	if bounds.Conflict >= 0 {
		return p, bounds.Explain([]int{bounds.Conflict})
	}
	if ctx.Err() != nil || slices.Equal(bounds.Lower, p.Lower) && slices.Equal(bounds.Upper, p.Upper) {
		return p, nil
	}
	tightened := *p
	tightened.Lower, tightened.Upper = slices.Clone(bounds.Lower), slices.Clone(bounds.Upper)
	for j, binary := range p.Binary {
		if !binary { // their bounds are widened by tolerances, and would only blur the rows
			tightened.Lower[j], tightened.Upper[j] = p.Lower[j], p.Upper[j]
		}
	}
	return &tightened, nil
}

// Broken reports whether some row cannot hold even by itself.
func Broken(ctx context.Context, p *lp.Problem) bool {
	return propagate.Run(ctx, p, false, 0).Conflict >= 0
}

// Explain extends rows that clash once Fix has run with the rows behind its fixings.
func Explain(ctx context.Context, given *lp.Problem, rows []int) []int {
	return propagate.Run(ctx, given, true, rounds).Explain(rows)
}
