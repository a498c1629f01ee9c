package check

import (
	"math"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

func (c *checker) reference(r *syntax.Reference) *tree.Expr {
	at, name := r.Span(), r.Name.Value
	bare := len(r.Tokens) == 1
	switch local := c.locals[name]; {
	case r.Arguments != nil:
		return c.call(r)
	case local != nil && bare:
		use := *local
		use.Span = at
		return &use
	case local != nil:
		c.errorf(at, "`%s` is one value, so it has no keys or columns", name).Hintf("read a table with `table[%s].column`", name)
		return invalid(at)
	case name == "inf" && bare:
		return &tree.Expr{Type: tree.Number, Span: at, Number: math.Inf(1)}
	case name == "_":
		c.errorf(at, "`_` can only stand in a pattern before `in`")
		return invalid(at)
	}
	switch found := c.global(&r.Name); {
	case found == nil:
		for _, key := range r.Keys {
			c.terms(key) // for the mistakes in it
		}
	case found.param != nil && found.param.Value == nil:
		c.errorf(at, "a param may use only the params declared before it")
	case found.param != nil && bare:
		return &tree.Expr{Op: tree.ParamRef, Type: tree.Number, Span: at, Param: found.param}
	case found.variable != nil && !found.defined:
		c.errorf(at, "this depends on a variable, but its value must be known before solving")
	case found.variable != nil && r.Column == nil:
		return c.variable(r, found.variable)
	case found.domain.Table != nil && found.variable == nil:
		return c.lookup(r, found.domain.Table)
	case found.domain.Set != nil:
		c.errorf(at, "`%s` is a set, not a value", name).Hintf("run over it with `sum(v in %s)`", name)
	default:
		c.errorf(at, "`%s` is %s, so it cannot be followed by this", name, found.what)
	}
	return invalid(at)
}

func (c *checker) call(r *syntax.Reference) *tree.Expr {
	at := r.Span()
	switch name := r.Name.Value; {
	case c.globals[name] != nil:
		c.errorf(at, "`%s` is %s, not a function", name, c.globals[name].what).Hintf("keys go in square brackets, and a product needs `*`")
	case name != "abs":
		c.errorf(r.Name.Span(), "unknown function `%s`", name).Hintf("the only function is `abs`").Suggest(name, []string{"abs", "sum"})
	case len(r.Arguments) != 1 || r.Column != nil:
		c.errorf(at, "abs takes one value")
	default:
		arg := c.arithmetic(c.terms(r.Arguments[0]))
		if !arg.Any(func(e *tree.Expr) bool { return e.Op == tree.Abs && e.Type == tree.Linear }) {
			return combine(tree.Abs, at, arg)
		}
		c.errorf(at, "abs takes a linear expression, and this one holds another abs")
	}
	return invalid(at)
}

func (c *checker) variable(r *syntax.Reference, variable *tree.Var) *tree.Expr {
	var sets []*tree.Set
	for _, domain := range variable.Index {
		sets = append(sets, domain.KeySets()...)
	}
	e := node(tree.Variable, tree.Linear, r.Span(), c.keys(r, sets)...)
	e.Var = variable
	return e
}

func (c *checker) lookup(r *syntax.Reference, table *tree.Table) *tree.Expr {
	var values []string
	for _, column := range table.Columns {
		if column.Type != tree.Key {
			values = append(values, column.Name.Text)
		}
	}
	name := table.Name.Text
	switch {
	case len(values) == 0:
		c.errorf(r.Span(), "`%s` has no value column to read", name).Hintf("test for a row with `(keys) in %s`", name)
	case r.Column == nil:
		c.errorf(r.Span(), "say which column of `%s` to read", name).Hintf("for example %s[keys].%s", name, values[0])
	case !slices.Contains(values, r.Column.Value):
		c.errorf(r.Column.Span(), "`%s` has no value column `%s`", name, r.Column.Value).
			Hintf("its value columns are %s", strings.Join(values, ", ")).Suggest(r.Column.Value, values)
	default:
		domain, column := tree.Domain{Table: table}, columnNamed(table, r.Column.Value)
		e := node(tree.Lookup, column.Type, r.Span(), c.keys(r, domain.KeySets())...)
		e.Domain, e.Column = domain, column
		return e
	}
	return invalid(r.Span())
}

// keys checks the keys in a reference's brackets against the sets they index.
func (c *checker) keys(r *syntax.Reference, sets []*tree.Set) []*tree.Expr {
	if len(r.Keys) != len(sets) {
		c.errorf(r.Span(), "`%s` takes %s, but has %d here", r.Name.Value, countKeys(sets), len(r.Keys))
		return []*tree.Expr{invalid(r.Span())}
	}
	keys := make([]*tree.Expr, len(sets))
	for k, set := range sets {
		keys[k] = c.key(c.terms(r.Keys[k]), set)
	}
	return keys
}
