package check

import (
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

func invalid(at diag.Span) *tree.Expr { return &tree.Expr{Span: at} }

// node builds an expression, which is Invalid if an argument is.
func node(op tree.Op, result tree.Type, at diag.Span, args ...*tree.Expr) *tree.Expr {
	for _, arg := range args {
		if arg != nil && arg.Type == tree.Invalid {
			return invalid(at)
		}
	}
	return &tree.Expr{Op: op, Type: result, Span: at, Args: args}
}

// combine builds arithmetic, which is Linear if an argument is.
func combine(op tree.Op, at diag.Span, args ...*tree.Expr) *tree.Expr {
	result := tree.Number
	for _, arg := range args {
		result = max(result, arg.Type)
	}
	return node(op, result, at, args...)
}

func (c *checker) terms(t *syntax.Terms) *tree.Expr {
	first := c.product(t.First)
	if len(t.Rest) == 0 {
		return first
	}
	args := []*tree.Expr{c.arithmetic(first)}
	for _, term := range t.Rest {
		arg := c.arithmetic(c.product(term.Product))
		if term.Op == "-" {
			arg = combine(tree.Negate, arg.Span, arg)
		}
		args = append(args, arg)
	}
	return combine(tree.Add, t.Span(), args...)
}

func (c *checker) product(p *syntax.Product) *tree.Expr {
	left := c.factor(p.First)
	for _, scaling := range p.Rest {
		at := diag.Span{From: p.Span().From, To: scaling.Factor.Span().To}
		left = c.scale(scaling.Op, at, c.arithmetic(left), c.arithmetic(c.factor(scaling.Factor)))
	}
	return left
}

func (c *checker) scale(op string, at diag.Span, left, right *tree.Expr) *tree.Expr {
	switch {
	case op == "*" && left.Type == tree.Linear && right.Type == tree.Linear:
		c.errorf(at, "this term is nonlinear: it multiplies two variables").
			Hintf("for binary x and y, use a new variable z with z <= x, z <= y and z >= x + y - 1")
	case op == "*" && left.Type == tree.Linear:
		return combine(tree.Multiply, at, right, left)
	case op == "*":
		return combine(tree.Multiply, at, left, right)
	case right.Type == tree.Linear:
		c.errorf(at, "this term is nonlinear: it divides by a variable")
	case op == "/":
		return combine(tree.Divide, at, left, right)
	case left.Type == tree.Linear:
		c.errorf(at, "this term is nonlinear: it takes the remainder of a variable")
	default:
		return combine(tree.Remainder, at, left, right)
	}
	return invalid(at)
}

func (c *checker) factor(f *syntax.Factor) *tree.Expr {
	at := f.Span()
	switch {
	case f.Negated != nil:
		return combine(tree.Negate, at, c.arithmetic(c.factor(f.Negated)))
	case f.Plus != nil:
		return c.arithmetic(c.factor(f.Plus))
	case f.Number != "":
		value, err := strconv.ParseFloat(f.Number, 64)
		if err != nil {
			c.errorf(at, "this number is too large")
			return invalid(at)
		}
		return &tree.Expr{Type: tree.Number, Span: at, Number: value, Text: f.Number}
	case f.String != "":
		return c.text(f.String, at)
	case f.Sum != nil:
		loop, leave := c.loop(f.Sum.Loop)
		defer leave()
		sum := combine(tree.Sum, at, c.arithmetic(c.product(f.Sum.Body)))
		sum.Loop = loop
		return sum
	case len(f.Tuple) == 1:
		return c.expr(f.Tuple[0])
	case f.Reference != nil:
		return c.reference(f.Reference)
	}
	c.errorf(at, "a list in parentheses can only stand before `in`")
	return invalid(at)
}

func (c *checker) text(quoted string, at diag.Span) *tree.Expr {
	text, err := strconv.Unquote(quoted)
	if err != nil {
		c.errorf(at, "this text has a backslash that starts no escape").Hintf(`write \\ for a backslash and \" for a quote`)
		return invalid(at)
	}
	return &tree.Expr{Type: tree.Text, Span: at, Text: norm.NFC.String(text)}
}

// arithmetic converts e to a Number or Linear expression.
func (c *checker) arithmetic(e *tree.Expr) *tree.Expr {
	switch {
	case e.Type == tree.Key && e.Set.IsRange():
		return node(tree.ToNumber, tree.Number, e.Span, e)
	case e.Type == tree.Key:
		c.errorf(e.Span, "this is a key of `%s`, and keys are text, not numbers", e.Set.Name.Text).
			Hintf("only members of a range, such as `set %s = 1..n`, do arithmetic", e.Set.Name.Text)
	case e.Type == tree.Text || e.Type == tree.Condition:
		c.errorf(e.Span, "this is %s, but a number is needed here", describe(e))
	default:
		return e
	}
	return invalid(e.Span)
}

// number converts e to a Number.
func (c *checker) number(e *tree.Expr) *tree.Expr { return c.arithmetic(c.known(e)) }

// known refuses an expression that depends on variables.
func (c *checker) known(e *tree.Expr) *tree.Expr {
	if e.Type == tree.Linear {
		c.errorf(e.Span, "this depends on a variable, but its value must be known before solving")
		return invalid(e.Span)
	}
	return e
}

func describe(e *tree.Expr) string {
	switch e.Type {
	case tree.Text:
		return "text"
	case tree.Key:
		return "a key of `" + e.Set.Name.Text + "`"
	case tree.Condition:
		return "a condition"
	default:
		return "a number"
	}
}
