package check

import (
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

func (c *checker) defineVar(s *syntax.Statement) {
	if s.Var == nil || c.own(&s.Var.Name) == nil {
		return
	}
	entry := c.own(&s.Var.Name)
	variable := entry.variable
	c.model.Vars = append(c.model.Vars, variable)
	for _, name := range s.Var.Index {
		domain, ok := c.domain(name)
		entry.broken = entry.broken || !ok
		variable.Index = append(variable.Index, domain)
	}
	if s.Var.Loop != nil {
		var leave func()
		variable.Loop, leave = c.loop(s.Var.Loop)
		defer leave()
		entry.domain.Table = c.indexTable(variable, s.Var.Loop)
		entry.broken, variable.Index = entry.domain.Table == nil, []tree.Domain{entry.domain}
		c.bounds(s.Var, variable)
	}
	entry.defined = true
}

func (c *checker) bounds(s *syntax.Var, variable *tree.Var) {
	if !s.Type.Binary {
		variable.Lower, variable.Upper = c.number(c.terms(s.Type.Lower)), c.number(c.terms(s.Type.Upper))
	}
}

// indexTable returns the table of the keys that a variable's generators name,
// or nil after a mistake.
func (c *checker) indexTable(variable *tree.Var, written *syntax.Loop) *tree.Table {
	generators := variable.Loop.Generators
	if len(generators) != len(written.Generators) {
		return nil
	}
	table := &tree.Table{Name: variable.Name}
	for _, g := range generators {
		for k, item := range g.Items {
			set := g.Domain.KeySets()[k]
			if item.Name != "" {
				table.Keys = append(table.Keys, &tree.Column{Name: tree.Name{Text: item.Name, Span: g.Span}, Type: tree.Key, Set: set})
			} else if item.Match == nil && item.Repeats < 0 {
				c.errorf(g.Span, "a variable's index cannot ignore a key: two variables could have the same keys").
					Hintf("name the key, or run over a set and test it, as in `u in Node where (u, _) in edge`")
				return nil
			}
		}
	}
	if len(table.Keys) == 0 || len(table.Keys) > maxColumns {
		c.errorf(variable.Name.Span, "the generators of `%s` name %d keys, and must name from 1 to %d", variable.Name.Text, len(table.Keys), maxColumns)
		return nil
	}
	// Further keys may belong to one end each, so only a table's own rows stay undirected.
	first := generators[0]
	table.Undirected = len(generators) == 1 && first.Domain.Table != nil && first.Domain.Table.Undirected && first.Items[0].Name != "" && first.Items[1].Name != ""
	table.Columns = table.Keys
	return table
}
