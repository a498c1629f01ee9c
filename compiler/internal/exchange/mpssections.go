package exchange

import (
	"math"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/input"
)

func done() error { return nil }

func (r *mpsReader) setting(fields [][]byte) (func() error, error) {
	word := strings.ToUpper(string(fields[0]))
	switch {
	case len(fields) == 1 && r.section == "OBJNAME":
		r.objectiveName = string(fields[0])
	case len(fields) == 1 && slices.Contains([]string{"MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE"}, word):
		r.maximize = word[1] == 'A'
	default:
		return nil, r.Lines.Errorf(1, "%s is followed by one word, such as MAX or MIN", r.section)
	}
	return done, nil
}

func (r *mpsReader) row(fields [][]byte) (func() error, error) {
	sense := strings.ToUpper(string(fields[0]))
	if len(fields) != 2 || !slices.Contains([]string{"N", "G", "L", "E"}, sense) {
		return nil, r.Lines.Errorf(1, "a row is N, G, L or E, and then its name")
	}
	return func() error {
		name := fields[1]
		if r.rowNames.Find(name) >= 0 {
			return r.Lines.Errorf(2, "there is already a row %s", input.Quote(name))
		}
		if r.section == "USERCUTS" { // they cut off no answer, but they are not part of the relaxation
			sense = "N"
		}
		i := r.addRow(string(name), 0, 0)
		r.senses = append(r.senses, mpsRow{sense: sense[0]})
		if sense == "N" && r.section == "ROWS" && r.objective < 0 && (r.objectiveName == "" || r.objectiveName == string(name)) {
			r.objective = i
		}
		return nil
	}, nil
}

type pair struct {
	row   int32
	value float64
}

// pairs reads one or two pairs of a row and a number, from field `from` on.
func (r *mpsReader) pairs(fields [][]byte, from int) (found [2]pair, count int, err error) {
	if rest := len(fields) - from; rest != 2 && rest != 4 {
		return found, 0, r.Lines.Errorf(0, "a line of %s is a name, and then one or two pairs of a row and a number", r.section)
	}
	for k := from; k < len(fields); k, count = k+2, count+1 {
		var ok bool
		if found[count].row = r.rowNames.Find(fields[k]); found[count].row < 0 {
			return found, 0, r.Lines.Errorf(k+1, "there is no row %s", input.Quote(fields[k]))
		}
		if found[count].value, ok = parseNumber(fields[k+1]); !ok {
			return found, 0, r.Lines.Errorf(k+2, "%s is not a number", input.Quote(fields[k+1]))
		}
	}
	return found, count, nil
}

func (r *mpsReader) coefficients(fields [][]byte) (func() error, error) {
	if last := len(fields) - 1; last >= 2 && strings.Trim(string(fields[last-1]), "'") == "MARKER" && r.rowNames.Find(fields[last-1]) < 0 {
		switch marker := strings.Trim(string(fields[last]), "'"); marker {
		case "INTORG", "INTEND":
			r.inInteger = marker == "INTORG"
			return done, nil
		case "SOSORG", "SOSEND":
			return nil, r.refuse("SOS constraints", marker)
		}
	}
	found, count, err := r.pairs(fields, 1)
	return func() error {
		j := r.column(fields[0])
		c := &r.columns[j]
		c.integer = c.integer || r.inInteger
		for _, p := range found[:count] {
			switch row := &r.senses[p.row]; {
			case math.IsInf(p.value, 0):
				return r.Lines.Errorf(0, "a coefficient of %s is infinite", input.Quote(fields[0]))
			case row.lastColumn == j+1 || p.row == r.objective && c.hasCost:
				return r.Lines.Errorf(0, "%s has two coefficients in the row %s", input.Quote(fields[0]), input.Quote(r.rowNames.Texts.At(p.row)))
			case p.row == r.objective:
				c.cost, c.hasCost = p.value, true
			default:
				row.lastColumn, r.entries = j+1, append(r.entries, entry{p.row, j, p.value})
			}
		}
		return nil
	}, err
}

// counts reports whether a line belongs to the section's first vector. A file
// may hold alternatives, of which solvers take the first.
func (r *mpsReader) counts(name []byte) bool {
	first, seen := r.vectors[r.section]
	if !seen {
		r.vectors[r.section] = string(name)
	} else if warned := r.section + " warned"; first != string(name) && r.vectors[warned] == "" {
		r.vectors[warned] = "yes"
		r.warnf("%s has several vectors; only the first, %s, is used", r.section, input.Quote(first))
	}
	return !seen || first == string(name)
}

func (r *mpsReader) sides(fields [][]byte) (func() error, error) {
	from := len(fields) % 2 // the vector's name may be left out
	found, count, err := r.pairs(fields, from)
	return func() error {
		if from == 1 && !r.counts(fields[0]) {
			return nil
		}
		for _, p := range found[:count] {
			row := &r.senses[p.row]
			value, given := &row.rhs, &row.hasRHS
			if r.section == "RANGES" {
				value, given = &row.width, &row.hasRange
			}
			if *given && *value != p.value {
				return r.Lines.Errorf(0, "%s gives the row %s two values", r.section, input.Quote(r.rowNames.Texts.At(p.row)))
			}
			if *value, *given = p.value, true; p.row == r.objective && r.section == "RHS" {
				if r.offset = 0 - p.value; math.IsInf(p.value, 0) {
					return r.Lines.Errorf(0, "the objective's constant is infinite")
				}
			}
		}
		return nil
	}, err
}

func (r *mpsReader) bound(fields [][]byte) (func() error, error) {
	kind := strings.ToUpper(string(fields[0]))
	needsValue := slices.Contains([]string{"UP", "LO", "FX", "LI", "UI"}, kind)
	switch {
	case kind == "SC" || kind == "SI":
		return nil, r.refuse("semi-continuous variables", kind)
	case !needsValue && !slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind):
		return nil, r.Lines.Errorf(1, "%s is not a type of bound", input.Quote(fields[0]))
	case len(fields) < 2 || len(fields) > 4 || needsValue && len(fields) == 2:
		return nil, r.Lines.Errorf(0, "a bound is its type, a name, the variable and a number")
	}
	at := 2 // the variable's field; the name before it may be left out
	if len(fields) == 2 || len(fields) == 3 && (needsValue || r.columnNames.Find(fields[2]) < 0 && r.columnNames.Find(fields[1]) >= 0) {
		at = 1
	}
	j, value := r.columnNames.Find(fields[at]), 0.0
	if j < 0 {
		return nil, r.Lines.Errorf(at+1, "there is no variable %s", input.Quote(fields[at]))
	}
	if needsValue {
		var ok bool
		if value, ok = parseNumber(fields[at+1]); !ok {
			return nil, r.Lines.Errorf(at+2, "%s is not a number", input.Quote(fields[at+1]))
		}
	}
	return func() error {
		if at == 1 || r.counts(fields[1]) {
			r.setBound(j, kind, value)
		}
		return nil
	}, nil
}

func (r *mpsReader) setBound(j int32, kind string, value float64) {
	c := &r.columns[j]
	switch kind {
	case "UP", "UI":
		if c.upper = value; value < 0 && !c.hasLower {
			c.lower = math.Inf(-1)
			r.warnf("%s has a negative upper bound and no lower one, so it is taken as unbounded below", input.Quote(r.columnNames.Texts.At(j)))
		}
	case "LO", "LI":
		c.lower = value
	case "FX":
		c.lower, c.upper = value, value
	case "FR":
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	case "MI":
		c.lower = math.Inf(-1)
	case "PL":
		c.upper = math.Inf(1)
	case "BV":
		c.lower, c.upper = 0, 1
	}
	c.bounded = true
	c.hasLower = c.hasLower || kind != "UP" && kind != "UI" && kind != "PL"
	c.integer = c.integer || kind == "BV" || kind == "LI" || kind == "UI"
}
