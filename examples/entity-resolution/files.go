package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/examples/internal/textfile"
)

// A row is a line of a file of records or of true pairs.
type row struct {
	place string // file:line
	cells []string
}

// readRows returns a delimited file's rows, without the empty ones.
func readRows(ctx context.Context, path string) ([]row, error) {
	text, err := textfile.Read(ctx, path)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = delimiter(text), -1
	reader.TrimLeadingSpace = reader.Comma != '\t'
	var rows []row
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if line, _ := reader.FieldPos(0); len(cells) > 0 {
			rows = append(rows, row{fmt.Sprintf("%s:%d", path, line), cells})
		}
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s is empty", path)
	}
	return rows, nil
}

// delimiter returns the commonest one in the first line.
func delimiter(text string) rune {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return slices.MaxFunc([]rune{',', '|', ';', '\t'}, func(a, b rune) int {
		return strings.Count(line, string(a)) - strings.Count(line, string(b))
	})
}

// A list is a file of records: a header, then an id and some fields on each row.
type list struct {
	path   string
	fields []string
	rows   []row
	byID   map[string]int
}

func readList(ctx context.Context, path string) (*list, error) {
	rows, err := readRows(ctx, path)
	if err != nil {
		return nil, err
	}
	header := rows[0]
	if len(header.cells) < 2 {
		return nil, fmt.Errorf("%s: the first row must name the id and at least one field, with no title above it", header.place)
	}
	l := &list{path: path, fields: header.cells[1:], rows: rows[1:], byID: map[string]int{}}
	for i, r := range l.rows {
		id := r.cells[0]
		switch first, taken := l.byID[id]; {
		case len(r.cells) > len(header.cells):
			return nil, fmt.Errorf("%s: %d fields, but the header has %d", r.place, len(r.cells), len(header.cells))
		case id == "":
			return nil, fmt.Errorf("%s: the id, in the first column, is empty", r.place)
		case taken:
			return nil, fmt.Errorf("%s: the id %q, in the first column, is also at %s", r.place, id, l.rows[first].place)
		}
		l.byID[id] = i
	}
	return l, nil
}

// column returns the position in a row of the field with this name, or 0.
func (l *list) column(field string) int {
	return 1 + slices.IndexFunc(l.fields, func(f string) bool { return strings.EqualFold(f, field) })
}

// readPairs returns the true pairs, as positions in the two lists, which may be one.
func readPairs(ctx context.Context, path string, lists [2]*list) ([]pair, error) {
	rows, err := readRows(ctx, path)
	if err != nil {
		return nil, err
	}
	var pairs []pair
	for i, r := range rows {
		if len(r.cells) != 2 {
			return nil, fmt.Errorf("%s: each row must be a true pair, which is two ids, but this has %d", r.place, len(r.cells))
		}
		a, knownA := lists[0].byID[r.cells[0]]
		b, knownB := lists[1].byID[r.cells[1]]
		switch {
		case i == 0 && !knownA && !knownB: // a header
		case !knownA:
			return nil, fmt.Errorf("%s: the first id, %q, is not in %s", r.place, r.cells[0], lists[0].path)
		case !knownB:
			return nil, fmt.Errorf("%s: the second id, %q, is not in %s", r.place, r.cells[1], lists[1].path)
		default:
			pairs = append(pairs, pair{a, b})
		}
	}
	return pairs, nil
}
