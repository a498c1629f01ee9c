package exchange

import (
	"math"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// lpReader reads the CPLEX LP format.
type lpReader struct {
	*draft
	lpLexer
	binaries []int32
}

// ReadLP reads a CPLEX LP file.
func ReadLP(job Job) (*lp.Problem, error) {
	r := &lpReader{draft: newDraft(job), lpLexer: lpLexer{lines: job.Lines}}
	err := r.sections()
	for more := err == nil; more; { // so that a damaged archive shows
		_, more = r.Lines.Next()
	}
	if r.Lines.Err() != nil {
		return nil, r.Lines.Err()
	}
	if err != nil {
		return nil, err
	}
	for _, j := range r.binaries {
		c := &r.columns[j]
		c.lower, c.upper = max(c.lower, 0), min(c.upper, 1)
	}
	return r.finish()
}

func (r *lpReader) unexpected(wanted string) error {
	found := input.Quote(r.token.text)
	switch {
	case r.token.kind == endOfFile:
		return r.Lines.Errorf(0, "the file ends without End: is it cut short?")
	case r.token.text == "[" || r.token.text == "^" || r.token.text == "*":
		return r.refuse("quadratic terms", r.token.text)
	case r.token.text == "->":
		return r.refuse("indicator constraints", "->")
	}
	return r.Lines.ErrorAt(r.token.line, r.token.column, "expected %s, but found %s", wanted, found)
}

func (r *lpReader) sections() error {
	if r.advance(); r.token.kind == endOfFile {
		return r.Lines.ErrorAt(0, 0, "the file is empty")
	}
	if r.token.kind != sectionToken || !strings.HasSuffix(r.token.text, "imize") {
		return r.unexpected("Minimize or Maximize, with which a CPLEX LP file starts")
	}
	r.maximize = r.advance().text == "maximize"
	if err := r.objective(); err != nil {
		return err
	}
	for section := ""; ; {
		var err error
		switch {
		case r.token.kind == sectionToken && r.token.text == "end":
			return nil
		case r.token.kind == sectionToken && !strings.HasSuffix(r.token.text, "imize"):
			section = r.advance().text
		case r.token.kind == endOfFile || r.token.kind == sectionToken || section == "":
			err = r.unexpected("+, - or a section such as Subject To")
		case section == "subject to":
			err = r.constraint()
		case section == "bounds":
			err = r.bound()
		case section == "sos":
			err = r.refuse("SOS constraints", section)
		case section == "semi-continuous":
			err = r.refuse("semi-continuous variables", section)
		default:
			err = r.integer(section == "binary")
		}
		if err == nil {
			err = r.charge()
		}
		if err != nil {
			return err
		}
	}
}

func (r *lpReader) signs() float64 {
	sign := 1.0
	for r.token.kind == signToken {
		sign *= r.advance().value
	}
	return sign
}

// sum reads terms for as long as signs join them. It returns their constant
// and how many had a variable.
func (r *lpReader) sum(add func(column int32, coefficient float64)) (constant float64, terms int, err error) {
	for first := true; r.token.kind == signToken || first && (r.token.kind == numberToken || r.token.kind == nameToken); first = false {
		value, numbered := r.signs(), r.token.kind == numberToken
		if numbered {
			value *= r.advance().value
		}
		switch {
		case r.token.kind == nameToken && math.IsInf(value, 0):
			return 0, 0, r.Lines.ErrorAt(r.token.line, r.token.column, "the coefficient of %s is infinite", input.Quote(r.token.text))
		case r.token.kind == nameToken:
			add(r.column([]byte(r.token.text)), value)
			r.advance()
			if terms++; terms%4096 == 0 {
				err = r.charge()
			}
		case numbered:
			constant += value
		default:
			err = r.unexpected("a number or a variable")
		}
		if err != nil {
			return 0, 0, err
		}
	}
	return constant, terms, nil
}

func (r *lpReader) objective() (err error) {
	if r.token.kind == labelToken {
		r.advance()
	}
	r.offset, _, err = r.sum(func(j int32, coefficient float64) { r.columns[j].cost += coefficient })
	if err == nil && (math.IsInf(r.offset, 0) || math.IsNaN(r.offset)) {
		return r.Lines.Errorf(0, "the objective's constant is infinite")
	}
	return err
}

// side reads a relation and a number.
func (r *lpReader) side() (relation string, value float64, err error) {
	if r.token.kind != relationToken {
		return "", 0, r.unexpected("+, -, <=, >= or =")
	}
	relation, value = r.advance().text, r.signs()
	if r.token.kind != numberToken {
		return "", 0, r.unexpected("a number")
	}
	return relation, value * r.advance().value, nil
}

// limit applies `x relation value`.
func limit(lower, upper *float64, relation string, value float64) {
	if relation != "<" {
		*lower = value + 0
	}
	if relation != ">" {
		*upper = value + 0
	}
}

func flipped(relation string) string {
	return map[string]string{"<": ">", ">": "<", "=": "="}[relation]
}

// constraint reads [name:] [number relation] sum [relation number].
func (r *lpReader) constraint() error {
	name := "row" + strconv.Itoa(len(r.rows)+1)
	if r.token.kind == labelToken {
		name = r.advance().text
	}
	i := r.addRow(name, math.Inf(-1), math.Inf(1))
	row := &r.rows[i]
	add := func(j int32, coefficient float64) { r.entries = append(r.entries, entry{i, j, coefficient}) }
	constant, terms, err := r.sum(add)
	if err != nil {
		return err
	}
	ranged := terms == 0 && r.token.kind == relationToken
	if ranged {
		limit(&row.lower, &row.upper, flipped(r.advance().text), constant)
		if constant, _, err = r.sum(add); err != nil {
			return err
		}
	}
	if !ranged || r.token.kind == relationToken {
		relation, value, err := r.side()
		if err != nil {
			return err
		}
		if r.token.line == r.lastLine && (r.token.kind == nameToken || r.token.kind == signToken || r.token.text == "->") {
			return r.unexpected("the end of the constraint, whose right side is one number")
		}
		limit(&row.lower, &row.upper, relation, value)
	}
	if math.IsInf(constant, 0) || math.IsNaN(constant) {
		return r.Lines.Errorf(0, "the constraint %s has an infinite term", input.Quote(name))
	}
	row.lower, row.upper = row.lower-constant, row.upper-constant
	return nil
}

// bound reads [number relation] name [relation number], or name free.
func (r *lpReader) bound() error {
	var before string
	var value float64
	if r.token.kind != nameToken {
		if value = r.signs(); r.token.kind != numberToken {
			return r.unexpected("a number or a variable")
		}
		if value *= r.advance().value; r.token.kind != relationToken {
			return r.unexpected("<=, >= or =")
		}
		if before = flipped(r.advance().text); r.token.kind != nameToken {
			return r.unexpected("a variable")
		}
	}
	j := r.column([]byte(r.advance().text))
	c := &r.columns[j]
	if before != "" {
		if limit(&c.lower, &c.upper, before, value); r.token.kind != relationToken {
			return nil
		}
	} else if r.token.kind == nameToken && strings.EqualFold(r.token.text, "free") {
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
		r.advance()
		return nil
	}
	relation, value, err := r.side()
	limit(&c.lower, &c.upper, relation, value)
	return err
}

func (r *lpReader) integer(binary bool) error {
	if r.token.kind != nameToken {
		return r.unexpected("a variable")
	}
	j := r.column([]byte(r.advance().text))
	if r.columns[j].integer = true; binary {
		r.binaries = append(r.binaries, j)
	}
	return nil
}
