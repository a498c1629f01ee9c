// Package check resolves the names of parsed statements and checks their types.
//
// An expression with a mistake gets the type Invalid, which is accepted
// everywhere without a word, so that each mistake is reported once.
package check

import (
	"maps"
	"slices"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

// symbol is a declared name. One of param, domain and variable is set, but a
// variable indexed by generators is a domain too, once it is defined.
type symbol struct {
	name     tree.Name
	what     string // "a set", for messages
	param    *tree.Param
	domain   tree.Domain
	variable *tree.Var
	defined  bool // a variable whose index is checked
	broken   bool // its declaration has a mistake, so its uses cannot be judged
}

type checker struct {
	source      *diag.Source
	unread      map[string]bool
	model       *tree.Model
	globals     map[string]*symbol
	locals      map[string]*tree.Expr // what each bound name stands for
	constraints map[string]bool
	errors      diag.List
	maxErrors   int
}

// Model checks a parsed file. The model is usable only if there is no mistake.
func Model(source *diag.Source, file *syntax.File, maxErrors int) (*tree.Model, diag.List) {
	c := &checker{
		source: source, unread: file.Unread, model: &tree.Model{Source: source},
		globals: map[string]*symbol{}, locals: map[string]*tree.Expr{}, constraints: map[string]bool{}, maxErrors: maxErrors,
	}
	// Names may be used before they are declared, so each kind of statement
	// waits for the kinds that it refers to.
	passes := []func(*syntax.Statement){c.declare, c.defineParam, c.defineSet, c.defineTable, c.linkTable, c.linkSet, c.defineVar, c.use}
	for _, pass := range passes {
		for _, statement := range file.Statements {
			pass(statement)
		}
	}
	if len(file.Errors)+len(c.errors) == 0 {
		c.requireWhole()
	}
	return c.model, c.errors
}

func (c *checker) requireWhole() {
	switch {
	case len(c.globals) == 0 && c.model.Objective == nil:
		c.errorf(diag.Span{}, "the model is empty").Hintf("a model needs a `var` and a `minimize` or `maximize` statement")
	case len(c.model.Vars) == 0:
		c.errorf(diag.Span{}, "the model has no variable").Hintf("declare one, such as `var x[S] binary`")
	case c.model.Objective == nil:
		c.errorf(diag.Span{}, "the model has no objective").Hintf("add `minimize` or `maximize`; `minimize 0` asks for any feasible answer")
	}
	for _, set := range c.model.Sets {
		fed := slices.ContainsFunc(c.model.Tables, func(t *tree.Table) bool {
			return slices.ContainsFunc(t.Keys, func(key *tree.Column) bool { return key.Set == set })
		})
		if !fed && !set.Listed && !set.IsRange() {
			c.errorf(set.Name.Span, "the set `%s` can have no members: no table has a column of it", set.Name.Text).
				Hintf("use it in a table, or list it: set %s = {\"a\", \"b\"}", set.Name.Text)
		}
	}
}

func (c *checker) errorf(at diag.Span, format string, args ...any) *diag.Diagnostic {
	d := c.source.Errorf(at, format, args...)
	if len(c.errors) < c.maxErrors {
		c.errors = append(c.errors, d)
	}
	return d
}

func (c *checker) line(at diag.Span) int {
	if len(c.errors) >= c.maxErrors {
		return 0 // the message will not be kept
	}
	line, _ := c.source.Position(at.From)
	return line
}

func nameOf(name *syntax.Name) tree.Name { return tree.Name{Text: name.Value, Span: name.Span()} }

// global returns the declaration of a name, or nil after reporting it. The
// suggestion may also be one of the extra words.
func (c *checker) global(name *syntax.Name, extra ...string) *symbol {
	found := c.globals[name.Value]
	if found == nil && !c.unread[name.Value] && len(c.errors) < c.maxErrors {
		known := slices.AppendSeq(slices.AppendSeq(extra, maps.Keys(c.globals)), maps.Keys(c.locals))
		c.errorf(name.Span(), "unknown name `%s`", name.Value).Suggest(name.Value, known)
	}
	if found == nil || found.broken {
		return nil
	}
	return found
}

// domain resolves the name of a set, a table or a variable indexed by generators.
func (c *checker) domain(name *syntax.Name) (tree.Domain, bool) {
	if c.locals[name.Value] != nil {
		c.errorf(name.Span(), "`%s` is one value, but a set or a table is needed here", name.Value)
		return tree.Domain{}, false
	}
	found := c.global(name)
	if found == nil {
		return tree.Domain{}, false
	}
	switch {
	case found.variable != nil && !found.defined:
		c.errorf(name.Span(), "a variable's index may use only the variables declared before it")
	case found.domain == tree.Domain{}:
		d := c.errorf(name.Span(), "`%s` is %s, but a set or a table is needed here", name.Value, found.what)
		if found.variable != nil {
			d.Hintf("only a variable indexed by generators, as in `var %s[v in S]`, is a table too", name.Value)
		}
	}
	return found.domain, found.domain != tree.Domain{}
}
