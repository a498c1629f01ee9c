package answer

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// headerLine finds the header, and in it the delimiter next to the word variable.
var headerLine = regexp.MustCompile(`(?im)^(?:.*([,;\t|]) *"?variable"? *$|(?:.*[,;\t|])? *"?variable"? *([,;\t|]))`)

// parseCSV also takes what a spreadsheet makes of an answer: a title, another
// delimiter, decimal commas, moved columns, and notes after the value.
func parseCSV(name string, text []byte) (all []located, err error) {
	found := headerLine.FindSubmatchIndex(text)
	if found == nil {
		return nil, fmt.Errorf("%s: an answer has a header with the columns variable and value", name)
	}
	above := bytes.Count(text[:found[0]], []byte("\n"))
	reader := csv.NewReader(io.MultiReader(strings.NewReader(strings.Repeat("\n", above)), bytes.NewReader(text[found[0]:])))
	reader.Comma, reader.FieldsPerRecord = rune(text[max(found[2], found[4])]), -1
	header, err := reader.Read()
	column := func(wanted string) int {
		return slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), wanted) })
	}
	nameAt, valueAt := column("variable"), column("value")
	if err != nil || min(nameAt, valueAt) < 0 {
		return nil, fmt.Errorf("%s:%d: an answer has a header with the columns variable and value", name, above+1)
	}
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if strings.TrimSpace(strings.Join(row, "")) == "" {
			continue
		}
		line, _ := reader.FieldPos(0)
		l := located{place: name + ":" + strconv.Itoa(line)}
		if len(row) < max(nameAt, valueAt)+1 || strings.TrimSpace(strings.Join(row[min(len(header), len(row)):], "")) != "" {
			return nil, fmt.Errorf("%s: this row has %d fields, but the header has %d", l.place, len(row), len(header))
		}
		l.Name = row[nameAt]
		if l.Value, err = strconv.ParseFloat(strings.Replace(strings.TrimSpace(row[valueAt]), ",", ".", 1), 64); err != nil || math.IsNaN(l.Value) || math.IsInf(l.Value, 0) {
			return nil, fmt.Errorf("%s:%d: %q is not a number", l.place, valueAt+1, row[valueAt])
		}
		for k, cell := range row[:min(len(row), len(header))] {
			if k != nameAt && k != valueAt && header[k] != "" && (k < valueAt || valueAt < nameAt) {
				l.Keys = append(l.Keys, cell)
			}
		}
		all = append(all, l)
	}
}

func edited(all []located, edit func(string) string) (changed []located) {
	for _, l := range all {
		l.Name, l.Keys = edit(l.Name), slices.Clone(l.Keys)
		for k, key := range l.Keys {
			l.Keys[k] = edit(key)
		}
		changed = append(changed, l)
	}
	return changed
}

func trimmed(all []located) []located { return edited(all, strings.TrimSpace) }

// withoutGuards undoes the guards, unless some cell shows that the file is raw.
func withoutGuards(all []located) (unguarded []located, ok bool) {
	ok = true
	unguarded = edited(all, func(text string) string {
		if !needsGuard(text) {
			return text
		}
		ok = ok && text[0] == '\''
		return text[1:]
	})
	return unguarded, ok
}
