// Package outline says what a name in a model means, and what may be typed at a
// place. An editor asks most while a statement is half written, so it reads words
// and brackets and never needs a statement to parse.
package outline

import (
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

// Kind is the class of an Entry.
type Kind uint8

// The kinds.
const (
	Bound Kind = iota // by a generator
	Column
	Variable
	Table
	Set
	Param
	Constraint
	Stage // a scheme
	Option
	Keyword // or another word that is built in
)

// Entry is a word with a meaning.
type Entry struct {
	Name    string
	Kind    Kind
	Span    diag.Span // where it is declared; empty if not in the model
	Code    diag.Span // its declaration, with the comments that belong to it
	Meaning string    // a sentence

	isDomain bool     // a generator can run over it
	columns  []*Entry // of a table
	typed    string   // a column's type
}

// Scheme is a scheme that a stage may name.
type Scheme struct {
	Stage, Name, Summary string
	Options              map[string]string // the summary of each
}

// Outline is the declarations of a model.
type Outline struct {
	text       string
	statements []syntax.Words
	declared   []*Entry // in source order, without constraints
	globals    map[string]*Entry
	schemes    []Scheme
}

// New reads any text, which must be as syntax.Decode gives it.
func New(text string, schemes []Scheme) *Outline {
	o := &Outline{text: text, statements: syntax.Split(&diag.Source{Text: text}), globals: map[string]*Entry{}, schemes: schemes}
	for k := range o.statements {
		if entry := o.declaration(k); entry != nil && entry.Kind != Constraint && o.globals[entry.Name] == nil {
			o.globals[entry.Name], o.declared = entry, append(o.declared, entry)
		}
	}
	return o
}

// namePosition returns where the name that a statement declares would stand, or −1.
func namePosition(words syntax.Words) int {
	switch {
	case words[0].Is("optional"):
		return 2
	case words[0].Is("set", "param", "table", "var") || words.IsConstraint():
		return 1
	}
	return -1
}

// declaration returns what a statement declares, or nil.
func (o *Outline) declaration(statement int) *Entry {
	words := o.statements[statement]
	at := namePosition(words)
	if words.At(at).Kind != syntax.Identifier {
		return nil
	}
	entry := &Entry{Name: words[at].Text, Span: words[at].Span, Code: o.withComments(statement)}
	switch words[at-1].Text {
	case "set":
		entry.Kind, entry.Meaning, entry.isDomain = Set, "A set of keys.", true
	case "param":
		entry.Kind, entry.Meaning = Param, "A number, which `--set "+entry.Name+"=VALUE` overrides."
	case "var":
		entry.Kind, entry.Meaning = Variable, "A variable, whose values the solver chooses."
		entry.isDomain = words.At(2).Is("[") && slices.ContainsFunc(words[2:words[2].Partner], func(w syntax.Word) bool { return w.Is("in") })
	case "table":
		entry.Kind, entry.Meaning, entry.isDomain = Table, "A table, whose rows come from a file.", true
		entry.columns = columns(words, at+1, entry.Name)
	default:
		entry.Kind, entry.Meaning = Constraint, "A constraint."
	}
	return entry
}

func columns(words syntax.Words, open int, table string) (found []*Entry) {
	if !words.At(open).Is("(") {
		return nil
	}
	for _, item := range items(words, open+1, words[open].Partner) {
		name := words[item.from]
		if name.Kind != syntax.Identifier || !words.At(item.from+1).Is(":") {
			continue
		}
		column := &Entry{Name: name.Text, Kind: Column, Span: name.Span, Code: item.span(words), typed: words.At(item.from + 2).Text}
		if column.Meaning = "A value column of `" + table + "`."; column.isKey() {
			column.Meaning = "A key column of `" + table + "`."
		}
		found = append(found, column)
	}
	return found
}

func (e *Entry) isKey() bool { return e.typed != "number" && e.typed != "text" }

// withComments widens a statement to the comment after it and those right above
// it, unless they open the file: those are about the whole model.
func (o *Outline) withComments(statement int) diag.Span {
	span := o.statements[statement].Span()
	if rest := strings.TrimLeft(o.text[span.To:], " \t"); strings.HasPrefix(rest, "#") {
		comment, _, _ := strings.Cut(rest, "\n")
		span.To = len(o.text) - len(rest) + len(comment)
	}
	start := 0
	if statement > 0 {
		start = o.statements[statement-1].Span().To
	}
	lines := strings.Split(o.text[start:span.From], "\n")
	from := span.From - len(lines[len(lines)-1])
	for k := len(lines) - 2; k >= 0 && strings.HasPrefix(strings.TrimSpace(lines[k]), "#") && (k > 0 || statement == 0); k-- {
		from -= len(lines[k]) + 1
	}
	if from > start {
		span.From = from
	}
	return span
}

// stretch is the words of a statement from one position up to another.
type stretch struct{ from, to int }

func (s stretch) span(words syntax.Words) diag.Span { return words[s.from:s.to].Span() }

// items cuts words at the commas outside their brackets, and stops at `where`.
// No item is empty.
func items(words syntax.Words, from, to int) (found []stretch) {
	for i := from; from < to; i = words.Next(i) {
		if i < to && !words[i].Is(",", "where") {
			continue
		}
		if i > from {
			found = append(found, stretch{from, min(i, to)})
		}
		if from = i + 1; i >= to || words[i].Is("where") {
			break
		}
	}
	return found
}
