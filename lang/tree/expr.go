package tree

import (
	"slices"

	"github.com/thetis-lp/thetis/lang/diag"
)

// Type is the type of an expression.
type Type uint8

// The types.
const (
	Invalid   Type = iota // never in a model that passed the checks
	Number                // known once the data is read
	Text                  // compared, never computed with
	Key                   // a member of Expr.Set
	Condition             // true or false
	Linear                // depends on variables
)

// Op is what an expression does. The comments name the fields that it uses.
type Op uint8

// The operations.
const (
	Literal  Op = iota // Number or Text
	ParamRef           // Param
	Local              // Slot: a name bound by a generator
	Lookup             // Domain.Table, Args (keys), Column
	Variable           // Var, Args (keys)

	Negate    // Args[0]
	Add       // Args, two or more
	Multiply  // Args[0] is a Number
	Divide    // Args[1] is a Number
	Remainder // of two Numbers, with the sign of Args[1]
	Abs       // Args[0]
	Sum       // Loop, Args[0]

	// Comparisons have two Numbers, two Texts or two Keys of one set.

	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual

	And // Args, left to right, stopping at the first that is false
	Or  // Args, left to right, stopping at the first that is true
	Not // Args[0]
	In  // Domain, Args (keys; nil where the model has _)

	ToNumber // Args[0] is a Key of a range
	ToText   // Args[0] is a Key
	ToKey    // Args[0] is a Number (Set is a range) or Text; it may be no member
)

// Expr is a checked expression.
type Expr struct {
	Op   Op
	Type Type
	Set  *Set // when Type is Key
	Span diag.Span
	Args []*Expr

	Number float64
	Text   string
	Slot   int
	Param  *Param
	Var    *Var
	Domain Domain
	Column *Column
	Loop   *Loop
}

// Any reports whether test holds for e or for any expression inside it.
func (e *Expr) Any(test func(*Expr) bool) bool {
	if e == nil {
		return false
	}
	inside := func(child *Expr) bool { return child.Any(test) }
	if e.Loop != nil {
		for _, g := range e.Loop.Generators {
			if slices.ContainsFunc(g.Items, func(item Item) bool { return inside(item.Match) }) {
				return true
			}
		}
		if inside(e.Loop.Where) {
			return true
		}
	}
	return test(e) || slices.ContainsFunc(e.Args, inside)
}

// Loop is a list of generators, outermost first, and a filter.
type Loop struct {
	Generators []*Generator
	Where      *Expr // may be nil
}

// Generator runs over the members of a domain.
type Generator struct {
	Span   diag.Span
	Domain Domain
	// Row is the slot that holds the current member of the domain. A name for
	// a value column stands for a Lookup of the keys in Items.
	Row   int
	Items []Item // one for each key of the domain
}

// Item is one key of a generator's pattern.
type Item struct {
	Name string // empty for _ and for a join
	Slot int    // receives the key, in every case
	// Match is what the key must equal, for a join. It uses no slot of its own generator.
	Match *Expr
	// Repeats is the position of an earlier item that the key must equal, as
	// in (v, v), or −1.
	Repeats int
}
