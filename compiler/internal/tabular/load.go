// Package tabular reads delimited text and graph files into tables.
//
// It looks at the first lines to settle the format, the delimiter, the header,
// the meaning of each column and the way numbers are written, and then streams
// the rest, on several threads as scan.go explains. The rule throughout: where the evidence points one way, follow it
// and log it; where a wrong guess would change the answer, stop and name the
// flag that settles it. docs/data.md states each rule for users.
package tabular

import (
	"context"
	"fmt"
	"io"
	"log/slog"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/parallel"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Options overrides detection. The fields are those of compiler.Format, which
// documents them.
type Options struct {
	Kind      string
	Encoding  string
	Delimiter string
	Decimal   string
	Header    *bool
	Comments  *string
	Skip      int
	Columns   map[string]string
	Keys      string
}

// Job is one file and the tables that it fills.
type Job struct {
	Name    string
	Reader  io.Reader
	Options Options
	// Tables is the table that the file is bound to, then those declared `from` it.
	Tables []*store.Table
	// Vertices says where the vertex weights go, should the file be a graph that has some.
	Vertices Vertices
	Defaults map[*tree.Column]float64
	Budget   *budget.Budget
	Log      *slog.Logger
	Team     parallel.Team
	// RowByRow turns scanning off. Tests hold the scanners against it.
	RowByRow bool
}

// record is one row of a file. Its fields are valid until the next is read.
type record struct {
	line   int
	fields [][]byte
}

// source is a file, after its header.
type source interface {
	// next returns the next row, or nil at the end of the file.
	next() (*record, error)
}

type loader struct {
	Job
	ctx    context.Context
	lines  *input.Lines
	wanted []*wanted
	warned map[string]bool
}

// Load fills the job's tables and seals them.
func Load(ctx context.Context, job Job) error {
	if err := checkKeyMode(job.Options.Keys); err != nil {
		return err
	}
	lines, err := input.Open(ctx, job.Name, job.Reader, job.Options.Encoding, job.Team)
	if err != nil {
		return err
	}
	defer lines.Close()
	l := &loader{Job: job, ctx: ctx, lines: lines, wanted: wantedColumns(job.Tables), warned: map[string]bool{}}
	return lines.PreferDamage(l.load())
}

func (l *loader) load() error {
	lines := l.lines
	for range l.Options.Skip {
		if _, ok := lines.Next(); !ok {
			break
		}
	}
	rows, layout, err := l.open()
	if lines.Err() != nil {
		return lines.Err() // it cut the sample short, so it explains any other fault
	}
	if err != nil {
		return err
	}
	if err := l.fill(rows, layout); err != nil {
		return err
	}
	if graph, isGraph := rows.(graphSource); isGraph {
		if err := graph.fillVertices(); err != nil {
			return err
		}
		graph.noteVertices()
	}
	if lines.Guessed() {
		l.warnf(0, "the text is not UTF-8, so it was read as Windows-1252; if accents look wrong, name its --encoding")
	}
	return nil
}

// The sample that detection sees.
const (
	sampleRows  = 1000
	sampleBytes = 4 << 20
)

func (l *loader) open() (source, *layout, error) {
	rows, size := 0, 0
	sample, whole := l.lines.Peek(func(line []byte) bool {
		if len(line) > 0 && line[0] != '#' && line[0] != '%' {
			rows++
		}
		size += len(line) + 32
		return rows >= sampleRows || size >= sampleBytes
	})
	if len(sample) == 0 {
		return nil, nil, l.lines.ErrorAt(0, 0, "the file is empty")
	}
	kind, err := l.detectKind(sample, whole)
	if err != nil {
		return nil, nil, err
	}
	if kind == kindTable {
		return l.openTable(sample)
	}
	return l.openGraph(kind)
}

// warnf logs a warning about a line, once for each format string.
func (l *loader) warnf(line int, format string, args ...any) {
	if !l.warned[format] {
		l.warned[format] = true
		l.Log.Warn((&input.Error{File: l.Name, Line: line, Message: fmt.Sprintf(format, args...)}).Error())
	}
}
