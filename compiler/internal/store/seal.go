package store

import (
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Conflict is one key with two values. Rows are numbered as they were appended.
type Conflict struct {
	First, Second int
	Keys          []int32
	Column        *tree.Column
	Values        [2]float64
}

// Show returns the two values of a conflict as a message has them.
func (t *Table) Show(c *Conflict) (shown [2]string) {
	for i, value := range c.Values {
		shown[i] = strconv.FormatFloat(value, 'g', -1, 64)
		if c.Column.Type == tree.Text {
			shown[i] = input.Quote(t.Words.Texts.At(int32(value)))
		}
	}
	return shown
}

// Seal merges equal rows, and makes Find work. It returns the first conflict,
// which leaves the table unusable. It also gives up when stopped says so.
func (t *Table) Seal(stopped func() bool) *Conflict {
	t.searches = searches{shared: &sharedSearches{}}
	repeats := newRepeatLog(t)
	var rows *hashTable
	switch {
	case len(t.Keys) == 1:
		firstRows(t.Keys[0], repeats.note)
	case t.comesInRuns():
		t.repeatsInRuns(repeats.note)
	default:
		rows = newHashTable(t, repeats.note, stopped)
	}
	switch {
	case stopped():
	case repeats.conflict.Load() != nil:
		return repeats.conflict.Load()
	case repeats.any.Load():
		t.remove(repeats.isRepeat())
	default:
		t.shared.rows = rows
	}
	return nil
}

// comesInRuns reports whether the table has two keys, and the rows with each first key are together, as most
// programs write them. Then its repeats can be found without hashing, if arrays by id are worth their room.
func (t *Table) comesInRuns() bool {
	if t.Decl.Undirected || len(t.Sets) != 2 || t.Sets[0].Len()+t.Sets[1].Len() > denseSpread*t.Len() {
		return false
	}
	hasRun, run := make([]bool, t.Sets[0].Len()), int32(-1)
	for _, first := range t.Keys[0] {
		if first != run && hasRun[first] {
			return false
		}
		run, hasRun[first] = first, true
	}
	return true
}

// repeatsInRuns calls repeated for each row whose second key has come before in its run.
func (t *Table) repeatsInRuns(repeated func(first, row int32)) {
	firsts := t.Keys[0]
	firstWith := make([]int32, t.Sets[1].Len()) // by second key: its first row in the latest run that has it, + 1
	var runStart int32
	for row, second := range t.Keys[1] {
		if firsts[row] != firsts[runStart] {
			runStart = int32(row)
		}
		if firstWith[second] > runStart {
			repeated(firstWith[second]-1, int32(row))
		} else {
			firstWith[second] = int32(row) + 1
		}
	}
}

// repeatLog collects, from several threads, the rows that have the keys of an earlier one.
type repeatLog struct {
	table   *Table
	columns []*tree.Column
	values  [][]float64

	any      atomic.Bool
	isRepeat func() []bool // by row; it is made when it is first needed
	conflict atomic.Pointer[Conflict]
}

func newRepeatLog(t *Table) *repeatLog {
	r := &repeatLog{table: t, isRepeat: sync.OnceValue(func() []bool { return make([]bool, t.Len()) })}
	for _, column := range t.Decl.Columns {
		if column.Type != tree.Key {
			r.columns, r.values = append(r.columns, column), append(r.values, *t.Values[column])
		}
	}
	return r
}

func (r *repeatLog) note(first, row int32) {
	if !r.any.Load() {
		r.any.Store(true)
	}
	r.isRepeat()[row] = true
	for v, cells := range r.values {
		if cells[first] != cells[row] {
			r.noteConflict(int(first), int(row), v)
			return
		}
	}
}

// noteConflict keeps the conflict whose second row is the earliest.
func (r *repeatLog) noteConflict(first, second, v int) {
	for known := r.conflict.Load(); known == nil || second < known.Second; known = r.conflict.Load() {
		c := &Conflict{First: first, Second: second, Column: r.columns[v], Values: [2]float64{r.values[v][first], r.values[v][second]}}
		for _, column := range r.table.Keys {
			c.Keys = append(c.Keys, column[second])
		}
		r.conflict.CompareAndSwap(known, c)
	}
}

// remove takes out the marked rows.
func (t *Table) remove(marked []bool) {
	var tasks []func()
	for k := range t.Keys {
		tasks = append(tasks, func() { t.Keys[k] = without(t.Keys[k], marked) })
	}
	for _, column := range t.Values {
		tasks = append(tasks, func() { *column = without(*column, marked) })
	}
	t.team.Each(len(tasks), func(task int) { tasks[task]() })
}

func without[Cell any](cells []Cell, marked []bool) []Cell {
	kept := 0
	for row, cell := range cells {
		cells[kept] = cell
		if !marked[row] {
			kept++
		}
	}
	return cells[:kept]
}
