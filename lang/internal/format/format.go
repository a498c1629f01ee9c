// Package format gives a model its canonical layout.
//
// Only the space between words changes. Where the input broke its lines is
// forgotten, except next to comments: a comment stays at the end of its line or
// on a line of its own, and keeps a blank line above or below it.
//
// A statement that is too long for a line is cut at its loosest joints, and
// each piece that is still too long is cut again. A comment inside a piece makes
// it too long, which is all that comments need.
package format

import (
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

// Source returns the canonical layout of a model that has no syntax error.
func Source(source *diag.Source) string {
	var out strings.Builder
	var previous syntax.Words
	end := 0
	for _, statement := range syntax.Split(source) {
		between := readGap(source.Text[end:statement.Span().From], previous != nil)
		writeBetween(&out, between, previous != nil && section(previous) != section(statement))
		writeStatement(&out, source.Text, statement)
		previous, end = statement, statement.Span().To
	}
	last := readGap(source.Text[end:], previous != nil)
	last.blankAfter = false
	writeBetween(&out, last, false)
	return out.String()
}

// section is equal for statements that stand together without a blank line.
func section(statement syntax.Words) string {
	switch first := statement[0]; {
	case first.Is("set", "table", "optional"):
		return "data"
	case first.Is("minimize", "maximize"):
		return "objective"
	case statement.IsConstraint():
		return "constraints"
	case statement.IsStage():
		return "stages"
	default:
		return first.Text
	}
}

// writeBetween ends the statement before a gap, and writes the gap's comments.
func writeBetween(out *strings.Builder, between gap, newSection bool) {
	if between.trailing != "" {
		out.WriteString(beforeComment + between.trailing)
	}
	if out.Len() > 0 {
		out.WriteByte('\n')
	}
	hasBlank := between.blankAfter || slices.ContainsFunc(between.lines, func(c comment) bool { return c.blankBefore })
	if newSection && !hasBlank {
		out.WriteByte('\n')
	}
	for _, line := range between.lines {
		if line.blankBefore && out.Len() > 0 {
			out.WriteByte('\n')
		}
		out.WriteString(line.text + "\n")
	}
	if between.blankAfter {
		out.WriteByte('\n')
	}
}
