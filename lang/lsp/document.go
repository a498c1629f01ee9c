package lsp

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"
	"golang.org/x/text/unicode/norm"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

const byteOrderMark = "\uFEFF"

// document is an open model. The editor counts UTF-16 units in the text as it
// has it; spans count bytes in the decoded text, which has the same lines, but
// other line ends, composed accents and no byte-order mark.
type document struct {
	uri       string
	raw, text string
	rawLines  []diag.Span
	lines     []diag.Span
}

func newDocument(uri, raw string) *document {
	text := syntax.Decode([]byte(raw))
	return &document{uri: uri, raw: raw, text: text, rawLines: linesOf(raw), lines: linesOf(text)}
}

// linesOf returns the lines without their ends. There is always one.
func linesOf(text string) (lines []diag.Span) {
	for from := 0; ; {
		length := strings.IndexAny(text[from:], "\r\n")
		if length < 0 {
			return append(lines, diag.Span{From: from, To: len(text)})
		}
		lines = append(lines, diag.Span{From: from, To: from + length})
		if from += length; strings.HasPrefix(text[from:], "\r\n") {
			from++
		}
		from++
	}
}

func units(text string) (count int) {
	for _, r := range text {
		count += utf16.RuneLen(r)
	}
	return count
}

// stops yields the editor's column and the decoded offset at the start of a
// line, and after each of its letters with their accents.
func (d *document) stops(line int) iter.Seq2[int, int] {
	return func(yield func(column, offset int) bool) {
		rest, column, offset := d.raw[d.rawLines[line].From:d.rawLines[line].To], 0, d.lines[line].From
		if line == 0 && strings.HasPrefix(rest, byteOrderMark) {
			rest, column = rest[len(byteOrderMark):], 1
		}
		for yield(column, min(offset, d.lines[line].To)) && rest != "" {
			letter := rest[:norm.NFC.NextBoundaryInString(rest, true)]
			rest, column, offset = rest[len(letter):], column+units(letter), offset+len(norm.NFC.String(letter))
		}
	}
}

// offset returns the place in the decoded text. As the protocol asks, a
// position beyond an end is that end.
func (d *document) offset(position protocol.Position) int {
	if int(position.Line) >= len(d.lines) {
		return len(d.text)
	}
	for column, offset := range d.stops(int(position.Line)) {
		if column >= int(position.Character) {
			return offset
		}
	}
	return d.lines[position.Line].To
}

func (d *document) position(offset int) (position protocol.Position) {
	line, _ := slices.BinarySearchFunc(d.lines, offset, func(line diag.Span, offset int) int { return line.To - offset })
	for column, stop := range d.stops(line) {
		if position = (protocol.Position{Line: protocol.UInteger(line), Character: protocol.UInteger(column)}); stop >= offset {
			break
		}
	}
	return position
}

func (d *document) rangeOf(span diag.Span) protocol.Range {
	return protocol.Range{Start: d.position(span.From), End: d.position(span.To)}
}

// applyChanges returns the editor's text after its changes.
func applyChanges(raw string, changes []any) string {
	for _, change := range changes {
		switch change := change.(type) {
		case protocol.TextDocumentContentChangeEventWhole:
			raw = change.Text
		case protocol.TextDocumentContentChangeEvent:
			lines := linesOf(raw)
			from, to := rawOffset(raw, lines, change.Range.Start), rawOffset(raw, lines, change.Range.End)
			raw = raw[:min(from, to)] + change.Text + raw[max(from, to):]
		}
	}
	return raw
}

func rawOffset(raw string, lines []diag.Span, position protocol.Position) int {
	if int(position.Line) >= len(lines) {
		return len(raw)
	}
	line, column := lines[position.Line], 0
	for at, r := range raw[line.From:line.To] {
		if column >= int(position.Character) {
			return line.From + at
		}
		column += utf16.RuneLen(r)
	}
	return line.To
}
