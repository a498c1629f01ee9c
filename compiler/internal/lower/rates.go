package lower

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/lang/tree"
)

// ratesOf returns what a model's columns and nonzeros will cost. It must be
// told from the text, as the point is to refuse a problem before it is built.
func ratesOf(model *tree.Model) budget.Rates {
	blocks, ties := 0, 0
	for _, c := range model.Constraints {
		switch {
		case c.Claim == tree.Simplex:
			blocks++
		case c.Relation == tree.Equal && (c.Right.Type == tree.Linear || c.Right.Op == tree.Literal && c.Right.Number == 0):
			ties++
		}
	}
	if blocks >= 2 && ties > 0 && blocks+ties == len(model.Constraints) &&
		!slices.ContainsFunc(model.Vars, func(v *tree.Var) bool { return !v.Binary }) &&
		!model.Objective.Value.Any(func(e *tree.Expr) bool { return e.Op == tree.Abs && e.Type == tree.Linear }) {
		return budget.Rates{Column: budget.PerMarginalColumn, Nonzero: budget.PerMarginalNonzero}
	}
	return budget.Rates{Column: budget.PerColumn, Nonzero: budget.PerNonzero}
}
