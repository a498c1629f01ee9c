package check

import (
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

const maxColumns = 64 // key positions are kept as bit masks

// declare enters a statement's name, before anything refers to it.
func (c *checker) declare(s *syntax.Statement) {
	var entry symbol
	switch {
	case s.Param != nil:
		entry = symbol{name: nameOf(&s.Param.Name), what: "a param"}
		entry.param = &tree.Param{Name: entry.name}
	case s.Set != nil:
		entry = symbol{name: nameOf(&s.Set.Name), what: "a set"}
		entry.domain.Set = &tree.Set{Name: entry.name}
	case s.Table != nil:
		entry = symbol{name: nameOf(&s.Table.Name), what: "a table"}
		entry.domain.Table = &tree.Table{Name: entry.name, Optional: s.Table.Optional}
	case s.Var != nil:
		entry = symbol{name: nameOf(&s.Var.Name), what: "a variable"}
		entry.variable = &tree.Var{Name: entry.name, Binary: s.Var.Type.Binary}
	default:
		return
	}
	text := entry.name.Text
	switch earlier := c.globals[text]; {
	case earlier != nil:
		c.errorf(entry.name.Span, "`%s` is already declared, as %s on line %d", text, earlier.what, c.line(earlier.name.Span))
	case text == "_" || text == "abs" || text == "inf" || s.Set != nil && (text == "number" || text == "text"):
		c.errorf(entry.name.Span, "`%s` is built in, so it cannot be declared", text)
	default:
		c.globals[text] = &entry
	}
}

// own returns the symbol that this very name declared, or nil if it was refused.
func (c *checker) own(name *syntax.Name) *symbol {
	if found := c.globals[name.Value]; found != nil && found.name.Span == name.Span() {
		return found
	}
	return nil
}

// constant checks a number that must be known before any data is read.
func (c *checker) constant(terms *syntax.Terms, what string) *tree.Expr {
	var refused bool
	for _, token := range terms.Tokens {
		found := c.globals[token.Value]
		if found != nil && found.param == nil && !refused {
			c.errorf(syntax.SpanOf(token), "%s may use only numbers and params, and `%s` is %s", what, token.Value, found.what)
			refused = true
		}
	}
	if refused {
		return invalid(terms.Span())
	}
	return c.number(c.terms(terms))
}

func (c *checker) defineParam(s *syntax.Statement) {
	if s.Param == nil || c.own(&s.Param.Name) == nil {
		return
	}
	param := c.own(&s.Param.Name).param
	param.Value = c.constant(s.Param.Value, "a param")
	c.model.Params = append(c.model.Params, param)
}

func (c *checker) defineSet(s *syntax.Statement) {
	if s.Set == nil || c.own(&s.Set.Name) == nil {
		return
	}
	set := c.own(&s.Set.Name).domain.Set
	c.model.Sets = append(c.model.Sets, set)
	if s.Set.From != nil {
		set.From, set.To = c.constant(s.Set.From, "a range"), c.constant(s.Set.To, "a range")
	}
	if s.Set.Members == nil {
		return
	}
	set.Listed = true
	seen := map[string]bool{}
	for _, member := range s.Set.Members.Keys {
		key := member.Value
		if strings.HasPrefix(key, `"`) {
			key = c.text(key, member.Span()).Text
		}
		if seen[key] {
			c.errorf(member.Span(), "%q is listed twice", key)
		}
		seen[key] = true
		set.Members = append(set.Members, key)
	}
}

func (c *checker) defineTable(s *syntax.Statement) {
	if s.Table == nil || c.own(&s.Table.Name) == nil {
		return
	}
	entry := c.own(&s.Table.Name)
	table := entry.domain.Table
	c.model.Tables = append(c.model.Tables, table)
	if len(s.Table.Columns) > maxColumns {
		c.errorf(table.Name.Span, "a table may have at most %d columns", maxColumns)
		entry.broken = true
		return
	}
	for _, declared := range s.Table.Columns {
		column := c.column(declared)
		if columnNamed(table, column.Name.Text) != nil {
			c.errorf(column.Name.Span, "`%s` has two columns called `%s`", table.Name.Text, column.Name.Text)
		}
		entry.broken = entry.broken || column.Type == tree.Invalid
		table.Columns = append(table.Columns, column)
		if column.Type == tree.Key {
			table.Keys = append(table.Keys, column)
		}
	}
	if !entry.broken && len(table.Keys) == 0 {
		c.errorf(table.Name.Span, "`%s` has no key", table.Name.Text).Hintf("at least one column must have a set as its type")
		entry.broken = true
	}
}

func columnNamed(table *tree.Table, name string) *tree.Column {
	if at := slices.IndexFunc(table.Columns, func(c *tree.Column) bool { return c.Name.Text == name }); at >= 0 {
		return table.Columns[at]
	}
	return nil
}

func (c *checker) column(declared *syntax.Column) *tree.Column {
	column := &tree.Column{Name: nameOf(&declared.Name)}
	switch declared.Type.Value {
	case "number":
		column.Type = tree.Number
		if declared.Default != nil {
			column.Default = c.constant(declared.Default, "a default")
			column.Infinite = isInfinity(column.Default)
		}
	case "text":
		column.Type = tree.Text
		if declared.Default == nil {
			break
		}
		if quoted := soleFactor(declared.Default); quoted != nil && quoted.String != "" {
			column.Default = c.factor(quoted)
		} else {
			c.errorf(declared.Default.Span(), "the default of a text column is text in quotes")
		}
	default:
		found := c.global(&declared.Type, "number", "text")
		switch {
		case found == nil:
		case found.domain.Set == nil:
			c.errorf(declared.Type.Span(), "`%s` is %s, but a column's type is a set, `number` or `text`", declared.Type.Value, found.what)
		case declared.Default != nil:
			c.errorf(declared.Default.Span(), "a key column cannot have a default")
		default:
			column.Type, column.Set = tree.Key, found.domain.Set
		}
	}
	return column
}

// linkTable applies `undirected` and `from`, once all tables have their columns.
func (c *checker) linkTable(s *syntax.Statement) {
	if s.Table == nil || c.own(&s.Table.Name) == nil || c.own(&s.Table.Name).broken {
		return
	}
	table := c.own(&s.Table.Name).domain.Table
	for _, modifier := range s.Table.Modifiers {
		if modifier.Undirected {
			if table.Undirected = len(table.Keys) >= 2 && table.Keys[0].Set == table.Keys[1].Set; !table.Undirected {
				c.errorf(modifier.Span(), "an undirected table starts with two keys of the same set")
			}
			continue
		}
		other, ok := c.fileTable(modifier.From)
		switch {
		case !ok:
		case table.From != nil:
			c.errorf(modifier.Span(), "a table reads only one file")
		case other == nil || other.Name.Span.From >= table.Name.Span.From:
			c.errorf(modifier.From.Span(), "`from` needs a table that is declared earlier")
		case other.From != nil:
			table.From = other.From
		default:
			table.From = other
		}
	}
}
