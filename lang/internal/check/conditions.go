package check

import (
	"math"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

func (c *checker) expr(e *syntax.Expr) *tree.Expr {
	return connect(c, tree.Or, e.Span(), e.Parts, func(part *syntax.Conjunction) *tree.Expr {
		return connect(c, tree.And, part.Span(), part.Parts, c.comparison)
	})
}

// connect joins parts with `and` or `or`. A single part stays what it is.
func connect[Part any](c *checker, op tree.Op, at diag.Span, parts []Part, check func(Part) *tree.Expr) *tree.Expr {
	if len(parts) == 1 {
		return check(parts[0])
	}
	args := make([]*tree.Expr, len(parts))
	for k, part := range parts {
		args[k] = c.condition(check(part))
	}
	return node(op, tree.Condition, at, args...)
}

func (c *checker) condition(e *tree.Expr) *tree.Expr {
	if e = c.known(e); e.Type != tree.Condition && e.Type != tree.Invalid {
		c.errorf(e.Span, "this is %s, but a condition is needed here", describe(e)).Hintf("compare it with something")
		return invalid(e.Span)
	}
	return e
}

func (c *checker) comparison(s *syntax.Comparison) *tree.Expr {
	var e *tree.Expr
	nots := len(s.Nots)
	switch {
	case s.In != nil:
		if e = c.membership(s); s.NotIn {
			nots++
		}
	case len(s.Relations) > 1:
		c.errorf(s.Relations[1].Span(), "comparisons cannot be chained").Hintf("join them with `and`")
		return invalid(s.Span())
	case len(s.Relations) == 1:
		relation := s.Relations[0]
		e = c.compare(c.relation(relation), s.Span(), c.known(c.terms(s.Left)), c.known(c.terms(relation.Right)))
	default:
		e = c.terms(s.Left)
	}
	for range nots {
		e = node(tree.Not, tree.Condition, s.Span(), c.condition(e))
	}
	return e
}

func (c *checker) relation(r *syntax.Relation) tree.Op {
	switch r.Op {
	case "!=":
		return tree.NotEqual
	case "<":
		return tree.Less
	case "<=":
		return tree.LessEqual
	case ">":
		return tree.Greater
	case ">=":
		return tree.GreaterEqual
	case "=":
		c.errorf(syntax.SpanOf(r.Tokens[0]), "a single `=` does not compare").Hintf("write `==`")
	}
	return tree.Equal
}

func (c *checker) compare(op tree.Op, at diag.Span, left, right *tree.Expr) *tree.Expr {
	switch {
	case left.Type == tree.Invalid || right.Type == tree.Invalid:
	case isNumeric(left) && isNumeric(right):
		for _, pair := range [][2]*tree.Expr{{left, right}, {right, left}} {
			if pair[0].Op == tree.Lookup && isInfinity(pair[1]) {
				pair[0].Column.Infinite = true
			}
		}
		return node(op, tree.Condition, at, c.arithmetic(left), c.arithmetic(right))
	case left.Type == tree.Key && right.Type == tree.Key && left.Set == right.Set:
		return node(op, tree.Condition, at, left, right)
	case asText(left) != nil && asText(right) != nil:
		for _, pair := range [][2]*tree.Expr{{left, right}, {right, left}} {
			if pair[0].Type == tree.Key && (op == tree.Equal || op == tree.NotEqual) {
				c.requireListed(asText(pair[1]), pair[0].Set)
			}
		}
		return node(op, tree.Condition, at, asText(left), asText(right))
	default:
		c.errorf(at, "%s cannot be compared with %s", describe(left), describe(right))
	}
	return invalid(at)
}

func isInfinity(e *tree.Expr) bool { return e.Op == tree.Literal && math.IsInf(e.Number, 1) }

// membership checks `(a, b) in t`. Asking whether a key of one set is in
// another set is fair, so that is allowed, by text.
func (c *checker) membership(s *syntax.Comparison) *tree.Expr {
	items := []*syntax.Terms{s.Left}
	if factor := soleFactor(s.Left); factor != nil && factor.Tuple != nil {
		items = c.tuple(factor)
	}
	domain, ok := c.domain(s.In)
	if !ok || items == nil {
		return invalid(s.Span())
	}
	sets := domain.KeySets()
	if len(items) != len(sets) {
		c.errorf(s.Left.Span(), "`%s` has %s, but this gives %d", domain.Name(), countKeys(sets), len(items))
		return invalid(s.Span())
	}
	keys := make([]*tree.Expr, len(sets))
	for k, item := range items {
		if item.Text() == "_" {
			continue
		}
		key := c.terms(item)
		if domain.Set != nil && key.Type == tree.Key && key.Set != domain.Set {
			key = asText(key)
		}
		keys[k] = c.key(key, sets[k])
	}
	e := node(tree.In, tree.Condition, s.Span(), keys...)
	e.Domain = domain
	return e
}

// tuple returns the values in parentheses, or nil after reporting a condition among them.
func (c *checker) tuple(f *syntax.Factor) []*syntax.Terms {
	items := make([]*syntax.Terms, len(f.Tuple))
	for k, item := range f.Tuple {
		if items[k] = soleTerms(item); items[k] == nil {
			c.errorf(item.Span(), "this is a condition, but a key is needed here")
			return nil
		}
	}
	return items
}
