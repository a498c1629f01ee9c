package exchange

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// printer writes lines. Its bufio.Writer keeps the first error for Flush.
type printer struct{ *bufio.Writer }

func (p printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p.Writer, format, args...) }

// WriteMPS writes free MPS.
func WriteMPS(w io.Writer, p *lp.Problem, form Form) error {
	e, out := makeExplicit(p, form), printer{bufio.NewWriterSize(w, 1<<16)}
	rowNames, columnNames, notes := e.names(false)
	for _, note := range notes {
		out.printf("* %s\n", note)
	}
	out.printf("NAME thetis FREE\n") // CBC otherwise guesses the format line by line
	if e.Maximize {
		out.printf("OBJSENSE\n    MAX\n")
	}
	out.printf("ROWS\n N %s\n", objectiveName)
	for i, lower := range e.RowLower {
		sense := 'G'
		if lower == e.RowUpper[i] {
			sense = 'E'
		} else if math.IsInf(lower, -1) {
			sense = 'L'
		}
		out.printf(" %c %s\n", sense, rowNames.At(int32(i)))
	}
	e.writeColumns(out, rowNames, columnNames)
	e.writeSides(out, rowNames)
	out.printf("BOUNDS\n")
	for j := range e.Cost {
		e.writeBounds(out, j, columnNames.At(int32(j)))
	}
	out.printf("ENDATA\n")
	return out.Flush()
}

func (e *explicit) writeColumns(out printer, rowNames, columnNames *lp.Texts) {
	out.printf("COLUMNS\n")
	columns := e.Columns()
	for j, cost := range e.Cost {
		name := columnNames.At(int32(j))
		if e.Binary[j] && (j == 0 || !e.Binary[j-1]) {
			out.printf(" MARKER 'MARKER' 'INTORG'\n")
		}
		k, to := columns.Span(j)
		if cost != 0 || k == to {
			out.printf(" %s %s %s\n", name, objectiveName, number(cost))
		}
		for ; k < to; k++ {
			out.printf(" %s %s %s\n", name, rowNames.At(columns.Index[k]), number(columns.At(k)))
		}
		if e.Binary[j] && (j+1 == len(e.Cost) || !e.Binary[j+1]) {
			out.printf(" MARKER 'MARKER' 'INTEND'\n")
		}
	}
}

func (e *explicit) writeSides(out printer, rowNames *lp.Texts) {
	out.printf("RHS\n")
	if e.Offset != 0 {
		out.printf(" rhs~ %s %s\n", objectiveName, number(-e.Offset))
	}
	var ranged []int
	for i, side := range e.RowLower {
		if math.IsInf(side, -1) {
			side = e.RowUpper[i]
		} else if side != e.RowUpper[i] && !math.IsInf(e.RowUpper[i], 1) {
			ranged = append(ranged, i)
		}
		if side != 0 {
			out.printf(" rhs~ %s %s\n", rowNames.At(int32(i)), number(side))
		}
	}
	if ranged != nil {
		out.printf("RANGES\n")
	}
	for _, i := range ranged {
		out.printf(" range~ %s %s\n", rowNames.At(int32(i)), number(e.RowUpper[i]-e.RowLower[i]))
	}
}

// writeBounds leaves nothing to a convention that readers disagree on.
func (e *explicit) writeBounds(out printer, j int, name []byte) {
	lower, upper := e.Lower[j], e.Upper[j]
	switch {
	case lower == upper:
		out.printf(" FX bound~ %s %s\n", name, number(lower))
		return
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		out.printf(" FR bound~ %s\n", name)
	case math.IsInf(lower, -1):
		out.printf(" MI bound~ %s\n", name)
	case lower != 0:
		out.printf(" LO bound~ %s %s\n", name, number(lower))
	}
	if !math.IsInf(upper, 1) {
		out.printf(" UP bound~ %s %s\n", name, number(upper))
	}
}
