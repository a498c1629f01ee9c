package check

import "github.com/thetis-lp/thetis/lang/internal/syntax"

// The grammar wraps every value in one node for each level of precedence. These
// functions unwrap a node that holds just one thing. They take and return nil.

func soleComparison(e *syntax.Expr) *syntax.Comparison {
	if len(e.Parts) != 1 || len(e.Parts[0].Parts) != 1 {
		return nil
	}
	return e.Parts[0].Parts[0]
}

func soleTerms(e *syntax.Expr) *syntax.Terms {
	c := soleComparison(e)
	if c == nil || len(c.Nots) > 0 || len(c.Relations) > 0 || c.In != nil {
		return nil
	}
	return c.Left
}

func soleFactor(t *syntax.Terms) *syntax.Factor {
	if t == nil || len(t.Rest) > 0 || len(t.First.Rest) > 0 {
		return nil
	}
	return t.First.First
}

func bareName(f *syntax.Factor) *syntax.Name {
	if f == nil || f.Reference == nil || len(f.Tokens) != 1 {
		return nil
	}
	return &f.Reference.Name
}
