package store

import (
	"math"
	"runtime"

	"github.com/thetis-lp/thetis/compiler/internal/parallel"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Table is the rows of a declared table, by column. It is for one goroutine; see [Table.Fork].
type Table struct {
	Decl *tree.Table
	Sets []*Set    // of each key
	Keys [][]int32 // ids, for each key
	// Values holds the value columns. Text is stored as its id in Words.
	Values map[*tree.Column]*[]float64
	Words  *Set
	Origin Origin

	team parallel.Team // builds the indexes
	searches
	groups *Groups // finds the rows of a table that it made
}

// NewTable returns an empty table whose keys belong to the given sets.
func NewTable(decl *tree.Table, sets map[*tree.Set]*Set, team parallel.Team) *Table {
	t := &Table{
		Decl: decl, Keys: make([][]int32, len(decl.Keys)), Values: map[*tree.Column]*[]float64{},
		Words: NewSet(), team: team, searches: searches{shared: &sharedSearches{}},
	}
	for _, column := range decl.Columns {
		if column.Type == tree.Key {
			t.Sets = append(t.Sets, sets[column.Set])
		} else {
			t.Values[column] = new([]float64)
		}
	}
	return t
}

// Fork returns a sealed table for another goroutine to search. The two share their rows and indexes.
func (t *Table) Fork() *Table {
	fork := *t
	fork.team = t.team.Alone()
	if t.groups != nil {
		fork.groups = t.groups.fork()
	}
	return &fork
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.Keys[0]) }

// Room returns how many more rows fit before the columns must be copied.
func (t *Table) Room() int { return cap(t.Keys[0]) - t.Len() }

// Groups returns the runs that the rows come in, or nil.
func (t *Table) Groups() *Groups { return t.groups }

// Reserve makes room for more rows.
func (t *Table) Reserve(rows int) {
	for k, column := range t.Keys {
		t.Keys[k] = withRoom(column, rows)
	}
	for _, column := range t.Values {
		*column = withRoom(*column, rows)
	}
}

// Warm reads the keys of some arcs and their cells in some columns, with all the cache misses under way at once.
func (t *Table) Warm(arcs []Arc, columns [][]float64) {
	if t.Len() < cachedRows {
		return
	}
	var warmed int32
	for _, column := range t.Keys {
		for _, arc := range arcs {
			warmed += column[arc.Row()]
		}
	}
	for _, column := range columns {
		for _, arc := range arcs {
			warmed += int32(math.Float64bits(column[arc.Row()]))
		}
	}
	runtime.KeepAlive(warmed)
}

// KeyTexts returns the text of each id of a row's keys.
func KeyTexts(sets []*Set, ids []int32) []string {
	texts := make([]string, len(ids))
	for k, id := range ids {
		texts[k] = string(sets[k].Texts.At(id))
	}
	return texts
}
