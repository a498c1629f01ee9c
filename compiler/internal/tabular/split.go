package tabular

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/input"
)

// Delimiters that are not a character of their own.
const (
	anySpace  = ' '  // runs of spaces and tabs
	wholeLine = '\n' // one field on each line
)

const maxFields = 1 << 16

// fence is a line that Markdown has above and below a table.
var fence = regexp.MustCompile("^```[a-z]*$")

// splitter cuts lines into fields. It skips empty rows and fences, and drops empty fields
// at the end of a row.
type splitter struct {
	lines     *input.Lines
	delimiter byte
	markers   string // the characters that start a comment
	// isData decides a line that starts with a marker. When nil, all are comments.
	isData func(r *record, line []byte) bool

	record   record
	unquoted []byte // the text of the record's quoted fields
}

func (s *splitter) next() (*record, error) {
	for {
		line, ok := s.lines.Next()
		if !ok {
			return nil, s.lines.Err()
		}
		s.record.line = s.lines.Number()
		first := trim(line)
		if len(first) > 0 && first[0] == '`' && fence.Match(first) {
			continue
		}
		if len(first) > 0 && s.isMarker(first[0]) {
			// A comment may hold a lone quote, so it is never continued on the next line.
			if s.isData == nil || s.split(line, false) != nil || !s.isData(&s.record, first) {
				continue
			}
		} else if err := s.split(line, true); err != nil {
			return nil, err
		}
		if len(s.record.fields) > 0 {
			return &s.record, nil
		}
	}
}

func (s *splitter) isMarker(b byte) bool {
	return (b < '0' || b > '9') && strings.IndexByte(s.markers, b) >= 0
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }

// trim removes white space, the no-break kind too, from both ends.
func trim(field []byte) []byte {
	if n := len(field); n == 0 || isGraphic(field[0]) && isGraphic(field[n-1]) {
		return field
	}
	return bytes.TrimSpace(field)
}

func (s *splitter) split(line []byte, mayContinue bool) error {
	fields := s.record.fields[:0]
	s.unquoted = s.unquoted[:0]
	for more := true; more; {
		for len(line) > 0 && isBlank(line[0]) && (line[0] != s.delimiter || s.delimiter == anySpace) {
			line = line[1:]
		}
		if s.delimiter == anySpace && len(fields) > 0 && len(line) > 0 && s.isMarker(line[0]) && (len(line) == 1 || isBlank(line[1])) {
			break // a comment after the fields
		}
		var field []byte
		end := s.fieldEnd(line)
		if end > 0 && line[0] == '"' {
			var err error
			if field, line, err = s.quoted(line, fields, mayContinue); err != nil {
				return err
			}
			end = 0
		} else {
			field = trim(line[:end])
		}
		if fields = append(fields, field); len(fields) > maxFields {
			return s.lines.Errorf(0, "the row has more than the limit of %d fields", maxFields)
		}
		if more = end < len(line); more {
			line = line[end+1:]
		}
	}
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	s.record.fields = fields
	return nil
}

// fieldEnd returns the position of the first delimiter, or the length of text.
// Fields are short, and a plain loop beats the set-up of bytes.IndexByte.
func (s *splitter) fieldEnd(text []byte) int {
	first, second := s.delimiter, s.delimiter
	if first == anySpace {
		second = '\t'
	}
	for i, b := range text {
		if b == first || b == second {
			return i
		}
	}
	return len(text)
}

// quoted reads the field at the start of line, which opens with a quote. The
// rest is empty or starts with the delimiter.
func (s *splitter) quoted(line []byte, earlier [][]byte, mayContinue bool) (field, rest []byte, err error) {
	start, opened := len(s.unquoted), s.lines.Number()
	for rest = line[1:]; ; {
		text, after, closed := bytes.Cut(rest, []byte{'"'})
		s.unquoted = append(s.unquoted, text...)
		if closed && len(after) > 0 && after[0] == '"' {
			s.unquoted, rest = append(s.unquoted, '"'), after[1:]
			continue
		}
		if rest = after; closed {
			break
		}
		if s.lines.Number() == opened {
			for k := range earlier { // the next line overwrites this one
				earlier[k] = bytes.Clone(earlier[k])
			}
		}
		if mayContinue && len(s.unquoted) <= input.MaxLine {
			if rest, closed = s.lines.Next(); closed {
				s.unquoted = append(s.unquoted, '\n')
				continue
			}
		}
		if s.lines.Err() != nil {
			return nil, nil, s.lines.Err()
		}
		return nil, nil, s.lines.ErrorAt(opened, len(earlier)+1, "the quote that opens this field is never closed")
	}
	end := s.fieldEnd(rest)
	switch {
	case len(trim(rest[:end])) == 0:
		return s.unquoted[start:], rest[end:], nil
	case s.lines.Number() == opened && s.fieldEnd(line) == len(line)-len(rest)+end:
		return trim(line[:s.fieldEnd(line)]), rest[end:], nil // the quotes are part of the text, as in: "Big" Joe
	}
	return nil, nil, s.lines.ErrorAt(opened, len(earlier)+1, "text follows the quote that closes this field; write a quote inside quotes twice")
}

// all reads the rest of a sample into memory. A fault ends it quietly: the
// sample may stop inside a quoted field, and the real reading reports the rest.
func (s *splitter) all() (records []record) {
	for {
		r, _ := s.next()
		if r == nil {
			return records
		}
		fields := make([][]byte, len(r.fields))
		for k := range fields {
			fields[k] = bytes.Clone(r.fields[k])
		}
		records = append(records, record{r.line, fields})
	}
}
