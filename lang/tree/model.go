// Package tree is a checked model: every name is resolved, every expression has
// a type, and every conversion is explicit. Package lang builds it and package
// compiler reads it.
package tree

import "github.com/thetis-lp/thetis/lang/diag"

// Model is a whole .thx file. Each list is in source order.
type Model struct {
	Source      *diag.Source
	Params      []*Param
	Sets        []*Set
	Tables      []*Table
	Vars        []*Var
	Objective   *Objective
	Constraints []*Constraint
	Stages      []*Stage
	// Slots is the number of names that generators bind in the whole model.
	Slots int
}

// Name is a declared name and where it stands.
type Name struct {
	Text string
	Span diag.Span
}

// Param is a number that the user may override.
type Param struct {
	Name  Name
	Value *Expr // of numbers and earlier params
}

// Set is a set of keys. It takes its members from the data unless it is a
// range or is Listed.
type Set struct {
	Name     Name
	Listed   bool
	Members  []string
	From, To *Expr // the ends of a range, both included
	// Source, if not nil, is the table whose file alone gives members. It has no From.
	Source *Table
}

// IsRange reports whether the members are consecutive whole numbers.
func (s *Set) IsRange() bool { return s.From != nil }

// Table is a relation read from a file, or the index of a [Var] that has a Loop.
type Table struct {
	Name       Name
	Columns    []*Column // as declared
	Keys       []*Column // those typed by a set
	Optional   bool
	Undirected bool   // the first two keys may be swapped
	From       *Table // the table whose file this one reads; it has no From itself
}

// Column is a column of a table.
type Column struct {
	Name    Name
	Type    Type // Key, Number or Text
	Set     *Set // of a Key column
	Default *Expr
	// Infinite says that the model expects inf in a Number column: it compares
	// the column with inf, or has that as its default.
	Infinite bool
}

// Domain is what a variable is indexed by or a generator runs over: exactly
// one of a set and a table.
type Domain struct {
	Set   *Set
	Table *Table
}

// KeySets returns the set of each key that picks one member of the domain.
func (d Domain) KeySets() []*Set {
	if d.Set != nil {
		return []*Set{d.Set}
	}
	sets := make([]*Set, len(d.Table.Keys))
	for k, column := range d.Table.Keys {
		sets[k] = column.Set
	}
	return sets
}

// Name returns the name of the set or table.
func (d Domain) Name() string {
	if d.Set != nil {
		return d.Set.Name.Text
	}
	return d.Table.Name.Text
}

// Var is a family of variables, one for each combination of its domains.
type Var struct {
	Name         Name
	Index        []Domain
	Binary       bool
	Lower, Upper *Expr // nil when Binary; they may use the names of Loop
	// Loop is nil unless the variable is indexed by generators. Then Index is one
	// table that is not among the model's Tables: it has a key for each named item
	// of the generators, and a row for each pass.
	Loop *Loop
}

// Objective is the minimize or maximize statement.
type Objective struct {
	Span     diag.Span // of the keyword
	Maximize bool
	Value    *Expr
}

// Claim is the keyword of a constraint.
type Claim string

// The claims.
const (
	Cover   Claim = "cover"
	Pack    Claim = "pack"
	Simplex Claim = "simplex"
	Require Claim = "require"
)

// Constraint is a family of rows: Left Relation Right for each pass of Loop.
type Constraint struct {
	Name        Name
	Claim       Claim
	Loop        *Loop // without generators for a single row
	Left, Right *Expr
	Relation    Op // LessEqual, GreaterEqual or Equal
}

// Stage names the scheme for repair, round or improve.
type Stage struct {
	Keyword string
	Scheme  Name
	Options []Option
}

// Option is an option of a scheme. Value is a Number or Text expression; a
// bare word such as true is Text.
type Option struct {
	Name  Name
	Value *Expr
}
