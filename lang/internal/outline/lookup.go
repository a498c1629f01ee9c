package outline

import (
	"maps"
	"slices"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

// Lookup returns the meaning and the place of the word at an offset, or just
// before it. The entry is nil if there is none.
func (o *Outline) Lookup(offset int) (*Entry, diag.Span) {
	statement, at, found := o.wordAt(offset)
	if !found {
		return nil, diag.Span{}
	}
	return o.resolve(statement, at), o.statements[statement][at].Span
}

func (o *Outline) wordAt(offset int) (statement, at int, found bool) {
	for statement, words := range o.statements {
		for at, word := range words {
			if word.Span.From <= offset && offset <= word.Span.To && word.Kind != syntax.Symbol && word.Kind != syntax.Literal {
				return statement, at, true
			}
		}
	}
	return 0, 0, false
}

func (o *Outline) resolve(statement, at int) *Entry {
	words := o.statements[statement]
	name, previous := words[at].Text, words.At(at-1)
	switch {
	case words[at].Kind == syntax.Keyword:
		return builtIn(name)
	case words[at].Kind == syntax.SchemeName:
		return named(o.schemesOf(words), name)
	case at == namePosition(words):
		return o.declaration(statement)
	case previous.Is("."):
		return named(o.columnsBefore(words, at-1), name)
	case words.IsStage() && words.At(at+1).Is("="):
		return named(o.optionsOf(words), name)
	case isTable(words) && words.At(at+1).Is(":"):
		if table := o.declaration(statement); table != nil {
			return named(table.columns, name)
		}
		return nil
	case slices.Contains(modifiers(words, at), name), isTable(words) && previous.Is(":") && (name == "number" || name == "text"):
		return builtIn(name)
	}
	if bound := named(o.bound(words, at), name); bound != nil {
		return bound
	}
	if global := o.globals[name]; global != nil || name != "abs" && name != "inf" {
		return global
	}
	return builtIn(name)
}

func isTable(words syntax.Words) bool { return words[0].Is("table", "optional") }

// modifiers returns the words that are not reserved, but would be built in at
// this place after a declaration's name and brackets.
func modifiers(words syntax.Words, at int) []string {
	switch {
	case isTable(words) && enclosing(words, at) < 0 && !followsFrom(words, at):
		return []string{"undirected", "from"}
	case words[0].Is("var") && (at == 2 || words.At(at-1).Is("]") && words[at-1].Partner == 2):
		return []string{"binary", "real"}
	case words[0].Is("set") && at == 2:
		return []string{"from"}
	}
	return nil
}

func followsFrom(words syntax.Words, at int) bool {
	return (isTable(words) || words[0].Is("set")) && at > 2 && words[at-1].Text == "from" && words[at-2].Ends
}

// columnsBefore returns the value columns of t, given the dot of `t[keys].`.
func (o *Outline) columnsBefore(words syntax.Words, dot int) []*Entry {
	name := dot - 1
	if words.At(name).Is("]") {
		name = words[name].Partner - 1
	}
	if table := o.globals[words.At(name).Text]; table != nil {
		return slices.DeleteFunc(slices.Clone(table.columns), (*Entry).isKey)
	}
	return nil
}

func (o *Outline) schemesOf(stage syntax.Words) (entries []*Entry) {
	for _, scheme := range o.schemes {
		if scheme.Stage == stage[0].Text {
			entries = append(entries, &Entry{Name: scheme.Name, Kind: Stage, Meaning: scheme.Summary})
		}
	}
	return append(entries, builtIn("none"))
}

func (o *Outline) optionsOf(stage syntax.Words) (entries []*Entry) {
	for _, scheme := range o.schemes {
		if scheme.Stage != stage[0].Text || scheme.Name != stage.At(1).Text {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(scheme.Options)) {
			entries = append(entries, &Entry{Name: name, Kind: Option, Meaning: scheme.Options[name]})
		}
	}
	return entries
}
