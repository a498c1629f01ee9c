package store

import (
	"slices"

	"github.com/thetis-lp/thetis/lang/tree"
)

// Groups makes and searches a table whose rows come in runs, as nested loops
// give them. The rows of a run share their first keys, its head. The list of
// their other keys, the tails, is its shape, and is indexed once however many
// runs have it. So millions of rows need no hash entry each.
type Groups struct {
	heads  *Table
	start  []int32 // by head: its first row
	shape  []int32 // by head
	latest int32   // the head found last, which is usually the next one wanted

	shapes []shape
	// tails has a column for each key. Once the table is filled, they are its
	// own columns, and a shape is read from a run that has it.
	tails   [][]int32
	listed  int32 // tails in all the shapes
	pending int32 // tails of the shape being listed
	byHash  map[uint64]int32

	indexes *lazy[shapeIndex]
	counted []Arc                  // 0, 1, 2 and so on, for the longest shape
	find    func(keys []int32) Run // by all the keys
}

// shape is a stretch of the tails.
type shape struct{ from, count int32 }

// NewGroups returns no runs, for rows of that many keys. A head has at least one.
func NewGroups(headKeys, tailKeys int) *Groups {
	return &Groups{
		heads: &Table{Decl: &tree.Table{}, Keys: make([][]int32, headKeys)}, start: []int32{0}, latest: -1,
		tails: make([][]int32, tailKeys), byHash: map[uint64]int32{}, indexes: &lazy[shapeIndex]{},
	}
}

// Len returns the number of rows so far, with those of the shape being listed.
func (g *Groups) Len() int { return int(g.start[len(g.shape)]) + int(g.pending) }

// AddTail adds a tail to the shape that is being listed.
func (g *Groups) AddTail(keys []int32) {
	g.pending++
	for k, key := range keys {
		g.tails[k] = append(g.tails[k], key)
	}
}

// EndShape returns the shape of the tails added since the last call.
func (g *Groups) EndShape() int32 {
	fresh := shape{from: g.listed, count: g.pending}
	g.pending = 0
	hash := uint64(fresh.count)
	for _, column := range g.tails {
		for _, key := range fresh.of(column) {
			hash = mix(hash, key)
		}
	}
	known, found := g.byHash[hash]
	if found && g.shapes[known].count == fresh.count && !slices.ContainsFunc(g.tails, func(column []int32) bool {
		return !slices.Equal(fresh.of(column), g.shapes[known].of(column))
	}) {
		for k := range g.tails {
			g.tails[k] = g.tails[k][:g.listed]
		}
		return known
	}
	g.byHash[hash], g.shapes, g.listed = int32(len(g.shapes)), append(g.shapes, fresh), g.listed+fresh.count
	return g.byHash[hash]
}

func (s shape) of(column []int32) []int32 { return column[s.from : s.from+s.count] }

// AddRun adds the rows of a head that is new.
func (g *Groups) AddRun(head []int32, shape int32) {
	count := g.shapes[shape].count
	if count == 0 {
		return
	}
	for k, key := range head {
		g.heads.Keys[k] = append(g.heads.Keys[k], key)
	}
	g.start, g.shape = append(g.start, g.start[len(g.shape)]+count), append(g.shape, shape)
}

// Fill gives an empty table the rows, and makes its Find and Join work. It gives up when stopped says so.
func (g *Groups) Fill(t *Table, stopped func() bool) {
	if len(g.tails) == 0 { // each run is one row
		t.Keys = g.heads.Keys
		t.Seal(stopped)
		return
	}
	g.heads.team = t.team
	g.heads.Seal(stopped)
	for k := range t.Keys {
		if stopped() {
			return
		}
		t.Keys[k] = g.column(k)
	}
	for head, shape := range g.shape {
		g.shapes[shape].from = g.start[head]
		for count := g.shapes[shape].count; len(g.counted) < int(count); {
			g.counted = append(g.counted, ArcOf(int32(len(g.counted))))
		}
	}
	g.tails, g.byHash, t.groups = t.Keys[g.HeadKeys():], nil, g
	g.find = g.Runs(1<<len(t.Keys) - 1)
}

func (g *Groups) fork() *Groups {
	fork := *g
	fork.heads = g.heads.Fork()
	fork.find = fork.Runs(1<<(g.HeadKeys()+len(g.tails)) - 1)
	return &fork
}

// column returns key k of every row.
func (g *Groups) column(k int) []int32 {
	column := make([]int32, g.Len())
	for head, shape := range g.shape {
		run := column[g.start[head]:g.start[head+1]]
		if k >= g.HeadKeys() {
			copy(run, g.shapes[shape].of(g.tails[k-g.HeadKeys()]))
			continue
		}
		key := g.heads.Keys[k][head]
		for i := range run {
			run[i] = key
		}
	}
	return column
}

// HeadKeys returns how many of a row's keys are its head.
func (g *Groups) HeadKeys() int { return len(g.heads.Keys) }

// Serves reports whether the keys in mask name a head.
func (g *Groups) Serves(mask uint64) bool { return ^mask&(1<<g.HeadKeys()-1) == 0 }

// head returns the run that keys start with, or −1.
func (g *Groups) head(keys []int32) int32 {
	keys = keys[:g.HeadKeys()]
	if g.latest < 0 || !g.heads.has(ArcOf(g.latest), keys) {
		g.latest = g.heads.Find(keys)
	}
	return g.latest
}

// ShapeOf returns the shape of a head's run, or −1 if it has no rows.
func (g *Groups) ShapeOf(keys []int32) int32 {
	if head := g.head(keys); head >= 0 {
		return g.shape[head]
	}
	return -1
}

// Run is some rows of one run, counted from its first row.
type Run struct {
	Tails        []Arc
	First, Shape int32
}

// Runs returns a function that finds the rows with the keys in mask, which g
// must serve. What that returns is valid until its next call.
func (g *Groups) Runs(mask uint64) func(keys []int32) Run {
	var index *shapeIndex
	var scratch []Arc
	tailMask := mask >> g.HeadKeys()
	return func(keys []int32) Run {
		head := g.head(keys)
		if head < 0 {
			return Run{Shape: -1}
		}
		run := Run{First: g.start[head], Shape: g.shape[head]}
		if tailMask == 0 {
			run.Tails = g.counted[:g.shapes[run.Shape].count]
			return run
		}
		if index == nil {
			index = g.index(tailMask)
		}
		run.Tails = index.find(run.Shape, keys[g.HeadKeys():], &scratch)
		return run
	}
}

func (g *Groups) row(keys []int32) int32 {
	if run := g.find(keys); len(run.Tails) > 0 {
		return run.First + run.Tails[0].Row()
	}
	return -1
}

func (g *Groups) join(mask uint64) func(keys []int32) []Arc {
	var arcs []Arc
	find := g.Runs(mask)
	return func(keys []int32) []Arc {
		run := find(keys)
		arcs = arcs[:0]
		for _, tail := range run.Tails {
			arcs = append(arcs, ArcOf(run.First+tail.Row()))
		}
		return arcs
	}
}
