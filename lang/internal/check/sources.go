package check

import (
	"slices"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

// fileTable resolves the name after `from`. The table is nil for a set or a variable.
func (c *checker) fileTable(name *syntax.Name) (table *tree.Table, ok bool) {
	if found := c.globals[name.Value]; found != nil && found.variable != nil {
		return nil, true
	}
	domain, ok := c.domain(name)
	return domain.Table, ok
}

// linkSet applies `set S from table`, once all tables have their columns and files.
func (c *checker) linkSet(s *syntax.Statement) {
	if s.Set == nil || s.Set.Source == nil || c.own(&s.Set.Name) == nil {
		return
	}
	set, at := c.own(&s.Set.Name).domain.Set, s.Set.Source.Span()
	switch table, ok := c.fileTable(s.Set.Source); {
	case !ok:
	case table == nil:
		c.errorf(at, "a set takes its members `from` a table, and `%s` is %s", s.Set.Source.Value, c.globals[s.Set.Source.Value].what)
	case !slices.ContainsFunc(table.Keys, func(key *tree.Column) bool { return key.Set == set }):
		c.errorf(at, "`%s` has no column of `%s`", table.Name.Text, set.Name.Text)
	default:
		if set.Source = table.File(); !slices.Contains(c.model.ReadingOrder(), set.Source) {
			set.Source = nil
			c.errorf(at, "`%s` cannot be read before the other tables that use `%s`: it has a set that comes from one of them", table.Name.Text, set.Name.Text)
		}
	}
}
