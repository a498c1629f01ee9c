package tabular

import (
	"bytes"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Scanning turns blocks of lines into columns on several threads, ahead of their turn. A scanner judges each line by
// itself, and takes only those that would give their rows without a warning or an error. It changes nothing that is
// shared. Every other line is a gap, which the source reads in its turn, so all messages come from one place and
// in the order of the file. Should the source read on into scanned lines, as inside quotes, their rows are passed over.

// scannable is a source whose usual lines can be understood without those before them.
type scannable interface {
	source
	syntax() syntax
	// expectsRow reports whether the next line, should it look like a row, gives the next row.
	expectsRow() bool
	// countRowLines notes lines that gave rows, as next does for those that it reads.
	countRowLines(lines int)
}

// syntax is how a scanner reads the lines of a source.
type syntax struct {
	delimiter byte
	markers   string
	quoting   bool // a splitter may take the lines that a quickSplitter leaves
	width     int  // the most fields in a line
	// row returns the row that a line's fields give, or nil if the source must see the line.
	// Mirrored says that the row is followed by one with its first two fields swapped.
	row func(fields [][]byte) (row [][]byte, mirrored bool)
}

// scannedColumn is a field that scanners turn into ids or numbers.
type scannedColumn struct {
	decl  *tree.Column
	field int
	set   *store.Set // nil for numbers
	// The default, for a column that has one.
	number float64
	text   []byte
	// add enters a key that the set lacks.
	add func(key store.Key, line int) (int32, error)
}

// knowledge is what the rows so far have settled. Scanners work with a recent copy, and leave to the source what it lacks.
type knowledge struct {
	sets            []*store.Set // by column
	numbers         numberReader
	warnedOfDefault bool
}

// scanner holds the rows of one block.
type scanner struct {
	*scanning
	quick    *quickSplitter
	splitter splitter
	unquoted []byte // the text of the block's quoted fields
	known    *knowledge

	lines  []int32 // by row, counted from the start of the block
	cells  []scannedCells
	sought int     // the rows before this one have had their keys sought
	found  []int32 // for seekKeys
	gaps   []gap   // the last is the end of the block
	merged cursor

	// A cell whose key was not found holds, in place of an id, the complement of a position in unknown.
	unknown      []unknownKey
	unknownTexts []byte
}

// scannedCells is one column of a block.
type scannedCells struct {
	ids     []int32
	numbers []float64
	// keys has the keys that are still to be sought, but once for rows that follow each other with the same one.
	// Until then, those rows' ids are positions in it.
	keys []store.Key
}

// unknownKey is a key that the scanner did not find. There may be one for most cells, so it has no pointer for the collector to follow.
type unknownKey struct {
	tag, from, to uint32 // its text is unknownTexts[from:to]
	column        int32
	id            int32 // −1 until the key has been merged
}

func (s *scanner) keyOf(u *unknownKey) store.Key {
	return store.Key{Text: s.unknownTexts[u.from:u.to], Tag: u.tag}
}

// gap is a line that is left to the source.
type gap struct{ line, offset, rowsBefore int }

func (s *scanning) newScanner() input.Scanner {
	lines := splitter{lines: &input.Lines{}, delimiter: s.syntax.delimiter, markers: s.syntax.markers}
	// One more field allows for a delimiter at the end of each line.
	quick := newQuickSplitter(&lines, min(s.syntax.width+1, maxFields))
	return &scanner{scanning: s, splitter: lines, quick: quick, cells: make([]scannedCells, len(s.columns))}
}

// Scan is as [input.Scanner] says.
func (s *scanner) Scan(text []byte) {
	s.reset(bytes.Count(text, []byte("\n")))
	line := 0
	for at := 0; at < len(text); line++ {
		fields, next := s.quick.split(text, at)
		if len(fields) == 0 {
			fields, next = s.split(text, at)
		}
		isAdded := s.addLine(fields, line)
		if !isAdded {
			s.gaps = append(s.gaps, gap{line, at, len(s.lines)})
		}
		at = next
	}
	s.seekKeys()
	s.gaps = append(s.gaps, gap{line, len(text), len(s.lines)})
}

func (s *scanner) reset(lines int) {
	s.known, s.sought, s.merged = s.knowledge.Load(), 0, cursor{}
	s.lines, s.gaps, s.unquoted = slices.Grow(s.lines[:0], lines), s.gaps[:0], s.unquoted[:0]
	s.unknown, s.unknownTexts = s.unknown[:0], s.unknownTexts[:0]
	s.makeRoom()
}

// makeRoom gives every column a cell for each row that lines has room for.
func (s *scanner) makeRoom() {
	for c, column := range s.columns {
		cells := &s.cells[c]
		if column.set != nil {
			cells.ids = extended(cells.ids, cap(s.lines))
		} else {
			cells.numbers = extended(cells.numbers, cap(s.lines))
		}
	}
}

func extended[Cell any](cells []Cell, length int) []Cell {
	return append(cells, make([]Cell, max(length-len(cells), 0))...)
}

// split is [quickSplitter.split] for the lines that it leaves.
func (s *scanner) split(text []byte, at int) (fields [][]byte, next int) {
	next = at + bytes.IndexByte(text[at:], '\n') + 1
	line := text[at : next-1]
	first := trim(line)
	if !s.syntax.quoting || len(first) == 0 || first[0] == '`' || s.splitter.isMarker(first[0]) {
		return nil, next
	}
	s.unquoted = slices.Grow(s.unquoted, len(text)-at) // so it is not moved again
	s.splitter.unquoted = s.unquoted[len(s.unquoted):]
	if err := s.splitter.split(line, false); err != nil {
		return nil, next
	}
	s.unquoted = s.unquoted[:len(s.unquoted)+len(s.splitter.unquoted)]
	return s.splitter.record.fields, next
}

// addLine adds all the rows of a line, or reports that it has added none.
func (s *scanner) addLine(fields [][]byte, line int) bool {
	if len(fields) == 0 {
		return false
	}
	row, mirrored := s.syntax.row(fields)
	if row == nil {
		return false
	}
	isAdded := s.addRow(row, line)
	if isAdded && mirrored {
		row[0], row[1] = row[1], row[0]
		s.addRow(row, line) // both ends are vertices, so it fits as the first did
	}
	return isAdded
}

func (s *scanner) addRow(fields [][]byte, line int) bool {
	row := len(s.lines)
	if row == cap(s.lines) {
		s.lines = slices.Grow(s.lines, row)
		s.makeRoom()
	}
	if row-s.sought == store.LookAhead {
		s.seekKeys()
	}
	for c := range s.columns {
		column, cells := &s.columns[c], &s.cells[c]
		var cell []byte
		if uint(column.field) < uint(len(fields)) {
			cell = fields[column.field]
		}
		switch {
		case len(cell) == 0 && !s.mayBeEmpty(column):
			return false
		case column.set != nil:
			if len(cell) == 0 {
				cell = column.text
			}
			key := s.known.sets[c].Key(cell)
			if len(cells.keys) == 0 || !key.Equal(cells.keys[len(cells.keys)-1]) {
				cells.keys = append(cells.keys, key)
			}
			cells.ids[row] = int32(len(cells.keys) - 1)
		case len(cell) == 0:
			cells.numbers[row] = column.number
		default:
			number, ok := parseDigits(cell, s.known.numbers.decimal)
			if !ok {
				number, ok = s.known.numbers.parseSettled(trim(cell))
			}
			if !ok {
				return false
			}
			cells.numbers[row] = number
		}
	}
	s.lines = append(s.lines, int32(line))
	return true
}

// mayBeEmpty reports whether an empty cell in a column would pass without a word.
func (s *scanner) mayBeEmpty(column *scannedColumn) bool {
	if column.decl.Type == tree.Number {
		return column.decl.Default != nil && (column.field < 0 || s.known.warnedOfDefault)
	}
	return column.decl.Type == tree.Text
}

// seekKeys finds the ids of the latest rows' keys.
func (s *scanner) seekKeys() {
	from, to := s.sought, len(s.lines)
	s.sought = to
	for c, set := range s.known.sets {
		cells := &s.cells[c]
		if len(cells.keys) == 0 {
			continue
		}
		s.found = extended(s.found[:0], len(cells.keys))
		set.FindAll(cells.keys, s.found)
		for at, id := range s.found {
			if id < 0 {
				s.found[at] = ^s.addUnknown(cells.keys[at], c)
			}
		}
		for row, at := range cells.ids[from:to] {
			cells.ids[from+row] = s.found[at]
		}
		cells.keys = cells.keys[:0]
	}
}

func (s *scanner) addUnknown(key store.Key, column int) (position int32) {
	if len(s.unknown) == cap(s.unknown) {
		s.unknown = slices.Grow(s.unknown, cap(s.lines)) // in a few steps, as each leaves garbage
	}
	from := len(s.unknownTexts)
	s.unknownTexts = append(s.unknownTexts, key.Text...)
	s.unknown = append(s.unknown, unknownKey{tag: key.Tag, from: uint32(from), to: uint32(len(s.unknownTexts)), column: int32(column), id: -1})
	return int32(len(s.unknown) - 1)
}
