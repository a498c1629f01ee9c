package tabular

import (
	"bytes"
	"fmt"
	"math"
	"sort"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/tree"
)

// filler appends a file's rows to one table.
type filler struct {
	*loader
	layout *layout
	table  *store.Table
	keys   []int // the field of each key
	values []valueColumn
	// runs maps rows back to lines for a conflict's message: a run starts
	// wherever a row is not on the line after the one before.
	runs []run
	read int
	// respelled has, for a closed set, the other readings of its members.
	respelled map[*store.Set]map[string]bool
}

type valueColumn struct {
	decl     *tree.Column
	field    int
	cells    *[]float64
	fallback float64
}

type run struct{ row, line int }

// newFiller returns nil for an optional table whose columns the file lacks.
func (l *loader) newFiller(table *store.Table, layout *layout) *filler {
	f := &filler{loader: l, layout: layout, table: table, respelled: map[*store.Set]map[string]bool{}}
	for _, column := range table.Decl.Columns {
		field := findWanted(l.wanted, column.Name.Text).field
		switch {
		case field < 0 && column.Default == nil:
			return nil
		case column.Type == tree.Key:
			f.keys = append(f.keys, field)
		default:
			f.values = append(f.values, valueColumn{column, field, table.Values[column], l.Defaults[column]})
		}
	}
	table.Origin = store.Origin{File: l.Name, Keys: store.KeyMode(l.Options.Keys), Numbered: layout.numbered}
	return f
}

func (f *filler) add(r *record) error {
	t := f.table
	f.reserve(1)
	for k, field := range f.keys {
		if field >= len(r.fields) || len(r.fields[field]) == 0 {
			return f.lines.ErrorAt(r.line, field+1, "the column %q is missing or empty in this row", t.Decl.Keys[k].Name.Text)
		}
		key := t.Sets[k].Key(r.fields[field])
		id := t.Sets[k].FindKey(key)
		if id < 0 {
			var err error
			if id, err = f.newKey(k, key, r.line); err != nil {
				return err
			}
		}
		t.Keys[k] = append(t.Keys[k], id)
	}
	for _, column := range f.values {
		value, err := f.value(column, r)
		if err != nil {
			return f.inColumn(column, r.line, err)
		}
		*column.cells = append(*column.cells, value)
	}
	f.settle([]int32{0}, r.line)
	return nil
}

// inColumn gives an error the place of a value. It leaves nil as it is.
func (f *filler) inColumn(column valueColumn, line int, err error) error {
	if err == nil {
		return nil
	}
	return f.lines.ErrorAt(line, column.field+1, "column %q: %v", column.decl.Name.Text, err)
}

// settle looks over the rows that were just appended, whose lines are counted from firstLine. It notes the lines, and
// drops each row that repeats the one before, which is usual in a `from` table and not worth storing until Seal.
func (f *filler) settle(lines []int32, firstLine int) {
	t := f.table
	from := t.Len() - len(lines)
	kept := from
	for i, line := range lines {
		if kept > 0 && f.areEqual(kept-1, from+i) {
			continue
		}
		if kept != from+i {
			f.move(from+i, kept)
		}
		if f.values != nil {
			f.noteLine(kept, firstLine+int(line))
		}
		kept++
	}
	for k := range t.Keys {
		t.Keys[k] = t.Keys[k][:kept]
	}
	for _, column := range f.values {
		*column.cells = (*column.cells)[:kept]
	}
	f.read += len(lines)
}

func (f *filler) areEqual(a, b int) bool {
	keys := f.table.Keys
	for k := len(keys) - 1; k >= 0; k-- { // the last key changes most often
		if keys[k][a] != keys[k][b] {
			return false
		}
	}
	for v := range f.values {
		if cells := *f.values[v].cells; cells[a] != cells[b] {
			return false
		}
	}
	return true
}

func (f *filler) move(from, to int) {
	for _, column := range f.table.Keys {
		column[to] = column[from]
	}
	for _, column := range f.values {
		(*column.cells)[to] = (*column.cells)[from]
	}
}

func (f *filler) noteLine(row, line int) {
	last := len(f.runs) - 1
	if last < 0 || f.runs[last].line+row-f.runs[last].row != line {
		f.runs = append(f.runs, run{row, line})
	}
}

func (l *loader) addKey(decl *tree.Set, set *store.Set, key store.Key) (int32, error) {
	if set.Closed {
		hint := ""
		if closest := diag.Closest(string(key.Text), decl.Members); closest != "" {
			hint = "; did you mean " + input.Quote(closest) + "?"
		}
		if decl.Source != nil {
			hint = ", which has only the keys in the table " + decl.Source.Name.Text
		}
		return 0, fmt.Errorf("%s is not a member of the set %s%s", input.Quote(key.Text), decl.Name.Text, hint)
	}
	return l.intern(set, key)
}

// intern adds a key that the set lacks, within the limits.
func (l *loader) intern(set *store.Set, key store.Key) (int32, error) {
	if len(set.Texts.Bytes)+len(key.Text) > math.MaxInt32 || set.Len() >= budget.MaxCount {
		return 0, fmt.Errorf("the set has passed the limit of %s keys or 2 GiB of text", budget.Count(budget.MaxCount))
	}
	if err := l.Budget.Take(float64(budget.PerKey + 2*len(key.Text))); err != nil {
		return 0, fmt.Errorf("the file is too large: by this line %w", err)
	}
	return set.AddKey(key), nil
}

const emptyCell = "the column %q is empty here, so its default is used, as in every such row"

func (f *filler) value(column valueColumn, r *record) (float64, error) {
	var cell []byte
	if column.field >= 0 && column.field < len(r.fields) {
		cell = r.fields[column.field]
	}
	switch {
	case len(cell) == 0 && column.decl.Default != nil:
		if column.field >= 0 && column.decl.Type == tree.Number {
			f.warnf(r.line, emptyCell, column.decl.Name.Text)
		}
		return column.fallback, nil
	case column.decl.Type == tree.Text:
		key := f.table.Words.Key(cell)
		id := f.table.Words.FindKey(key)
		if id >= 0 {
			return float64(id), nil
		}
		id, err := f.intern(f.table.Words, key)
		return float64(id), err
	case len(cell) == 0:
		return 0, fmt.Errorf("the value is missing, and the table %s gives it no default", f.table.Decl.Name.Text)
	}
	return f.layout.numbers.parse(trim(cell))
}

func (f *filler) lineOf(row int) int {
	found := f.runs[sort.Search(len(f.runs), func(i int) bool { return f.runs[i].row > row })-1]
	return found.line + row - found.row
}

// finish seals the table and logs what was read.
func (f *filler) finish() error {
	t := f.table
	if last := t.Len() - 1; last > 0 && len(t.Keys) == 1 && f.values != nil && mentions(t.Sets[0].Texts.At(t.Keys[0][last]), " total totals sum ") {
		f.warnf(f.lineOf(last), "this last row is read as data; if it is a total, delete it")
	}
	if c := t.Seal(func() bool { return f.ctx.Err() != nil }); c != nil {
		shown, advice := t.Show(c), ""
		if f.layout.numbered != nil && c.First == 0 {
			advice = "; if line 1 is the column numbers that pandas writes as a header, pass --header"
		}
		return f.lines.ErrorAt(f.lineOf(c.Second), findWanted(f.wanted, c.Column.Name.Text).field+1, "%s has two values for %q: %s on line %d and %s on line %d%s",
			lp.Label(t.Decl.Name.Text, store.KeyTexts(t.Sets, c.Keys)), c.Column.Name.Text, shown[0], f.lineOf(c.First), shown[1], f.lineOf(c.Second), advice)
	}
	if f.ctx.Err() != nil {
		return f.ctx.Err()
	}
	f.Log.Info("read", "table", t.Decl.Name.Text, "file", f.Name, "format", f.layout.kind, "rows", t.Len(), "duplicates_merged", f.read-t.Len(), "columns", f.describeColumns())
	if t.Len() == 0 {
		f.warnf(0, "the file has no rows, so the table %s is empty", t.Decl.Name.Text)
	}
	return nil
}

// describeColumns says where each column came from, and what was left out.
func (f *filler) describeColumns() string {
	var parts []string
	for _, column := range f.table.Decl.Columns {
		name := column.Name.Text
		switch field := findWanted(f.wanted, name).field; {
		case field < 0:
			name += " (default)"
		case f.layout.header == nil:
			name += " from column " + strconv.Itoa(field+1)
		case string(f.layout.header[field]) != name:
			name += " from " + lp.Label(string(f.layout.header[field]), nil)
		}
		parts = append(parts, name)
	}
	described := strings.Join(parts, ", ")
	var unused [][]byte
	for _, field := range (&placer{loader: f.loader, width: len(f.layout.header)}).free() {
		unused = append(unused, f.layout.header[field])
	}
	if unused != nil && f.table == f.Tables[0] {
		described += "; not used: " + lp.Label(string(bytes.Join(unused, []byte(", "))), nil)
	}
	return described
}
