package check

import (
	"slices"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

const maxGenerators = 32

// loop checks generators and binds their names until leave is called.
func (c *checker) loop(s *syntax.Loop) (loop *tree.Loop, leave func()) {
	var bound []string
	bind := func(name string, value *tree.Expr) {
		c.locals[name] = value
		bound = append(bound, name)
	}
	loop = &tree.Loop{}
	if len(s.Generators) > maxGenerators {
		c.errorf(s.Generators[maxGenerators].Span(), "a list may have at most %d generators", maxGenerators)
	}
	for _, written := range s.Generators {
		items := []*syntax.Terms{{Node: written.Pattern.Node, First: &syntax.Product{Node: written.Pattern.Node, First: written.Pattern}}}
		if written.Pattern.Tuple != nil {
			items = c.tuple(written.Pattern)
		}
		if generator := c.generator(written, items, bind); generator != nil {
			loop.Generators = append(loop.Generators, generator)
			continue
		}
		for _, item := range items {
			if name := c.fresh(item); name != "" {
				bind(name, invalid(item.Span()))
			}
		}
	}
	if s.Where != nil {
		loop.Where = c.condition(c.expr(s.Where))
	}
	return loop, func() {
		for _, name := range bound {
			delete(c.locals, name)
		}
	}
}

// fresh returns the name that a pattern item binds, or "" if it binds none. A
// param is a value to join on; any other declared name may be hidden.
func (c *checker) fresh(item *syntax.Terms) string {
	name := bareName(soleFactor(item))
	if name == nil || name.Value == "_" || c.locals[name.Value] != nil {
		return ""
	}
	if global := c.globals[name.Value]; global != nil && global.param != nil {
		return ""
	}
	return name.Value
}

func (c *checker) slot() int {
	c.model.Slots++
	return c.model.Slots - 1
}

// generator checks a pattern, which has an item for each key or for each
// column. It returns nil after a mistake that leaves the names without types.
func (c *checker) generator(s *syntax.Generator, items []*syntax.Terms, bind func(string, *tree.Expr)) *tree.Generator {
	domain, ok := c.domain(&s.Domain)
	if !ok || items == nil {
		return nil
	}
	var columns []*tree.Column
	switch {
	case domain.Set != nil && len(items) == 1:
		columns = []*tree.Column{{Type: tree.Key, Set: domain.Set}}
	case domain.Table != nil && len(items) == len(domain.Table.Keys):
		columns = domain.Table.Keys
	case domain.Table != nil && len(items) == len(domain.Table.Columns):
		columns = domain.Table.Columns
	default:
		c.errorf(s.Pattern.Span(), "`%s` has %s, but this pattern has %d", domain.Name(), countKeys(domain.KeySets()), len(items)).
			Hintf("give each key a name, or `_` to ignore it")
		return nil
	}
	generator := &tree.Generator{Span: s.Span(), Domain: domain, Row: c.slot()}
	var keys []*tree.Expr
	for k, column := range columns {
		if column.Type == tree.Key {
			item := c.item(items[k], column.Set, generator)
			generator.Items = append(generator.Items, item)
			keys = append(keys, &tree.Expr{Op: tree.Local, Type: tree.Key, Set: column.Set, Span: items[k].Span(), Slot: item.Slot})
		}
	}
	for k, item := range generator.Items {
		if item.Name != "" {
			bind(item.Name, keys[k])
		}
	}
	for k, column := range columns {
		switch name := c.fresh(items[k]); {
		case column.Type == tree.Key || items[k].Text() == "_":
		case name == "":
			c.errorf(items[k].Span(), "`%s` is a value column, so it takes a new name or `_`", column.Name.Text).Hintf("filter on it after `where`")
		default:
			bind(name, &tree.Expr{Op: tree.Lookup, Type: column.Type, Args: keys, Domain: domain, Column: column})
		}
	}
	return generator
}

func (c *checker) item(written *syntax.Terms, set *tree.Set, generator *tree.Generator) tree.Item {
	item := tree.Item{Name: c.fresh(written), Slot: c.slot(), Repeats: -1}
	switch {
	case item.Name != "":
		item.Repeats = slices.IndexFunc(generator.Items, func(earlier tree.Item) bool { return earlier.Name == item.Name })
		if item.Repeats < 0 {
			break
		}
		if first := generator.Domain.KeySets()[item.Repeats]; first != set {
			c.errorf(written.Span(), "this is a key of `%s`, but a key of `%s` is needed here", first.Name.Text, set.Name.Text)
		}
		item.Name = ""
	case written.Text() != "_":
		item.Match = c.key(c.terms(written), set)
		if item.Match.Any(func(e *tree.Expr) bool { return e.Op == tree.ParamRef }) && generator.Domain.Set != nil {
			c.errorf(written.Span(), "this uses a param, so it would pick one member instead of running over `%s`", set.Name.Text).
				Hintf("give the generator a name of its own")
		}
	}
	return item
}
