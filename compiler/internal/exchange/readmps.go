package exchange

import (
	"bytes"
	"math"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// mpsReader reads fixed and free MPS. Each line is tried as words first, and by
// its columns if that makes no sense, which is the case when names hold spaces.
type mpsReader struct {
	*draft
	section       string
	objectiveName string
	objective     int32 // its row, or −1
	senses        []mpsRow
	inInteger     bool
	vectors       map[string]string // by section: the first vector's name, the one that counts
	words         [][]byte
}

type mpsRow struct {
	sense      byte
	rhs, width float64
	hasRHS     bool
	hasRange   bool
	lastColumn int32 // + 1
}

// ReadMPS reads an MPS file.
func ReadMPS(job Job) (*lp.Problem, error) {
	r := &mpsReader{draft: newDraft(job), objective: -1, vectors: map[string]string{}}
	for r.section != "ENDATA" {
		line, ok := r.Lines.Next()
		switch {
		case r.Lines.Err() != nil:
			return nil, r.Lines.Err()
		case !ok && r.section == "":
			return nil, r.Lines.ErrorAt(0, 0, "the file is empty")
		case !ok:
			return nil, r.Lines.Errorf(0, "the file ends without ENDATA: is it cut short?")
		}
		if err := r.line(line); err != nil {
			return nil, err
		}
		if err := r.charge(); err != nil {
			return nil, err
		}
	}
	if err := r.refuseTrailer(); err != nil {
		return nil, err
	}
	if r.objectiveName != "" && r.objective < 0 {
		return nil, r.Lines.ErrorAt(0, 0, "OBJNAME names %s, which is not a row of type N", input.Quote(r.objectiveName))
	}
	for i, row := range r.senses {
		r.rows[i] = row.interval()
	}
	for j := range r.columns {
		if c := &r.columns[j]; c.integer && !c.bounded {
			c.upper = 1
		}
	}
	return r.finish()
}

// refuseTrailer reads on after ENDATA, where some writers put a quadratic
// objective. It also lets a damaged archive show.
func (r *mpsReader) refuseTrailer() error {
	for {
		line, ok := r.Lines.Next()
		if !ok {
			return r.Lines.Err()
		}
		if word, _, _ := strings.Cut(strings.TrimSpace(string(line)), " "); unsupportedSections[word] != "" {
			return r.refuse(unsupportedSections[word], word)
		}
	}
}

var unsupportedSections = map[string]string{
	"QUADOBJ": "quadratic terms", "QMATRIX": "quadratic terms", "QSECTION": "quadratic terms", "QCMATRIX": "quadratic terms",
	"CSECTION": "conic constraints", "SOS": "SOS constraints", "SETS": "SOS constraints", "INDICATORS": "indicator constraints",
	"GENCONS": "general constraints", "PWLOBJ": "piecewise-linear objectives",
}

func (d *draft) refuse(what, where string) error {
	return d.Lines.Errorf(0, "the file has %s (%s), and Thetis solves only linear problems over binary and continuous variables", what, where)
}

func (given mpsRow) interval() (r row) {
	r.lower, r.upper = math.Inf(-1), math.Inf(1)
	if given.sense == 'G' || given.sense == 'E' {
		r.lower = given.rhs
	}
	if given.sense == 'L' || given.sense == 'E' {
		r.upper = given.rhs
	}
	switch {
	case !given.hasRange || given.sense == 'N' || math.IsInf(given.rhs, 0):
	case given.sense == 'G' || given.sense == 'E' && given.width > 0:
		r.upper = given.rhs + math.Abs(given.width)
	default:
		r.lower = given.rhs - math.Abs(given.width)
	}
	return r
}

func (r *mpsReader) line(line []byte) error {
	if bytes.HasPrefix(line, []byte("*SENSE:Max")) { // how PuLP records the sense
		r.maximize = true
	}
	const most = 8 // more words than any line has
	r.words = r.words[:0]
	for word := range bytes.FieldsSeq(line) {
		if len(r.words) == most || word[0] == '$' && len(r.words) >= 2 && r.rowNames.Find(word) < 0 && r.columnNames.Find(word) < 0 {
			break // $ starts a comment
		}
		r.words = append(r.words, word)
	}
	if len(r.words) == 0 || line[0] == '*' {
		return nil
	}
	if line[0] != ' ' && line[0] != '\t' {
		if isHeader, err := r.header(); isHeader {
			return err
		}
	}
	read := r.sectionReader()
	if read == nil {
		return r.Lines.Errorf(0, "expected a section of an MPS file, such as NAME or ROWS, but found %s", input.Quote(r.words[0]))
	}
	apply, err := read(r.words)
	if fixed := fixedFields(line); err != nil && fixed != nil {
		if applyFixed, errFixed := read(fixed); errFixed == nil {
			apply, err = applyFixed, nil
		}
	}
	if err != nil {
		return err
	}
	return apply()
}

// A lineReader makes sense of a line's fields without changing anything, and
// returns what to do with them.
type lineReader func(fields [][]byte) (apply func() error, err error)

func (r *mpsReader) sectionReader() lineReader {
	switch r.section {
	case "OBJSENSE", "OBJSENS", "OBJNAME":
		return r.setting
	case "ROWS", "LAZYCONS", "USERCUTS":
		return r.row
	case "COLUMNS":
		return r.coefficients
	case "RHS", "RANGES":
		return r.sides
	case "BOUNDS":
		return r.bound
	}
	return nil
}

// header starts a section. In free MPS, data may start in the first column too.
func (r *mpsReader) header() (isHeader bool, err error) {
	name := strings.ToUpper(string(r.words[0]))
	if what := unsupportedSections[name]; what != "" && len(r.words) <= 2 {
		return true, r.refuse(what, name)
	}
	switch name {
	case "NAME":
		isHeader = r.section == "" || strings.HasPrefix(r.section, "OBJ")
	case "OBJSENSE", "OBJSENS", "OBJNAME":
		isHeader = len(r.words) <= 2
	case "ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
		isHeader = len(r.words) == 1
	}
	if !isHeader {
		return false, nil
	}
	if r.section = name; strings.HasPrefix(name, "OBJ") && len(r.words) == 2 {
		apply, err := r.setting(r.words[1:])
		if err != nil {
			return true, err
		}
		return true, apply()
	}
	return true, nil
}

// fixedFields returns the fields of a line that fits the fixed format, without the empty ones.
func fixedFields(line []byte) (fields [][]byte) {
	end := 0
	for _, span := range [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		from, to := min(span[0], len(line)), min(span[1], len(line))
		if len(bytes.TrimLeft(line[end:from], " ")) > 0 {
			return nil
		}
		if end = to; len(bytes.TrimSpace(line[from:to])) > 0 {
			fields = append(fields, bytes.TrimSpace(line[from:to]))
		}
	}
	if len(bytes.TrimSpace(line[end:min(len(line), 72)])) > 0 { // a card's sequence number follows
		return nil
	}
	return fields
}
