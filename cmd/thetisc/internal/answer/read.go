package answer

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// located is an entry and where it stands, for messages.
type located struct {
	entry
	place string
}

// Read reads an answer in either form, guarded or raw, as a value for each column.
func Read(ctx context.Context, in compiler.Input, p *lp.Problem, options compiler.Options) ([]float64, error) {
	text, err := compiler.ReadText(ctx, in, options)
	if err != nil {
		return nil, err
	}
	if text = bytes.TrimRight(text, " \t\n"); len(text) == 0 {
		return nil, fmt.Errorf("%s: the file is empty", in.Name)
	}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		all, err := parseJSON(in.Name, text)
		if err != nil {
			return nil, err
		}
		return assign(p, all)
	}
	all, err := parseCSV(in.Name, text)
	if err != nil {
		return nil, err
	}
	if unguarded, ok := withoutGuards(all); ok {
		if x, err := assign(p, unguarded); err == nil {
			return x, nil
		}
	}
	return assign(p, all)
}

func parseJSON(name string, text []byte) (all []located, err error) {
	var answer document
	if err := json.Unmarshal(text, &answer); err != nil {
		return nil, fmt.Errorf("%s: this is not an answer in JSON: %w", name, err)
	}
	if answer.Version != 1 || answer.Variables == nil {
		return nil, fmt.Errorf(`%s: an answer in JSON has "version": 1 and a list of "variables"`, name)
	}
	for i, e := range answer.Variables {
		all = append(all, located{e, fmt.Sprintf("%s: variable %d", name, i+1)})
	}
	return all, nil
}

// parseCSV also takes what a spreadsheet makes of an answer: another delimiter, and decimal commas with it.
func parseCSV(name string, text []byte) (all []located, err error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.FieldsPerRecord = -1
	if at := bytes.IndexAny(text, ",;\t|"); at >= 0 {
		reader.Comma = rune(text[at])
	}
	for width := 0; ; {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		line, _ := reader.FieldPos(0)
		place := name + ":" + strconv.Itoa(line)
		for len(row) > 0 && strings.TrimSpace(row[len(row)-1]) == "" {
			row = row[:len(row)-1]
		}
		switch last := len(row) - 1; {
		case last < 0:
		case width == 0 && (last < 1 || !strings.EqualFold(strings.TrimSpace(row[0]), "variable") || !strings.EqualFold(strings.TrimSpace(row[last]), "value")):
			return nil, fmt.Errorf("%s: an answer's header starts with variable and ends with value", place)
		case width == 0:
			width = len(row)
		case len(row) != width:
			return nil, fmt.Errorf("%s: this row has %d fields, but the header has %d", place, len(row), width)
		default:
			value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(row[last]), ",", ".", 1), 64)
			if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, fmt.Errorf("%s:%d: %q is not a number", place, width, row[last])
			}
			all = append(all, located{entry{row[0], row[1:last], value}, place})
		}
	}
}

// withoutGuards undoes the guards, unless some cell shows that the file is raw.
func withoutGuards(all []located) (unguarded []located, ok bool) {
	ok = true
	strip := func(text string) string {
		if !needsGuard(text) {
			return text
		}
		ok = ok && text[0] == '\''
		return text[1:]
	}
	for _, l := range all {
		l.Name, l.Keys = strip(l.Name), slices.Clone(l.Keys)
		for k, key := range l.Keys {
			l.Keys[k] = strip(key)
		}
		unguarded = append(unguarded, l)
	}
	return unguarded, ok
}

// identity is the same for a variable with and without the empty cells after its keys.
func identity(name string, keys []string) string {
	return strings.TrimRight(name+"\x00"+strings.Join(keys, "\x00"), "\x00")
}

func assign(p *lp.Problem, all []located) ([]float64, error) {
	pending := make(map[string]*located, len(all))
	for i := range all {
		l := &all[i]
		if earlier := pending[identity(l.Name, l.Keys)]; earlier != nil && earlier.Value != l.Value {
			return nil, fmt.Errorf("%s: %s has another value at %s", l.place, lp.Label(l.Name, l.Keys), earlier.place)
		}
		pending[identity(l.Name, l.Keys)] = l
	}
	x := make([]float64, p.NumColumns())
	for _, family := range shown(p) {
		for j := family.First; j < family.First+family.Count && len(pending) > 0; j++ {
			if id := identity(family.Member(j)); pending[id] != nil {
				x[j] = pending[id].Value
				delete(pending, id)
			}
		}
	}
	for _, l := range all {
		if pending[identity(l.Name, l.Keys)] != nil {
			return nil, fmt.Errorf("%s: the problem has no variable %s", l.place, lp.Label(l.Name, l.Keys))
		}
	}
	fillHelpers(p, x)
	return x, nil
}

// fillHelpers gives each column that stands for an abs its value. Such a column t
// is the first entry of its rows t − e ≥ 0 and t + e ≥ 0.
func fillHelpers(p *lp.Problem, x []float64) {
	first := slices.IndexFunc(p.Names.Columns, func(f lp.Family) bool { return f.Helper })
	if first < 0 {
		return
	}
	firstHelper := int32(p.Names.Columns[first].First)
	copy(x[firstHelper:], p.Lower[firstHelper:])
	for i := range p.Kind {
		if from, to := p.Rows.Span(i); from < to && p.Rows.Index[from] >= firstHelper && p.Rows.At(from) == 1 {
			t := p.Rows.Index[from]
			x[t] = min(x[t]+max(p.RowLower[i]-p.Rows.Dot(i, x), 0), p.Upper[t])
		}
	}
}
