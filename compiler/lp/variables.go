package lp

import (
	"iter"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Variable is a column by the model's name and keys, and its value in a point.
type Variable struct {
	Name  string
	Keys  []string
	Value float64
}

// String returns the variable as a message shows it, such as x[a].
func (v Variable) String() string { return Label(v.Name, v.Keys) }

// Nonzero yields the model's variables that are not 0 in a point, such as an
// answer, in the order of the columns. A nil point has none.
func (p *Problem) Nonzero(point []float64) iter.Seq[Variable] {
	return func(yield func(Variable) bool) {
		for j, value := range point {
			if value == 0 {
				continue
			}
			if name, keys, shown := p.variable(j); shown && !yield(Variable{name, keys, value}) {
				return
			}
		}
	}
}

// ColumnFinder returns a function that finds a variable's column by its name and
// keys. Making it takes a pass over all the columns, so keep it for every look-up.
func (p *Problem) ColumnFinder() func(name string, keys ...string) (column int, found bool) {
	identity := func(name string, keys []string) string { return name + "\x00" + strings.Join(keys, "\x00") }
	columns := make(map[string]int, p.NumColumns())
	for j := range p.NumColumns() {
		if name, keys, shown := p.variable(j); shown {
			columns[identity(name, keys)] = j
		}
	}
	return func(name string, keys ...string) (int, bool) {
		if j, found := columns[norm.NFC.String(identity(name, keys))]; found {
			return j, true
		}
		return -1, false
	}
}

// variable returns the name and keys of column j, unless the compiler added it.
func (p *Problem) variable(j int) (name string, keys []string, shown bool) {
	if p.Names == nil {
		return p.ColumnName(j), nil, true
	}
	family := FamilyOf(p.Names.Columns, j)
	if family.Helper {
		return "", nil, false
	}
	name, keys = family.Member(j)
	return name, keys, true
}
