package tabular

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/spelling"
	"github.com/thetis-lp/thetis/lang/tree"
)

// A number is written with a decimal point or a decimal comma, and the other
// mark, a space or an apostrophe may group its thousands.
var (
	withPoint = numberPattern(`\.`, `,`)
	withComma = numberPattern(`,`, `\.`)
)

func numberPattern(decimal, group string) *regexp.Regexp {
	group = `[` + group + ` '’\x{a0}\x{202f}\x{2009}]`
	whole := `(?:\d+|[1-9]\d{0,2}(?:` + group + `\d{2,3})*` + group + `\d{3})`
	return regexp.MustCompile(`^[-+−]?(?:` + whole + `(?:` + decimal + `\d*)?|` + decimal + `\d+)(?:[eE][-+]?\d+)?$`)
}

// isNumeric reports whether a cell is meant as a number, even a bad one.
func isNumeric(cell []byte) bool {
	if _, ok := parseDigits(cell, '.'); ok {
		return true
	}
	if len(cell) == 0 || len(cell) > 100 {
		return false
	}
	if first := cell[0] | 0x20; first >= 'a' && first <= 'z' {
		return bytes.EqualFold(cell, []byte("nan")) || isInfinity(cell)
	}
	return withPoint.Match(cell) || withComma.Match(cell) || isInfinity(cell)
}

func isTruth(cell []byte) bool {
	_, ok := spelling.ParseTruth(cell)
	return ok
}

// isValue reports whether a cell could stand in a column of numbers.
func isValue(cell []byte) bool { return isNumeric(cell) || isTruth(cell) }

// isInfinity accepts what the common languages print for +∞.
func isInfinity(cell []byte) bool {
	cell = bytes.TrimPrefix(cell, []byte("+"))
	return bytes.EqualFold(cell, []byte("inf")) || bytes.EqualFold(cell, []byte("infinity")) || string(cell) == "∞"
}

// parseDigits is the fast path: up to 15 digits and a decimal mark. Both the
// digits and the power of ten are exact, so the quotient is correctly rounded.
func parseDigits(cell []byte, decimal byte) (float64, bool) {
	if len(cell) <= spelling.MaxShort {
		whole, isDigits := spelling.ShortDigits(spelling.Pack(cell), len(cell))
		if isDigits {
			return float64(whole), true
		}
	}
	sign := 1.0
	if len(cell) > 1 && cell[0] == '-' {
		sign, cell = -1, cell[1:]
	}
	if len(cell) == 0 || len(cell) > 15 {
		return 0, false
	}
	digits, places := int64(0), 0
	for i, b := range cell {
		switch {
		case b-'0' <= 9:
			digits = digits*10 + int64(b-'0')
		case b == decimal && places == 0 && i > 0 && i < len(cell)-1:
			places = len(cell) - 1 - i
		default:
			return 0, false
		}
	}
	return sign*float64(digits)/math.Pow10(places) + 0, true
}

// numberReader reads the numbers of one file, which all use one decimal mark.
type numberReader struct {
	decimal byte // 0 until a number shows which it is
	// guess settles a number such as 1,234 when nothing else has; 0 refuses it.
	guess   func(cell []byte) byte
	settled string // why decimal is what it is
	// infinite says that the model expects inf in this file. Elsewhere it is a mistake, best reported by its line.
	infinite bool
}

// observe takes the decimal mark from a number that can be read in only one way.
func (n *numberReader) observe(cell []byte) {
	if n.decimal != 0 || !bytes.ContainsAny(cell, ".,") {
		return
	}
	if point, comma := withPoint.Match(cell), withComma.Match(cell); point != comma {
		n.decimal, n.settled = ',', input.Quote(cell)
		if point {
			n.decimal = '.'
		}
	}
}

func (n *numberReader) parse(cell []byte) (float64, error) {
	if value, ok := parseDigits(cell, n.decimal); ok {
		return value, nil
	}
	if n.decimal == '.' && len(bytes.Trim(cell, "0123456789.eE+-")) == 0 {
		if value, err := strconv.ParseFloat(string(cell), 64); err == nil {
			return value, nil
		}
	}
	if isTruth(cell) {
		return strconv.ParseFloat(spelling.Read(cell).Plain, 64)
	}
	if n.infinite && isInfinity(cell) {
		return math.Inf(1), nil
	}
	point, comma := withPoint.Match(cell), withComma.Match(cell)
	if n.observe(cell); n.decimal == 0 && point && bytes.ContainsAny(cell, ".,") {
		if n.decimal, n.settled = n.guess(cell), input.Quote(cell); n.decimal == 0 {
			return 0, fmt.Errorf("cannot tell whether the mark in %s separates decimals or thousands: pass --decimal point or --decimal comma", input.Quote(cell))
		}
	}
	switch {
	case !point && !comma && isNumeric(cell):
		return 0, fmt.Errorf("%s is not a finite number", input.Quote(cell))
	case !point && !comma:
		return 0, fmt.Errorf("%s is not a number", input.Quote(cell))
	case n.decimal == '.' && !point || n.decimal == ',' && !comma:
		return 0, fmt.Errorf("%s does not have the decimal mark %q that %s gave the file (see --decimal)", input.Quote(cell), n.decimal, n.settled)
	}
	value, err := strconv.ParseFloat(strings.Map(n.plain, string(cell)), 64)
	if errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%s is too large", input.Quote(cell))
	}
	return value, err
}

// parseSettled is parse for the numbers that have no fault and tell nothing new of the file. It changes nothing.
func (n *numberReader) parseSettled(cell []byte) (value float64, ok bool) {
	if n.decimal == 0 && bytes.ContainsAny(cell, ".,") {
		return 0, false
	}
	value, err := n.parse(cell)
	return value, err == nil
}

// plain maps a character of a valid number to Go's way of writing it.
func (n *numberReader) plain(r rune) rune {
	switch {
	case r == rune(n.decimal):
		return '.'
	case r == '−':
		return '-'
	case strings.ContainsRune("0123456789eE+-", r):
		return r
	}
	return -1
}

// newNumberReader settles the decimal mark from the options or the sample. A
// file with semicolons comes from a place that writes decimal commas.
func (l *loader) newNumberReader(delimiter byte, data []record) (*numberReader, error) {
	n := &numberReader{settled: "--decimal"}
	switch l.Options.Decimal {
	case "point", ".":
		n.decimal = '.'
	case "comma", ",":
		n.decimal = ','
	case "":
	default:
		return nil, fmt.Errorf("%q is not a decimal mark: use point or comma", l.Options.Decimal)
	}
	for _, table := range l.Tables {
		n.infinite = n.infinite || slices.ContainsFunc(table.Decl.Columns, func(c *tree.Column) bool { return c.Infinite })
	}
	for _, w := range l.wanted {
		for _, r := range data {
			if w.set == nil && w.field >= 0 && w.field < len(r.fields) {
				n.observe(r.fields[w.field])
			}
		}
	}
	n.guess = func(cell []byte) byte {
		switch hasComma := bytes.IndexByte(cell, ',') >= 0; {
		case !hasComma && delimiter != ';':
			return '.'
		case hasComma && delimiter == ',':
			l.warnf(l.lines.Number(), "the comma in %s is read as a thousands separator; if it marks decimals, pass --decimal comma", input.Quote(cell))
			return '.'
		case hasComma && delimiter == ';':
			l.warnf(l.lines.Number(), "the comma in %s is read as a decimal comma; if it separates thousands, pass --decimal point", input.Quote(cell))
			return ','
		}
		return 0
	}
	return n, nil
}
