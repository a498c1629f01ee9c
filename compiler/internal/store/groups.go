package store

import (
	"slices"

	"github.com/thetis-lp/thetis/lang/tree"
)

// Groups makes and searches a table whose rows come in runs, as nested loops
// give them. The rows of a run share their first keys, its head. The list of
// their other keys, the tails, is its shape, and is stored and indexed once
// however many runs have it. So millions of rows need no hash entry each.
type Groups struct {
	heads *Table
	start []int32 // by head: its first row
	shape []int32 // by head
	rows  int

	tails      *Table  // the first key is the shape
	shapeStart []int32 // by shape: its first tail
	byHash     map[uint64]int32

	latest int32   // the head found last, which is usually the next one wanted
	wanted []int32 // scratch for the keys of a tail
}

// NewGroups returns no runs, for rows of that many keys. A head has at least one.
func NewGroups(headKeys, tailKeys int) *Groups {
	return &Groups{
		heads: keysOnly(headKeys), tails: keysOnly(1 + tailKeys), start: []int32{0}, shapeStart: []int32{0},
		byHash: map[uint64]int32{}, latest: -1, wanted: make([]int32, 1+tailKeys),
	}
}

func keysOnly(keys int) *Table {
	return &Table{Decl: &tree.Table{}, Keys: make([][]int32, keys), indexes: map[uint64]*Index{}}
}

// Len returns the number of rows so far.
func (g *Groups) Len() int { return g.rows }

// Tails returns the number of tails that are stored, with those of the shape being listed.
func (g *Groups) Tails() int { return g.tails.Len() }

// AddTail adds a tail to the shape that is being listed.
func (g *Groups) AddTail(keys []int32) {
	g.tails.Keys[0] = append(g.tails.Keys[0], int32(len(g.shapeStart)-1))
	for k, key := range keys {
		g.tails.Keys[k+1] = append(g.tails.Keys[k+1], key)
	}
}

// EndShape returns the shape of the tails added since the last call.
func (g *Groups) EndShape() int32 {
	fresh := int32(len(g.shapeStart) - 1)
	from := g.shapeStart[fresh]
	hash := uint64(g.tails.Len()) - uint64(from)
	for _, column := range g.tails.Keys[1:] {
		for _, key := range column[from:] {
			hash = mix(hash, key)
		}
	}
	known, found := g.byHash[hash]
	if !found || int(g.shapeStart[known+1]-g.shapeStart[known]) != g.tails.Len()-int(from) || slices.ContainsFunc(g.tails.Keys[1:], func(column []int32) bool {
		return !slices.Equal(column[from:], column[g.shapeStart[known]:g.shapeStart[known+1]])
	}) {
		g.byHash[hash], g.shapeStart = fresh, append(g.shapeStart, int32(g.tails.Len()))
		return fresh
	}
	for k := range g.tails.Keys {
		g.tails.Keys[k] = g.tails.Keys[k][:from]
	}
	return known
}

// AddRun adds the rows of a head that is new.
func (g *Groups) AddRun(head []int32, shape int32) {
	count := int(g.shapeStart[shape+1] - g.shapeStart[shape])
	if count == 0 {
		return
	}
	for k, key := range head {
		g.heads.Keys[k] = append(g.heads.Keys[k], key)
	}
	g.rows += count
	g.start, g.shape = append(g.start, int32(g.rows)), append(g.shape, shape)
}

// Fill gives an empty table the rows, and makes its Find and Join work. It gives up when stopped says so.
func (g *Groups) Fill(t *Table, stopped func() bool) {
	if len(g.tails.Keys) == 1 { // each run is one row
		t.Keys = g.heads.Keys
		t.Seal(stopped)
		return
	}
	g.heads.Seal(stopped)
	g.tails.Seal(stopped)
	g.byHash, t.groups = nil, g
	for k := range t.Keys {
		if stopped() {
			return
		}
		column := make([]int32, g.rows)
		for head, shape := range g.shape {
			run := column[g.start[head]:g.start[head+1]]
			if k >= len(g.heads.Keys) {
				copy(run, g.tails.Keys[1+k-len(g.heads.Keys)][g.shapeStart[shape]:])
				continue
			}
			key := g.heads.Keys[k][head]
			for i := range run {
				run[i] = key
			}
		}
		t.Keys[k] = column
	}
}

// head returns the run that keys start with, or −1.
func (g *Groups) head(keys []int32) int32 {
	keys = keys[:len(g.heads.Keys)]
	if g.latest < 0 || !g.heads.has(ArcOf(g.latest), keys) {
		g.latest = g.heads.Find(keys)
	}
	return g.latest
}

// tail returns the keys to look for among the tails, and what turns a tail into a row of the run.
func (g *Groups) tail(head int32, keys []int32) (wanted []int32, offset int32) {
	shape := g.shape[head]
	return append(append(g.wanted[:0], shape), keys[len(g.heads.Keys):]...), g.start[head] - g.shapeStart[shape]
}

func (g *Groups) find(keys []int32) int32 {
	head := g.head(keys)
	if head < 0 {
		return -1
	}
	wanted, offset := g.tail(head, keys)
	if tail := g.tails.Find(wanted); tail >= 0 {
		return tail + offset
	}
	return -1
}

// serves reports whether the keys in mask name a head.
func (g *Groups) serves(mask uint64) bool { return ^mask&(1<<len(g.heads.Keys)-1) == 0 }

func (g *Groups) join(mask uint64) func(keys []int32) []Arc {
	var arcs []Arc
	tailMask := mask>>len(g.heads.Keys)<<1 | 1
	tails := g.tails.Join(tailMask)
	return func(keys []int32) []Arc {
		head := g.head(keys)
		switch arcs = arcs[:0]; {
		case head < 0:
		case tailMask == 1:
			for row := g.start[head]; row < g.start[head+1]; row++ {
				arcs = append(arcs, ArcOf(row))
			}
		default:
			wanted, offset := g.tail(head, keys)
			for _, tail := range tails(wanted) {
				arcs = append(arcs, tail+ArcOf(offset))
			}
		}
		return arcs
	}
}
