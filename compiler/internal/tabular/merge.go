package tabular

import (
	"slices"
	"sync/atomic"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// scanning is what the scanners of a file share with the goroutine that merges their rows into the tables.
type scanning struct {
	syntax    syntax
	columns   []scannedColumn // in the order in which a row's cells are read
	knowledge atomic.Pointer[knowledge]
}

// cursor is how far a scanner's lists have been merged or passed over.
type cursor struct {
	row, gap int
	touched  int // of the unknown keys
	begun    bool
}

// merger takes the rows that scanners have read.
type merger struct {
	*filling
	scanning
	source scannable
	// These give, for each filler, the scanned column of each key and of each value.
	keyColumns, valueColumns [][]int
}

func newMerger(f *filling, source scannable) *merger {
	m := &merger{filling: f, source: source, scanning: scanning{syntax: source.syntax()}}
	for _, filler := range f.fillers {
		m.addColumnsOf(filler)
	}
	m.publish()
	f.lines.ScanWith(m.newScanner)
	return m
}

func (m *merger) addColumnsOf(f *filler) {
	var keys, values []int
	for k, field := range f.keys {
		add := func(key store.Key, line int) (int32, error) { return f.newKey(k, key, line) }
		keys = append(keys, m.columnFor(scannedColumn{decl: f.table.Decl.Keys[k], field: field, set: f.table.Sets[k], add: add}))
	}
	for _, value := range f.values {
		column := scannedColumn{decl: value.decl, field: value.field, number: value.fallback}
		if value.decl.Type == tree.Text {
			column.set = f.table.Words
			column.add = func(key store.Key, line int) (int32, error) {
				id, err := f.intern(f.table.Words, key)
				return id, f.inColumn(value, line, err)
			}
			if value.decl.Default != nil {
				column.text = []byte(value.decl.Default.Text)
			}
		}
		values = append(values, m.columnFor(column))
	}
	m.keyColumns, m.valueColumns = append(m.keyColumns, keys), append(m.valueColumns, values)
}

// columnFor adds a column, unless it is a key that another table of the file has too.
func (m *merger) columnFor(column scannedColumn) int {
	at := slices.IndexFunc(m.columns, func(other scannedColumn) bool {
		return column.decl.Type == tree.Key && other.set == column.set && other.field == column.field
	})
	if at >= 0 {
		return at
	}
	m.columns = append(m.columns, column)
	return len(m.columns) - 1
}

// publish tells the scanners what is known by now.
func (m *merger) publish() {
	known := &knowledge{sets: make([]*store.Set, len(m.columns)), numbers: *m.layout.numbers, warnedOfDefault: m.warned[emptyCell]}
	for c, column := range m.columns {
		if column.set != nil {
			known.sets[c] = column.set.Snapshot()
		}
	}
	m.knowledge.Store(known)
}

// mergeUpToGap takes scanned rows until the source must read the next line, or the file ends.
func (m *merger) mergeUpToGap() error {
	for m.source.expectsRow() {
		scanned, line := m.lines.Scanned()
		if scanned == nil {
			return nil
		}
		s := scanned.(*scanner)
		if !s.merged.begun {
			m.publish()
		}
		end := s.passTo(line)
		if end.line == line {
			return nil
		}
		if err := m.merge(s, end.rowsBefore, m.lines.Number()+1-line); err != nil {
			return err
		}
		m.source.countRowLines(end.line - line)
		m.lines.SkipTo(end.line, end.offset)
		if s.merged.gap == len(s.gaps)-1 {
			m.publish()
		}
	}
	return nil
}

// passTo passes over the rows before a line, and returns the next gap.
func (s *scanner) passTo(line int) gap {
	at := &s.merged
	at.begun = true
	for at.row < len(s.lines) && int(s.lines[at.row]) < line {
		at.row++
	}
	for s.gaps[at.gap].line < line {
		at.gap++
	}
	return s.gaps[at.gap]
}

// merge adds a scanner's rows up to end to the tables. The block starts at firstLine of the file.
func (m *merger) merge(s *scanner, end, firstLine int) error {
	for s.merged.row < end {
		from := s.merged.row
		to := min(end, from+m.rowsUntilCharge())
		if err := m.addKeys(s, to, firstLine); err != nil {
			return err
		}
		for i, f := range m.fillers {
			f.reserve(len(s.lines) - from)
			m.appendRows(i, s, from, to)
			f.settle(s.lines[from:to], firstLine)
		}
		s.merged.row = to
		if err := m.count(to-from, firstLine+int(s.lines[to-1])); err != nil {
			return err
		}
	}
	return nil
}

// addKeys gives ids to the unknown keys of the rows before end. It goes in the order of the file, as that is the order of a set.
func (m *merger) addKeys(s *scanner, end, firstLine int) error {
	for row := s.merged.row; row < end && len(s.unknown) > 0; row++ {
		for c := range s.cells {
			ids := s.cells[c].ids
			if ids == nil || ids[row] >= 0 {
				continue
			}
			position := int(^ids[row])
			if position >= s.merged.touched {
				m.touch(s, position)
			}
			unknown := &s.unknown[position]
			if err := m.addKey(s, unknown, firstLine+int(s.lines[row])); err != nil {
				return err
			}
			ids[row] = unknown.id
		}
	}
	return nil
}

func (m *merger) addKey(s *scanner, unknown *unknownKey, line int) (err error) {
	if unknown.id >= 0 {
		return nil
	}
	column, key := &m.columns[unknown.column], s.keyOf(unknown)
	unknown.id = column.set.FindKey(key)
	if unknown.id < 0 {
		unknown.id, err = column.add(key, line)
	}
	return err
}

// touch lets the cache misses of the unknown keys overlap, up to some way past a position.
func (m *merger) touch(s *scanner, position int) {
	end := min(position+store.LookAhead, len(s.unknown))
	for _, unknown := range s.unknown[s.merged.touched:end] {
		m.columns[unknown.column].set.Touch(store.Key{Tag: unknown.tag})
	}
	s.merged.touched = end
}

func (m *merger) appendRows(filler int, s *scanner, from, to int) {
	f := m.fillers[filler]
	for k, c := range m.keyColumns[filler] {
		f.table.Keys[k] = append(f.table.Keys[k], s.cells[c].ids[from:to]...)
	}
	for v, c := range m.valueColumns[filler] {
		cells := f.values[v].cells
		if m.columns[c].set == nil {
			*cells = append(*cells, s.cells[c].numbers[from:to]...)
			continue
		}
		for _, id := range s.cells[c].ids[from:to] {
			*cells = append(*cells, float64(id))
		}
	}
}
