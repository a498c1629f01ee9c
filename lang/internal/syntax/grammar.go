// Package syntax turns source text into statements.
//
// The struct tags in this file are the grammar. It is LL(1), but for a look at
// the second token of a variable's index, and is parsed without backtracking,
// so a syntax error is always at the first token that cannot continue the
// statement. Tuples, generators, conditions and arithmetic share one
// expression grammar; package check tells them apart.
package syntax

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/thetis-lp/thetis/lang/diag"
)

// Node records the tokens that a piece of syntax was made from.
type Node struct{ Tokens []lexer.Token }

// Span returns the source range of the node.
func (n Node) Span() diag.Span {
	return diag.Span{From: n.Tokens[0].Pos.Offset, To: SpanOf(n.Tokens[len(n.Tokens)-1]).To}
}

// Text returns the node's tokens without the space between them.
func (n Node) Text() string {
	var text strings.Builder
	for _, token := range n.Tokens {
		text.WriteString(token.Value)
	}
	return text.String()
}

// SpanOf returns the source range of a token.
func SpanOf(token lexer.Token) diag.Span {
	return diag.Span{From: token.Pos.Offset, To: token.Pos.Offset + len(token.Value)}
}

// Statement has exactly one field set.
type Statement struct {
	Set        *Set        `parser:"  @@"`
	Param      *Param      `parser:"| @@"`
	Table      *Table      `parser:"| @@"`
	Var        *Var        `parser:"| @@"`
	Objective  *Objective  `parser:"| @@"`
	Constraint *Constraint `parser:"| @@"`
	Stage      *Stage      `parser:"| @@"`
}

// Name is an identifier.
type Name struct {
	Node
	Value string `parser:"@Ident"`
}

// Set is `set S`, `set S from table`, `set S = {...}` or `set S = a..b`.
type Set struct {
	Name    Name     `parser:"'set' @@"`
	Members *Members `parser:"('=' ( @@"`
	From    *Terms   `parser:"     | @@"`
	To      *Terms   `parser:"       '..' @@ )"`
	Source  *Name    `parser:"| 'from' @@ )?"`
}

// Members is a list of keys in braces.
type Members struct {
	Keys []*Member `parser:"'{' (@@ (',' @@)*)? '}'"`
}

// Member is a quoted key, or a number standing for its own digits.
type Member struct {
	Node
	Value string `parser:"@(String | '-'? Number)"`
}

// Param is `param p = value`.
type Param struct {
	Name  Name   `parser:"'param' @@"`
	Value *Terms `parser:"'=' @@"`
}

// Table is a table declaration.
type Table struct {
	Optional  bool        `parser:"@'optional'?"`
	Name      Name        `parser:"'table' @@"`
	Columns   []*Column   `parser:"'(' @@ (',' @@)* ')'"`
	Modifiers []*Modifier `parser:"@@*"`
}

// Column is `name: Type` with an optional default.
type Column struct {
	Name    Name   `parser:"@@"`
	Type    Name   `parser:"':' @@"`
	Default *Terms `parser:"('=' @@)?"`
}

// Modifier is `undirected` or `from other`.
type Modifier struct {
	Node
	Undirected bool  `parser:"  @'undirected'"`
	From       *Name `parser:"| 'from' @@"`
}

// Var is a variable declaration. Its index is generators, or sets and tables.
type Var struct {
	Name  Name    `parser:"'var' @@"`
	Loop  *Loop   `parser:"('[' ( (?= '(' | (Ident | String | Number) 'in') @@"`
	Index []*Name `parser:"     | @@ (',' @@)* ) ']')?"`
	Type  VarType `parser:"@@"`
}

// VarType is `binary` or `real in [lo, hi]`.
type VarType struct {
	Binary bool   `parser:"  @'binary'"`
	Lower  *Terms `parser:"| 'real' 'in' '[' @@"`
	Upper  *Terms `parser:"  ',' @@ ']'"`
}

// Objective is `minimize value` or `maximize value`.
type Objective struct {
	Node
	Keyword string `parser:"@('minimize' | 'maximize')"`
	Value   *Expr  `parser:"@@"`
}

// Constraint is `claim name[generators]: comparison`.
type Constraint struct {
	Claim string `parser:"@('cover' | 'pack' | 'simplex' | 'require')"`
	Name  Name   `parser:"@@"`
	Loop  *Loop  `parser:"('[' @@ ']')?"`
	Body  *Expr  `parser:"':' @@"`
}

// Stage is `round scheme(option = value, ...)` and its like.
type Stage struct {
	Keyword string    `parser:"@('repair' | 'round' | 'improve')"`
	Scheme  Scheme    `parser:"@@"`
	Options []*Option `parser:"('(' (@@ (',' @@)*)? ')')?"`
}

// Scheme is a scheme's name, such as threshold or my-plugin.greedy.
type Scheme struct {
	Node
	Value string `parser:"@SchemeName"`
}

// Option is `name = value`.
type Option struct {
	Name  Name   `parser:"@@"`
	Value *Terms `parser:"'=' @@"`
}

// Loop is generators and a filter.
type Loop struct {
	Generators []*Generator `parser:"@@ (',' @@)*"`
	Where      *Expr        `parser:"('where' @@)?"`
}

// Generator is `pattern in domain`.
type Generator struct {
	Node
	Pattern *Factor `parser:"@@"`
	Domain  Name    `parser:"'in' @@"`
}

// Expr is conjunctions joined by `or`.
type Expr struct {
	Node
	Parts []*Conjunction `parser:"@@ ('or' @@)*"`
}

// Conjunction is comparisons joined by `and`.
type Conjunction struct {
	Node
	Parts []*Comparison `parser:"@@ ('and' @@)*"`
}

// Comparison is terms, perhaps negated, compared or tested for membership.
type Comparison struct {
	Node
	Nots      []string    `parser:"@'not'*"`
	Left      *Terms      `parser:"@@"`
	Relations []*Relation `parser:"( @@+"`
	NotIn     bool        `parser:"| @'not'?"`
	In        *Name       `parser:"  'in' @@ )?"`
}

// Relation is the operator and right side of a comparison. A single = is let
// through so that the checker can explain it.
type Relation struct {
	Node
	Op    string `parser:"@('<=' | '>=' | '==' | '!=' | '<' | '>' | '=')"`
	Right *Terms `parser:"@@"`
}

// Terms is products joined by + and -.
type Terms struct {
	Node
	First *Product `parser:"@@"`
	Rest  []*Term  `parser:"@@*"`
}

// Term is a product after the first.
type Term struct {
	Op      string   `parser:"@('+' | '-')"`
	Product *Product `parser:"@@"`
}

// Product is factors joined by *, / and %.
type Product struct {
	Node
	First *Factor    `parser:"@@"`
	Rest  []*Scaling `parser:"@@*"`
}

// Scaling is a factor after the first.
type Scaling struct {
	Op     string  `parser:"@('*' | '/' | '%')"`
	Factor *Factor `parser:"@@"`
}

// Factor has exactly one field set.
type Factor struct {
	Node
	Negated   *Factor    `parser:"  '-' @@"`
	Plus      *Factor    `parser:"| '+' @@"`
	Number    string     `parser:"| @Number"`
	String    string     `parser:"| @String"`
	Sum       *Sum       `parser:"| @@"`
	Tuple     []*Expr    `parser:"| '(' @@ (',' @@)* ')'"`
	Reference *Reference `parser:"| @@"`
}

// Sum reaches to the next + or - at its own level.
type Sum struct {
	Loop *Loop    `parser:"'sum' '(' @@ ')'"`
	Body *Product `parser:"@@"`
}

// Reference is a name with optional arguments, or keys and a column.
type Reference struct {
	Node
	Name      Name     `parser:"@@"`
	Arguments []*Terms `parser:"( '(' @@ (',' @@)* ')'"`
	Keys      []*Terms `parser:"| '[' @@ (',' @@)* ']' )?"`
	Column    *Name    `parser:"('.' @@)?"`
}
