// Package exchange reads and writes the files that solvers exchange: MPS and
// CPLEX LP.
package exchange

import (
	"fmt"
	"log/slog"
	"math"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// Job is a file to read.
type Job struct {
	Lines *input.Lines
	// Relax accepts general integers, as continuous variables.
	Relax  bool
	Budget *budget.Budget
	Log    *slog.Logger
}

// draft is a problem as a file gives it: by name, and in any order.
type draft struct {
	Job
	maximize bool
	offset   float64

	columnNames, rowNames *store.Set
	columns               []column
	rows                  []row
	entries               []entry
	charged               [3]int // columns, rows and entries that the budget has seen
}

type column struct {
	cost, lower, upper float64
	line               int32
	integer            bool
	bounded            bool // the file gives it some bound
	hasLower, hasCost  bool
}

type row struct{ lower, upper float64 }

type entry struct {
	row, column int32
	value       float64
}

func newDraft(job Job) *draft {
	return &draft{Job: job, columnNames: store.NewSet(), rowNames: store.NewSet()}
}

// column returns the id of a column, adding it with the bounds [0, ∞) if it is new.
func (d *draft) column(name []byte) int32 {
	id := d.columnNames.Intern(name)
	if int(id) == len(d.columns) {
		d.columns = append(d.columns, column{upper: math.Inf(1), line: int32(min(d.Lines.Number(), math.MaxInt32))})
	}
	return id
}

// charge brings the budget up to date.
func (d *draft) charge() error {
	const draftEntry = 32
	now := [3]int{len(d.columns), len(d.rows), len(d.entries)}
	if now == d.charged {
		return nil
	}
	bytes := (now[0]-d.charged[0])*(budget.PerColumn+2*budget.PerKey) + (now[1]-d.charged[1])*(budget.PerRow+budget.PerKey) +
		(now[2]-d.charged[2])*(budget.PerNonzero+draftEntry)
	d.charged = now
	err := d.Budget.Take(float64(bytes))
	if err == nil {
		err = d.Budget.TakeEach(float64(max(now[0], now[1], now[2], len(d.columnNames.Texts.Bytes)/2, len(d.rowNames.Texts.Bytes)/2)), 0)
	}
	if err != nil {
		return d.Lines.Errorf(0, "the problem is too large: by this line %v", err)
	}
	return nil
}

func (d *draft) warnf(format string, args ...any) {
	d.Log.Warn(d.Lines.Errorf(0, format, args...).Error())
}

// parseNumber reads a decimal number, Fortran's 1D3 and infinity included.
// Whatever is huge is infinite.
func parseNumber(text []byte) (float64, bool) {
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil && !math.IsInf(value, 0) {
		value, err = strconv.ParseFloat(strings.NewReplacer("D", "e", "d", "e").Replace(string(text)), 64)
	}
	if err != nil && !math.IsInf(value, 0) || math.IsNaN(value) || strings.ContainsAny(string(text), "xX_") {
		return 0, false
	}
	if math.Abs(value) >= build.MaxMagnitude {
		value = math.Copysign(math.Inf(1), value)
	}
	return value, true
}

func (d *draft) finish() (*lp.Problem, error) {
	if len(d.columns) == 0 {
		return nil, d.Lines.ErrorAt(0, 0, "the file has no variables")
	}
	b := build.New()
	b.Maximize, b.Offset = d.maximize, d.offset
	sign := 1.0
	if d.maximize {
		sign, b.Offset = -1, 0-d.offset
	}
	for j := range d.columns {
		binary, err := d.settle(int32(j))
		if err != nil {
			return nil, err
		}
		b.AddColumns(1, d.columns[j].lower, d.columns[j].upper, binary)
		b.Cost[j] = sign*d.columns[j].cost + 0
	}
	kept := d.addRows(b)
	all := make([]int32, len(d.columns))
	for j := range all {
		all[j] = int32(j)
	}
	listed := func(ids []int32, names *store.Set) []lp.Family {
		return []lp.Family{{Count: len(ids), Listed: true, Keys: []lp.KeyColumn{{IDs: ids, Texts: names.Texts}}}}
	}
	b.Names.Columns, b.Names.Rows = listed(all, d.columnNames), listed(kept, d.rowNames)
	return b.Finish(), nil
}

// settle decides whether a column is binary. Bounds that leave it no value
// become a row, so that the run proves the problem infeasible by that name.
func (d *draft) settle(j int32) (binary bool, err error) {
	c, name := &d.columns[j], d.columnNames.Texts.At(j)
	if math.IsInf(c.lower, 1) || math.IsInf(c.upper, -1) {
		return false, d.Lines.ErrorAt(int(c.line), 0, "the variable %s has an infinite bound on the wrong side", input.Quote(name))
	}
	if c.integer && !d.Relax {
		c.lower, c.upper = math.Ceil(c.lower)+0, math.Floor(c.upper)+0
	}
	if c.lower > c.upper {
		d.entries = append(d.entries, entry{d.addRow(fmt.Sprintf("the upper bound of %s", name), math.Inf(-1), c.upper), j, 1})
		c.upper = c.lower
	}
	isBit := func(bound float64) bool { return bound == 0 || bound == 1 }
	binary = c.integer && isBit(c.lower) && isBit(c.upper)
	if c.integer && !binary && !d.Relax && c.lower != c.upper {
		return false, d.Lines.ErrorAt(int(c.line), 0, "%s is a general integer, in [%v, %v], and Thetis solves only for binary and continuous variables; --relax accepts it as continuous",
			input.Quote(name), c.lower, c.upper)
	}
	return binary, nil
}

// addRow adds a row under a name that is made unique if need be.
func (d *draft) addRow(name string, lower, upper float64) int32 {
	for d.rowNames.Find([]byte(name)) >= 0 {
		name += "~" + strconv.Itoa(len(d.rows)+1)
	}
	d.rows = append(d.rows, row{lower, upper})
	return d.rowNames.Add([]byte(name))
}

// addRows sorts the entries by row, and returns the rows that were kept.
func (d *draft) addRows(b *build.Builder) (kept []int32) {
	next := make([]int32, len(d.rows)+2)
	for _, e := range d.entries {
		next[e.row+2]++
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	order := make([]int32, len(d.entries))
	for k, e := range d.entries {
		order[next[e.row+1]] = int32(k)
		next[e.row+1]++
	}
	b.Reserve(len(d.rows), len(d.entries))
	var linear build.Linear
	for i, r := range d.rows {
		linear.Reset()
		for _, k := range order[next[i]:next[i+1]] {
			linear.Add(d.entries[k].column, d.entries[k].value)
		}
		if b.Merge(&linear); b.AddRow(&linear, r.lower, r.upper) {
			kept = append(kept, int32(i))
		}
	}
	return kept
}
