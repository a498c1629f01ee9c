package outline

import (
	"slices"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

// Complete returns the words that may stand at an offset of the text, likeliest
// first. The editor picks those that match what has been typed.
func Complete(text string, offset int, schemes []Scheme) []*Entry {
	// With a letter at the cursor there is always a word to ask about, and a
	// dot or `round` before it does not swallow the next statement's keyword.
	o := New(text[:offset]+"z"+text[offset:], schemes)
	statement, at, found := o.wordAt(offset + 1)
	if !found {
		return nil // in a comment, or in quotes
	}
	words := o.statements[statement]
	entries := o.candidates(words, at)
	// At the margin a new statement is likeliest, even if the last is unfinished.
	if from := words[at].Span.From; from > 0 && o.text[from-1] == '\n' && named(entries, "var") == nil {
		entries = append(builtIns(syntax.StatementWords()...), entries...)
	}
	return entries
}

func (o *Outline) candidates(words syntax.Words, at int) []*Entry {
	previous, open := words.At(at-1), enclosing(words, at)
	startsItem := previous.Opens() || previous.Is(",")
	switch {
	case at == 0:
		return builtIns(syntax.StatementWords()...)
	case previous.Is("optional"):
		return builtIns("table")
	case at == namePosition(words), words.At(open).Is("{"), isTable(words) && startsItem && open == namePosition(words)+1:
		return nil // a new name
	case previous.Is("."):
		return o.columnsBefore(words, at-1)
	case words.IsStage() && at == 1:
		return o.schemesOf(words)
	case words.IsStage() && startsItem && open == 2:
		return o.optionsOf(words)
	case isTable(words) && previous.Is(":"):
		return append(o.ofKind(Set), builtIns("number", "text")...)
	case followsFrom(words, at):
		return slices.DeleteFunc(o.ofKind(Table), func(t *Entry) bool { return isTable(words) && t.Span.From >= words[0].Span.From })
	case words[0].Is("var") && open < 0 && at > 2 && previous.Text == "real":
		return builtIns("in")
	case words[0].Is("var") && open < 0 && previous.Is("in"):
		return nil // the bounds
	case previous.Is("in"), words[0].Is("var") && open == 2 && startsItem:
		return slices.DeleteFunc(slices.Clone(o.declared), func(e *Entry) bool { return !e.isDomain || e.Span == words[1].Span })
	case previous.Is("not") && words.At(at-2).Ends:
		return builtIns("in")
	case previous.Ends:
		return afterValue(words, at, open)
	case isTable(words) || words.IsStage() || words[0].Is("param", "set"):
		return append(o.ofKind(Param), builtIns("abs", "inf")...)
	}
	return o.values(words, at)
}

// afterValue returns the words that may follow a name, a number or a bracket.
func afterValue(words syntax.Words, at, open int) []*Entry {
	switch {
	case open >= 0 && inCondition(words, at):
		return builtIns("and", "or", "in", "not")
	case bindsNames(words, open) && words.At(at-2).Is("in"):
		return builtIns("where")
	case bindsNames(words, open):
		return builtIns("in")
	case open >= 0:
		return nil
	case words[0].Is("var") && modifiers(words, at) != nil:
		return builtIns(modifiers(words, at)...)
	}
	return builtIns(append(syntax.StatementWords(), modifiers(words, at)...)...)
}

// inCondition reports whether a word is in the filter of some generators.
func inCondition(words syntax.Words, at int) bool {
	for i := at - 1; i >= 0; i-- {
		if words[i].Is("where") {
			return true
		}
		i = min(i, words[i].Partner) // a bracket that has closed is over
	}
	return false
}

// values returns the words that may start a value.
func (o *Outline) values(words syntax.Words, at int) []*Entry {
	bound := slices.DeleteFunc(o.bound(words, at), func(e *Entry) bool { return e.Span == words[at].Span })
	globals, rest := o.ofKind(Variable, Table, Param), builtIns("sum", "abs", "inf")
	if inCondition(words, at) { // which is known before solving
		globals, rest = o.ofKind(Table, Param), append(rest, builtIn("not"))
	}
	globals = slices.DeleteFunc(globals, func(e *Entry) bool { return named(bound, e.Name) != nil })
	return slices.Concat(bound, globals, rest)
}

func (o *Outline) ofKind(kinds ...Kind) []*Entry {
	return slices.DeleteFunc(slices.Clone(o.declared), func(e *Entry) bool { return !slices.Contains(kinds, e.Kind) })
}
