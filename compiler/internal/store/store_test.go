package store

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/internal/parallel"
	"github.com/thetis-lp/thetis/lang/tree"
)

func TestASetAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	set, ids := NewSet(), map[string]int32{}
	var keys []Key
	var want []int32
	for range 3 * cachedKeys {
		format := []string{"%d", "0%d", "%d0000", "k%d", "a long key %d"}[random.IntN(5)]
		text := fmt.Sprintf(format, random.IntN(cachedKeys))
		if _, known := ids[text]; !known {
			ids[text] = int32(len(ids))
		}
		if got := set.Intern([]byte(text)); got != ids[text] {
			t.Fatalf("%q has the id %d, want %d", text, got, ids[text])
		}
		keys, want = append(keys, set.Key([]byte("no "+text)), set.Key([]byte(text))), append(want, -1, ids[text])
	}
	got := make([]int32, len(keys))
	set.Snapshot().FindAll(keys, got)
	if !slices.Equal(got, want) {
		t.Error("a snapshot finds other ids")
	}
}

const members = 12

// randomTable returns a table with one value, which the keys decide but for a rare conflict.
func randomTable(random *rand.Rand) (*Table, *[]float64) {
	set, declared, value := NewSet(), &tree.Set{}, &tree.Column{Type: tree.Number}
	for id := range members {
		set.Add(fmt.Append(nil, id))
	}
	decl := &tree.Table{}
	for range 1 + random.IntN(3) {
		decl.Keys = append(decl.Keys, &tree.Column{Type: tree.Key, Set: declared})
	}
	decl.Columns, decl.Undirected = append(slices.Clone(decl.Keys), value), len(decl.Keys) > 1 && random.IntN(2) == 0
	t := NewTable(decl, map[*tree.Set]*Set{declared: set}, parallel.Team{Threads: 1 + random.IntN(4), Grain: 1 + random.IntN(8)})
	cells := t.Values[value]
	for range random.IntN(1 << random.IntN(8)) {
		cell := float64(random.IntN(50) / 49)
		for k := range t.Keys {
			t.Keys[k] = append(t.Keys[k], random.Int32N(members))
			cell += float64(t.Keys[k][len(*cells)])
		}
		*cells = append(*cells, cell)
	}
	if random.IntN(2) == 0 && len(t.Keys) > 1 {
		slices.Sort(t.Keys[0])
		clear(*cells)
	}
	return t, cells
}

func keysOf(t *Table, arc Arc) (keys []int32) {
	for k := range t.Keys {
		keys = append(keys, t.Key(arc, k))
	}
	return keys
}

func TestSealingAgreesWithASearchOfAllRows(t *testing.T) {
	for seed := range uint64(1000) {
		table, cells := randomTable(rand.New(rand.NewPCG(seed, 2)))
		var kept [][]int32
		var keptRows, conflict []int
		for row := 0; row < table.Len() && conflict == nil; row++ {
			arc := ArcOf(int32(row))
			at := slices.IndexFunc(kept, func(keys []int32) bool {
				return table.has(arc, keys) || table.Decl.Undirected && table.has(arc.Reversed(), keys)
			})
			if at < 0 {
				kept, keptRows = append(kept, keysOf(table, arc)), append(keptRows, row)
			} else if (*cells)[keptRows[at]] != (*cells)[row] {
				conflict = []int{keptRows[at], row}
			}
		}
		got := table.Seal(func() bool { return false })
		if got != nil || conflict != nil {
			if got == nil || !slices.Equal(conflict, []int{got.First, got.Second}) {
				t.Fatalf("seed %d: got the conflict %+v, want the rows %v", seed, got, conflict)
			}
			continue
		}
		if table.Len() != len(kept) || table.Find(slices.Repeat([]int32{-1}, len(table.Keys))) != -1 {
			t.Fatalf("seed %d: %d rows are left, want %d", seed, table.Len(), len(kept))
		}
		for row, keys := range kept {
			if found := table.Fork().Find(keys); int(found) != row {
				t.Fatalf("seed %d: %v is in row %d, want %d", seed, keys, found, row)
			}
		}
	}
}
