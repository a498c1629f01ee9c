package tabular

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/spelling"
	"github.com/thetis-lp/thetis/compiler/internal/store"
)

// layout is what detection found out about a file.
type layout struct {
	kind    string
	header  [][]byte // nil without one
	numbers *numberReader
	// numbered is nil unless the first row of data may be a header of column numbers.
	numbered *store.NumberedRow
}

// delimited is the data rows of a delimited file.
type delimited struct {
	*loader
	rows      splitter
	header    [][]byte
	from      int // the first line that may hold data
	width     int
	steady    bool // every row must have the full width
	allDigits bool // the sample has only numbers, so the header cannot be data
	sizeLine  *sizeLine
	// numbersFrom is the first line of a file that has no header and only numbers, and else 0.
	numbersFrom int
}

func (l *loader) openTable(sample [][]byte) (source, *layout, error) {
	delimiter, err := l.delimiter(sample)
	if err != nil {
		return nil, nil, err
	}
	records := l.preview(delimiter)
	header, data, err := l.splitHeader(records, delimiter)
	if err != nil {
		return nil, nil, err
	}
	d := &delimited{rows: splitter{lines: l.lines, delimiter: delimiter, markers: l.markers()}, loader: l}
	d.rows.isData = d.markedLineIsData
	if header == nil && len(data) == 0 {
		return nil, nil, d.explainNoRows()
	}
	if header != nil {
		if len(data) > 1 && len(data[0].fields) == len(header.fields)+1 && countsRows(data, 0) || l.hasRowNames(*header, data, delimiter) {
			header.fields = append([][]byte{nil}, header.fields...) // R's write.table gives the row names no heading
		}
		d.header, d.width, d.from = header.fields, len(header.fields), header.line+1
		d.allDigits = len(data) > 0 && slices.ContainsFunc(data[0].fields, isNumeric)
	} else {
		if len(data) < len(records) {
			d.from = data[0].line
		}
		for _, r := range data {
			d.width = max(d.width, len(data[0].fields), min(len(r.fields), len(l.wanted)))
		}
		if allNumbers(data) {
			d.numbersFrom = data[0].line
		}
		d.steady = d.width > len(l.wanted)
		d.sizeLine = l.suspectSizeLine(data[0])
	}
	if err := (&placer{loader: l, header: header, data: data, width: d.width, spaced: delimiter == anySpace}).place(); err != nil {
		return nil, nil, err
	}
	numbers, err := l.newNumberReader(delimiter, data)
	found := &layout{kind: kindTable, header: d.header, numbers: numbers}
	if header == nil {
		found.numbered = l.numberedRow(data, delimiter)
	}
	return d, found, err
}

// explainNoRows reports the fault that left the sample empty.
func (d *delimited) explainNoRows() error {
	d.rows.isData = nil
	if _, err := d.rows.next(); err != nil {
		return err
	}
	return d.lines.ErrorAt(0, 0, "the file is empty but for blank lines and comments (see --comments)")
}

// markedLineIsData decides a line that starts with # or %. A key may start so
// too, which only matters when the line would fit the table.
func (d *delimited) markedLineIsData(r *record, line []byte) bool {
	if d.Options.Comments != nil || r.line < d.from || len(r.fields) > d.width || len(r.fields) < d.requiredCount() {
		return false
	}
	if r.line < d.numbersFrom && isWord(r.fields[0][1:]) && !slices.ContainsFunc(r.fields, isNumeric) {
		return false // names, as numpy writes them above an array
	}
	prose := len(line) == 1 || isBlank(line[1]) || line[1] == line[0]
	if prose && (d.rows.delimiter == anySpace || d.width == 1 || d.from == 0) {
		return false
	}
	if prose || d.rows.delimiter == anySpace || d.width == 1 || isNumeric(r.fields[0][1:]) && d.allDigits && d.rows.delimiter == '\t' {
		d.warnf(r.line, "lines such as %s are skipped as comments; if they are data, pass --comments none", input.Quote(line))
		return false
	}
	d.warnf(r.line, "lines such as %s are read as data; if they are comments, pass --comments '%c'", input.Quote(line), line[0])
	return true
}

func (d *delimited) next() (*record, error) {
	for {
		r, err := d.rows.next()
		switch {
		case r == nil && err == nil:
			return nil, d.sizeLine.verdict(d.loader)
		case err != nil:
			return nil, err
		case r.line < d.from || d.repeatsHeader(r):
			continue
		case !d.hasWidth(r.fields):
			return nil, d.lines.ErrorAt(r.line, min(len(r.fields), d.width)+1,
				"this row has %d fields, but the first has %d; a field that holds the delimiter needs quotes (see also --delimiter and --format)", len(r.fields), d.width)
		}
		d.countRowLines(1)
		return r, nil
	}
}

func (d *delimited) hasWidth(fields [][]byte) bool {
	return len(fields) == d.width || len(fields) < d.width && !d.steady
}

func (d *delimited) equalsHeader(fields [][]byte) bool {
	return slices.EqualFunc(fields, d.header, bytes.Equal)
}

func (d *delimited) syntax() syntax {
	return syntax{delimiter: d.rows.delimiter, markers: d.rows.markers, quoting: true, width: d.width, row: func(fields [][]byte) ([][]byte, bool) {
		if !d.hasWidth(fields) || d.equalsHeader(fields) {
			return nil, false
		}
		return fields, false
	}}
}

func (d *delimited) expectsRow() bool { return d.lines.Number()+1 >= d.from }

func (d *delimited) countRowLines(lines int) {
	if d.sizeLine != nil {
		d.sizeLine.rows += lines
	}
}

// repeatsHeader reports a second copy of the header, left by joining files.
func (d *delimited) repeatsHeader(r *record) bool {
	if !d.equalsHeader(r.fields) {
		return false
	}
	if d.allDigits && numbersColumns(d.header) {
		return false // 0,1 is a likely row as well
	}
	if d.allDigits || len(d.header[0]) > 1 {
		d.warnf(r.line, "this line repeats the header, and is skipped")
		return true
	}
	d.warnf(r.line, "this line equals the header, and is read as data")
	return false
}

// sizeLine watches a first row of an edge list that may be "vertices edges".
type sizeLine struct {
	line, vertices, edges, rows int
}

func (l *loader) suspectSizeLine(first record) *sizeLine {
	if l.Options.Header != nil || len(first.fields) != 2 || !l.isOneSetGraph() {
		return nil
	}
	vertices, _ := strconv.Atoi(spelling.Read(first.fields[0]).Plain)
	edges, _ := strconv.Atoi(spelling.Read(first.fields[1]).Plain)
	if vertices < 2 || edges < 2 {
		return nil
	}
	return &sizeLine{line: first.line, vertices: vertices, edges: edges}
}

func (s *sizeLine) verdict(l *loader) error {
	if s == nil || s.rows-1 != s.edges {
		return nil
	}
	for _, ids := range l.Tables[0].Keys {
		for _, id := range ids[1:] {
			vertex, whole := parseDigits([]byte(spelling.Read(l.Tables[0].Sets[0].Texts.At(id)).Plain), 0)
			if !whole || vertex > float64(s.vertices) {
				return nil
			}
		}
	}
	return l.lines.ErrorAt(s.line, 0, "cannot tell whether this line is an edge or gives the size (%d vertices, %d edges): pass --no-header or --skip %d", s.vertices, s.edges, s.line)
}
