// Package diag describes mistakes in a model and prints them with their source line.
package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Source is the text of a model and the name that messages call it by.
type Source struct {
	Name, Text string
}

// Span is a range of bytes in a Source.
type Span struct{ From, To int }

// Position returns the line and column of a byte offset. Both count from 1,
// and columns count characters.
func (s *Source) Position(offset int) (line, column int) {
	before := s.Text[:offset]
	start := strings.LastIndexByte(before, '\n') + 1
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[start:]) + 1
}

// Errorf returns a diagnostic about a span of the source.
func (s *Source) Errorf(at Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Source: s, Span: at, Message: fmt.Sprintf(format, args...)}
}

// Diagnostic is one mistake.
type Diagnostic struct {
	Source  *Source
	Span    Span
	Message string
	Hint    string // how to mend it; may be empty
}

// Hintf sets the hint and returns d.
func (d *Diagnostic) Hintf(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// Suggest sets the hint to the known name that is closest to a misspelt one,
// if any is close, and returns d.
func (d *Diagnostic) Suggest(name string, known []string) *Diagnostic {
	if closest := Closest(name, known); closest != "" {
		d.Hintf("did you mean `%s`?", closest)
	}
	return d
}

// Error gives the place, the message, the source line with carets, and the hint.
func (d *Diagnostic) Error() string {
	const context = 80 // characters of a long line kept on either side
	line, column := d.Source.Position(d.Span.From)
	text := d.Source.Text
	before := []rune(text[strings.LastIndexByte(text[:d.Span.From], '\n')+1 : d.Span.From])
	rest, _, _ := strings.Cut(text[d.Span.From:], "\n")
	after := []rune(rest)
	before, after = before[max(len(before)-context, 0):], after[:min(len(after), context)]
	carets := max(min(utf8.RuneCountInString(text[d.Span.From:d.Span.To]), len(after)), 1)
	shown := strings.Map(printable, string(before)+string(after))
	out := fmt.Sprintf("%s:%d:%d: %s\n    %s\n    %s%s", d.Source.Name, line, column, d.Message,
		shown, strings.Repeat(" ", len(before)), strings.Repeat("^", carets))
	if d.Hint != "" {
		out += "\n    " + d.Hint
	}
	return out
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}

// List is several mistakes, in source order.
type List []*Diagnostic

func (l List) Error() string {
	parts := make([]string, len(l))
	for i, d := range l {
		parts[i] = d.Error()
	}
	return strings.Join(parts, "\n")
}

// Closest returns the known name that name is most likely a misspelling of,
// or "" when none is near.
func Closest(name string, known []string) string {
	const longest = 100 // the distance takes quadratic time
	if len(name) > longest {
		return ""
	}
	tooFar := min(len(name), max(3, len(name)/3+1))
	var best string
	var bestDistances [2]int // without regard to case, then with
	for _, candidate := range known {
		if len(candidate) > longest {
			continue
		}
		distances := [2]int{levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)), levenshtein.ComputeDistance(name, candidate)}
		if distances[0] < tooFar && (best == "" || cmp.Or(slices.Compare(distances[:], bestDistances[:]), strings.Compare(candidate, best)) < 0) {
			best, bestDistances = candidate, distances
		}
	}
	return best
}
