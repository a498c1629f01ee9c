package compiler_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/tree"
)

// naive evaluates a model at one point, straight from the definition of the
// language: nested loops over everything, strings for keys, and no indexes.
type naive struct {
	sets   map[string][]string
	tables map[string][][]string // rows of all columns, without repeats
	point  map[string]float64
	slots  map[int]string
}

func (n *naive) members(domain tree.Domain) (all [][]string) {
	if domain.Table != nil {
		return n.tables[domain.Name()]
	}
	for _, key := range n.sets[domain.Name()] {
		all = append(all, []string{key})
	}
	return all
}

// matches returns the rows with the given keys, turned to face them. Tables here have their keys first.
func (n *naive) matches(domain tree.Domain, keys []*tree.Expr) (found [][]string) {
	fits := func(row []string) bool {
		for k, key := range keys {
			if key != nil && n.value(key) != row[k] {
				return false
			}
		}
		return true
	}
	for _, row := range n.members(domain) {
		if fits(row) {
			found = append(found, row)
		} else if domain.Table != nil && domain.Table.Undirected {
			if turned := slices.Concat([]string{row[1], row[0]}, row[2:]); fits(turned) {
				found = append(found, turned)
			}
		}
	}
	return found
}

func (n *naive) loop(generators []*tree.Generator, where *tree.Expr, body func()) {
	if len(generators) == 0 {
		if where == nil || n.value(where).(bool) {
			body()
		}
		return
	}
	g := generators[0]
	keys := make([]*tree.Expr, len(g.Items))
	for k, item := range g.Items {
		keys[k] = item.Match
	}
	for _, row := range n.matches(g.Domain, keys) {
		fits := true
		for k, item := range g.Items {
			n.slots[item.Slot], fits = row[k], fits && (item.Repeats < 0 || row[item.Repeats] == row[k])
		}
		if fits {
			n.loop(generators[1:], where, body)
		}
	}
}

// generate makes the table of each variable that has generators, and returns the names of their columns.
func (n *naive) generate(model *tree.Model) (columns []string) {
	for _, variable := range model.Vars {
		if variable.Loop == nil {
			continue
		}
		n.loop(variable.Loop.Generators, variable.Loop.Where, func() {
			keys, name := n.boundKeys(variable.Loop), variable.Name.Text
			n.tables[name], columns = append(n.tables[name], keys), append(columns, lp.Label(name, keys))
		})
	}
	return columns
}

func (n *naive) boundKeys(loop *tree.Loop) (keys []string) {
	for _, g := range loop.Generators {
		for _, item := range g.Items {
			if item.Match == nil && item.Repeats < 0 {
				keys = append(keys, n.slots[item.Slot])
			}
		}
	}
	return keys
}

func (n *naive) number(e *tree.Expr) float64 { return n.value(e).(float64) }

func (n *naive) variable(e *tree.Expr) float64 {
	var keys []string
	args := e.Args
	for _, domain := range e.Var.Index {
		count := len(domain.KeySets())
		found := n.matches(domain, args[:count])
		if len(found) == 0 {
			panic("no such variable")
		}
		if !slices.ContainsFunc(n.members(domain), func(row []string) bool { return slices.Equal(row, found[0]) }) {
			found[0][0], found[0][1] = found[0][1], found[0][0]
		}
		keys, args = append(keys, found[0][:count]...), args[count:]
	}
	return n.point[lp.Label(e.Var.Name.Text, keys)]
}

func (n *naive) lookup(e *tree.Expr) any {
	found := n.matches(e.Domain, e.Args)
	if len(found) == 0 && e.Column.Default == nil {
		panic("no such row")
	}
	if len(found) == 0 {
		return n.value(e.Column.Default)
	}
	cell := found[0][slices.Index(e.Domain.Table.Columns, e.Column)]
	if e.Type == tree.Text {
		return cell
	}
	value, _ := strconv.ParseFloat(cell, 64)
	return value
}

func (n *naive) value(e *tree.Expr) any {
	switch e.Op {
	case tree.Literal:
		if e.Type == tree.Text {
			return e.Text
		}
		return e.Number
	case tree.ParamRef:
		return n.value(e.Param.Value)
	case tree.Local:
		return n.slots[e.Slot]
	case tree.Lookup:
		return n.lookup(e)
	case tree.Variable:
		return n.variable(e)
	case tree.Negate:
		return -n.number(e.Args[0])
	case tree.Abs:
		return math.Abs(n.number(e.Args[0]))
	case tree.Multiply:
		if factor := n.number(e.Args[0]); factor != 0 || e.Type == tree.Number {
			return factor * n.number(e.Args[1])
		}
		return 0.0
	case tree.Divide:
		return n.number(e.Args[0]) / n.number(e.Args[1])
	case tree.Remainder:
		return math.Mod(n.number(e.Args[0]), n.number(e.Args[1]))
	case tree.Add, tree.Sum:
		sum, loop := 0.0, e.Loop
		if loop == nil {
			loop = &tree.Loop{}
		}
		n.loop(loop.Generators, loop.Where, func() {
			for _, arg := range e.Args {
				sum += n.number(arg)
			}
		})
		return sum
	case tree.And:
		return !slices.ContainsFunc(e.Args, func(arg *tree.Expr) bool { return !n.value(arg).(bool) })
	case tree.Or:
		return slices.ContainsFunc(e.Args, func(arg *tree.Expr) bool { return n.value(arg).(bool) })
	case tree.Not:
		return !n.value(e.Args[0]).(bool)
	case tree.In:
		return len(n.matches(e.Domain, e.Args)) > 0
	case tree.ToNumber:
		value, _ := strconv.ParseFloat(n.value(e.Args[0]).(string), 64)
		return value
	case tree.ToText, tree.ToKey:
		return fmt.Sprint(n.value(e.Args[0]))
	default:
		return n.compare(e)
	}
}

func (n *naive) compare(e *tree.Expr) bool {
	var order float64
	if e.Args[0].Type == tree.Number {
		order = n.number(e.Args[0]) - n.number(e.Args[1])
	} else {
		order = float64(strings.Compare(n.value(e.Args[0]).(string), n.value(e.Args[1]).(string)))
	}
	return map[tree.Op]bool{
		tree.Equal: order == 0, tree.NotEqual: order != 0, tree.Less: order < 0,
		tree.LessEqual: order <= 0, tree.Greater: order > 0, tree.GreaterEqual: order >= 0,
	}[e.Op]
}

// violations returns by how much the point misses each row of a constraint that it misses.
func (n *naive) violations(c *tree.Constraint) (all []string) {
	n.loop(c.Loop.Generators, c.Loop.Where, func() {
		keys := n.boundKeys(c.Loop)
		difference := n.number(c.Left) - n.number(c.Right)
		missed := map[tree.Op]float64{tree.LessEqual: difference, tree.GreaterEqual: -difference, tree.Equal: math.Abs(difference)}[c.Relation]
		if missed > 0 {
			all = append(all, fmt.Sprint(lp.Label(c.Name.Text, keys), " by ", missed))
		}
	})
	return all
}
