package check

import (
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

// use checks the statements that use the declared names.
func (c *checker) use(s *syntax.Statement) {
	switch {
	case s.Var != nil && s.Var.Loop == nil && c.own(&s.Var.Name) != nil:
		c.bounds(s.Var, c.own(&s.Var.Name).variable)
	case s.Objective != nil:
		c.objective(s.Objective)
	case s.Constraint != nil:
		c.constraint(s.Constraint)
	case s.Stage != nil:
		c.stage(s.Stage)
	}
}

func (c *checker) objective(s *syntax.Objective) {
	objective := &tree.Objective{
		Span: syntax.SpanOf(s.Tokens[0]), Maximize: s.Keyword == "maximize", Value: c.arithmetic(c.expr(s.Value)),
	}
	if first := c.model.Objective; first != nil {
		c.errorf(objective.Span, "a model has one objective, and there is one on line %d", c.line(first.Span))
		return
	}
	c.model.Objective = objective
	if objective.Maximize {
		c.requireConvex(objective.Value, -1, "`maximize` may only subtract it")
	} else {
		c.requireConvex(objective.Value, +1, "`minimize` may only add it")
	}
}

func (c *checker) constraint(s *syntax.Constraint) {
	constraint := &tree.Constraint{Name: nameOf(&s.Name), Claim: tree.Claim(s.Claim), Loop: &tree.Loop{}}
	// Constraints are never referred to, so they may share a name with a set, table or variable.
	if c.constraints[s.Name.Value] {
		c.errorf(constraint.Name.Span, "there is already a constraint called `%s`", s.Name.Value)
	}
	c.constraints[s.Name.Value] = true
	if s.Loop != nil {
		var leave func()
		constraint.Loop, leave = c.loop(s.Loop)
		defer leave()
	}
	body := soleComparison(s.Body)
	if body == nil || len(body.Nots) > 0 || len(body.Relations) != 1 {
		d := c.errorf(s.Body.Span(), "a constraint is one comparison, with <=, >= or ==")
		if body == nil || len(body.Relations) > 1 {
			d.Hintf("write each comparison as a constraint of its own; conditions go after `where`")
		}
		return
	}
	relation := body.Relations[0]
	constraint.Left, constraint.Right = c.arithmetic(c.terms(body.Left)), c.arithmetic(c.terms(relation.Right))
	constraint.Relation = c.relation(relation)
	if constraint.Relation != tree.Equal && constraint.Relation != tree.LessEqual && constraint.Relation != tree.GreaterEqual {
		c.errorf(syntax.SpanOf(relation.Tokens[0]), "a constraint cannot use `%s`", relation.Op).Hintf("use <=, >= or ==")
		return
	}
	if constraint.Left.Type != tree.Linear && constraint.Right.Type == tree.Linear {
		constraint.Left, constraint.Right = constraint.Right, constraint.Left
		constraint.Relation = mirrored(constraint.Relation)
	}
	c.checkClaim(constraint, relation)
	c.model.Constraints = append(c.model.Constraints, constraint)
}

func mirrored(relation tree.Op) tree.Op {
	switch relation {
	case tree.LessEqual:
		return tree.GreaterEqual
	case tree.GreaterEqual:
		return tree.LessEqual
	default:
		return relation
	}
}

// checkClaim checks what can be checked of a constraint without the data.
func (c *checker) checkClaim(constraint *tree.Constraint, written *syntax.Relation) {
	if constraint.Left.Type == tree.Invalid || constraint.Right.Type == tree.Invalid {
		return
	}
	needed := map[tree.Claim]struct {
		relation tree.Op
		text     string
	}{tree.Cover: {tree.GreaterEqual, ">="}, tree.Pack: {tree.LessEqual, "<="}, tree.Simplex: {tree.Equal, "== 1"}}
	want, claimed := needed[constraint.Claim]
	if claimed && constraint.Relation != want.relation {
		c.errorf(syntax.SpanOf(written.Tokens[0]), "a `%s` constraint has the form `variables %s`", constraint.Claim, want.text).
			Hintf("`require` takes any linear constraint")
		return
	}
	side, reason := 0, "`==` cannot hold it"
	switch {
	case claimed:
		reason = "only `require` and the objective can hold it"
	case constraint.Relation == tree.LessEqual:
		side, reason = +1, "it may only be added on the smaller side of a comparison"
	case constraint.Relation == tree.GreaterEqual:
		side, reason = -1, "it may only be added on the smaller side of a comparison"
	}
	c.requireConvex(constraint.Left, side, reason)
	c.requireConvex(constraint.Right, -side, reason)
}

// requireConvex reports each abs of variables in e that is not pushed towards
// zero. That needs its coefficient to have the given sign; 0 allows none. A
// sign that depends on the data is left to the compiler.
func (c *checker) requireConvex(e *tree.Expr, sign int, reason string) {
	if e.Type != tree.Linear {
		return
	}
	switch e.Op {
	case tree.Abs:
		if sign <= 0 {
			c.errorf(e.Span, "this abs makes the problem non-convex: %s", reason)
		}
	case tree.Negate:
		c.requireConvex(e.Args[0], -sign, reason)
	case tree.Multiply, tree.Divide:
		factor, rest := e.Args[0], e.Args[1]
		if e.Op == tree.Divide {
			factor, rest = rest, factor
		}
		if known := literalSign(factor); known != 0 || sign == 0 {
			c.requireConvex(rest, sign*known, reason)
		}
	case tree.Add, tree.Sum:
		for _, term := range e.Args {
			c.requireConvex(term, sign, reason)
		}
	default:
	}
}

func literalSign(e *tree.Expr) int {
	switch {
	case e.Op == tree.Negate:
		return -literalSign(e.Args[0])
	case e.Op == tree.Literal && e.Number > 0:
		return 1
	}
	return 0
}

func (c *checker) stage(s *syntax.Stage) {
	stage := &tree.Stage{Keyword: s.Keyword, Scheme: tree.Name{Text: s.Scheme.Value, Span: s.Scheme.Span()}}
	for _, earlier := range c.model.Stages {
		if earlier.Keyword == s.Keyword {
			c.errorf(stage.Scheme.Span, "a model has one `%s` statement, and there is one on line %d", s.Keyword, c.line(earlier.Scheme.Span))
			return
		}
	}
	seen := map[string]bool{}
	for _, written := range s.Options {
		option := tree.Option{Name: nameOf(&written.Name)}
		if seen[option.Name.Text] {
			c.errorf(option.Name.Span, "the option `%s` is given twice", option.Name.Text)
		}
		seen[option.Name.Text] = true
		factor := soleFactor(written.Value)
		switch word := bareName(factor); {
		case factor != nil && factor.String != "":
			option.Value = c.factor(factor)
		case word != nil && c.globals[word.Value] == nil:
			option.Value = &tree.Expr{Type: tree.Text, Span: word.Span(), Text: word.Value}
		default:
			option.Value = c.constant(written.Value, "an option")
		}
		stage.Options = append(stage.Options, option)
	}
	c.model.Stages = append(c.model.Stages, stage)
}
