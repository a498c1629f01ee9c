package outline

import (
	"slices"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

// bindsNames reports whether a word opens a list of generators.
func bindsNames(words syntax.Words, open int) bool {
	if words.At(open).Is("(") {
		return words.At(open - 1).Is("sum")
	}
	return open == 2 && words.At(open).Is("[") && (words.IsConstraint() || words[0].Is("var"))
}

// reach returns the position at which the names bound in a bracket end.
func reach(words syntax.Words, open int) int {
	if words[open].Is("[") {
		return len(words)
	}
	i := words.Next(open)
	for ; i < len(words); i = words.Next(i) {
		if word := words[i]; words.Adds(i) || word.Compares() || word.Closes() || word.Is(",", ":", "=", "..", "in", "not", "and", "or", "where") {
			break
		}
	}
	return i
}

// bound returns the names that generators have bound at a word, outermost
// first. The word itself is among them if it binds a name.
func (o *Outline) bound(words syntax.Words, at int) (names []*Entry) {
	for open, depth := 0, 0; open < at && depth <= syntax.MaxDepth; open++ {
		if !bindsNames(words, open) || reach(words, open) <= at {
			continue
		}
		depth++
		for _, generator := range items(words, open+1, words[open].Partner) {
			if generator.from <= at {
				names = o.bind(names, words, generator, at)
			}
		}
	}
	return names
}

// bind adds the new names of a generator's pattern. A name that is already
// bound, or is a param, is a join and binds nothing.
func (o *Outline) bind(names []*Entry, words syntax.Words, generator stretch, at int) []*Entry {
	in := words.Next(generator.from)
	if !words.At(in).Is("in") {
		return names
	}
	pattern := []stretch{{generator.from, in}}
	if words[generator.from].Is("(") {
		pattern = items(words, generator.from+1, in-1)
	}
	for k, item := range pattern {
		word := words[item.from]
		global := o.globals[word.Text]
		switch {
		case item.to > item.from+1 || word.Kind != syntax.Identifier || word.Text == "_":
		case named(names, word.Text) != nil || global != nil && global.Kind == Param:
		case at >= generator.to || words[at].Text == word.Text && at >= item.from && at < in:
			meaning := describeBound(o.globals[words.At(in+1).Text], k, len(pattern))
			names = append(names, &Entry{Name: word.Text, Kind: Bound, Span: word.Span, Code: generator.span(words), Meaning: meaning})
		}
	}
	return names
}

// describeBound says what item k of a pattern stands for.
func describeBound(domain *Entry, k, length int) string {
	const unknown = "A name bound by a generator."
	switch {
	case domain == nil || !domain.isDomain:
		return unknown
	case domain.Kind == Set:
		return "A member of `" + domain.Name + "`."
	case domain.Kind == Variable:
		return "A key of `" + domain.Name + "`."
	}
	columns := domain.columns
	if length != len(columns) {
		columns = slices.DeleteFunc(slices.Clone(columns), func(c *Entry) bool { return !c.isKey() })
	}
	if length != len(columns) {
		return unknown
	}
	origin := "from the column `" + columns[k].Name + "` of `" + domain.Name + "`."
	if columns[k].isKey() {
		return "A member of `" + columns[k].typed + "`, " + origin
	}
	return "A " + columns[k].typed + " value, " + origin
}

func named(entries []*Entry, name string) *Entry {
	if at := slices.IndexFunc(entries, func(e *Entry) bool { return e.Name == name }); at >= 0 {
		return entries[at]
	}
	return nil
}

// enclosing returns the position of the innermost bracket around a word, or −1.
func enclosing(words syntax.Words, at int) int {
	for open := at - 1; open >= 0; open-- {
		if words[open].Partner > at {
			return open
		}
	}
	return -1
}
