package tabular

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

const defaultMarkers = "#%"

func (l *loader) markers() string {
	if l.Options.Comments != nil {
		return *l.Options.Comments
	}
	return defaultMarkers
}

// preview splits the sample, taking every line that starts with a marker as a comment.
func (l *loader) preview(delimiter byte) []record {
	return (&splitter{lines: l.lines.Preview(), delimiter: delimiter, markers: l.markers()}).all()
}

func parseDelimiter(name string) (byte, error) {
	named := map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "pipe": '|', "space": anySpace, "none": wholeLine}
	if delimiter, ok := named[strings.ToLower(name)]; ok {
		return delimiter, nil
	}
	if len(name) != 1 || name == `"` || name[0] >= 0x80 {
		return 0, fmt.Errorf("%q is not a delimiter: use one character, or comma, semicolon, tab, pipe, space or none", name)
	}
	return name[0], nil
}

// delimiter takes the delimiter from the options, a sep= line or the sample.
func (l *loader) delimiter(sample [][]byte) (byte, error) {
	name := l.Options.Delimiter
	if len(sample) > 0 {
		if first := bytes.Trim(sample[0], `"`); len(first) >= 5 && bytes.EqualFold(first[:4], []byte("sep=")) &&
			len(bytes.Trim(first[5:], string(first[4:5])+" ")) == 0 {
			l.lines.Next()
			if name == "" {
				name = string(first[4:5])
			}
		}
	}
	if name != "" {
		return parseDelimiter(name)
	}
	// Ties go to the earlier: commas and spaces also occur inside fields.
	best, bestScore := byte(wholeLine), 0.0
	for _, delimiter := range []byte{'\t', ';', '|', ',', anySpace} {
		occurs := func(line []byte) bool { return bytes.IndexByte(line, delimiter) >= 0 }
		if delimiter != anySpace && !slices.ContainsFunc(sample, occurs) {
			continue
		}
		if score := l.scoreDelimiter(delimiter); score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	if bestScore == 0 && l.requiredCount() > 1 {
		return ',', nil // so that the fault is reported as a missing column
	}
	return best, nil
}

// scoreDelimiter is the share of rows that the delimiter cuts into enough
// fields, adjusted by the other evidence.
func (l *loader) scoreDelimiter(delimiter byte) float64 {
	records := l.preview(delimiter)
	if len(records) == 0 {
		// All is comment, or a quote is open. A header alone may tell.
		records = (&splitter{lines: l.lines.Preview(), delimiter: delimiter}).all()
	}
	needed := l.requiredCount()
	widths := map[int]int{}
	var enough, usual, numeric, glued, named float64
	for i, r := range records {
		if len(r.fields) >= max(needed, 2) || needed == 1 && delimiter != anySpace && l.cutsOnly(delimiter, r) {
			enough++
			widths[len(r.fields)]++
			usual = max(usual, float64(widths[len(r.fields)]))
		}
		if len(r.fields) > 1 && isNumeric(r.fields[len(r.fields)-1]) {
			numeric++
		}
		if words := bytes.Fields(r.fields[0]); len(words) > 1 && !slices.ContainsFunc(words, isWord) {
			glued++ // "1 2 0,5" cut at its comma
		} else if first := r.fields[0]; len(r.fields) > 1 && len(first) > 0 && strings.IndexByte(",;|", first[len(first)-1]) >= 0 {
			glued++ // "a, b" cut at its space
		}
		if i < maxTitleRows && len(r.fields) > 1 && l.namesAllRequired(r.fields) {
			named = 1
		}
	}
	if enough == 0 {
		return 0
	}
	count := float64(len(records))
	spacesInKeys := delimiter == anySpace && (2*numeric < count || len(l.wanted) == 1 && !allNumbers(records))
	if needed == 1 && named == 0 && (2*enough < count || spacesInKeys) {
		return 0 // a list of single keys, such as "New York"
	}
	score := named + enough/count
	if delimiter == anySpace {
		// Titles and names have spaces too, so the width must be steady, and clearly better.
		score = named + 0.6*(enough+usual)/2/count
	}
	if 2*glued > count && delimiter != ';' && delimiter != '|' {
		score /= 4
	}
	return score
}

// cutsOnly reports whether a row of one field ended in the delimiter.
func (l *loader) cutsOnly(delimiter byte, r record) bool {
	line := bytes.TrimRight(l.lines.Peeked(r.line), " ")
	return len(line) > 0 && line[len(line)-1] == delimiter
}

func isWord(field []byte) bool { return !isNumeric(field) }

// allNumbers reports whether every field below the first row is a number.
func allNumbers(records []record) bool {
	return !slices.ContainsFunc(records[1:], func(r record) bool { return slices.ContainsFunc(r.fields, isWord) }) &&
		(len(records) > 1 || !slices.ContainsFunc(records[0].fields, isWord))
}
