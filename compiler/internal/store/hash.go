package store

import (
	"math/bits"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/countsort"
)

// goldenRatio is 2⁶⁴ divided by it: the multiplier of Fibonacci hashing.
const goldenRatio = 0x9e3779b97f4a7c15

// Hash mixes a list of ids.
func Hash(keys []int32) uint64 {
	var hash uint64
	for _, key := range keys {
		hash = mix(hash, key)
	}
	return hash
}

func mix(hash uint64, key int32) uint64 {
	hash = (hash + uint64(uint32(key))) * goldenRatio
	return hash ^ hash>>32
}

// hashTable finds a row by all its keys. It is split into shards by the hash, and is built by
// partitioning the rows first, so that one thread fills each shard within its cache.
//
// A slot holds row + 1, or 0. The bits that this leaves hold more of the hash, so that few other rows need be looked at.
type hashTable struct {
	shards  [][]uint32 // of slots
	rowMask uint32
}

// hashedRow is a row with the part of its hash that did not choose its shard.
type hashedRow struct {
	hash uint32
	row  int32
}

// newHashTable enters the first row of a table with each list of keys. For every other row it calls
// repeated, which may run on several threads. It gives up when stopped says so.
func newHashTable(t *Table, repeated func(first, row int32), stopped func() bool) *hashTable {
	shards := min(t.Len()/t.team.Grain+1, mostShards)
	rows := make([]hashedRow, t.Len())
	h := &hashTable{rowMask: 1<<bits.Len(uint(t.Len())) - 1}
	start := countsort.InParts(t.team, t.Len(), shards, func(sorter countsort.Sorter, from, to int) {
		t.eachHash(from, to, stopped, func(_ int, hashes []uint64) {
			for _, hash := range hashes {
				sorter.Count(shardOf(hash, shards))
			}
		})
	}, func(sorter countsort.Sorter, from, to int) {
		t.eachHash(from, to, stopped, func(first int, hashes []uint64) {
			for i, hash := range hashes {
				rows[sorter.Place(shardOf(hash, shards))] = hashedRow{uint32(hash), int32(first + i)}
			}
		})
	})
	slots := make([]uint32, len(rows)+len(rows)/2+shards)
	for shard := range shards {
		count := int(start[shard+1] - start[shard])
		size := count + count/2 + 1 // one always stays empty
		h.shards, slots = append(h.shards, slots[:size]), slots[size:]
	}
	t.team.Each(shards, func(shard int) {
		if !stopped() {
			h.fill(t, h.shards[shard], rows[start[shard]:start[shard+1]], repeated)
		}
	})
	return h
}

func shardOf(hash uint64, shards int) int32 { return int32(hash >> 32 * uint64(shards) >> 32) }

// probe returns the slot of a shard where the search for a hash begins, and the mark of that hash.
func (h *hashTable) probe(slots []uint32, hash uint32) (at int, mark uint32) {
	return int(uint64(hash) * uint64(len(slots)) >> 32), bits.ReverseBytes32(hash) &^ h.rowMask
}

func (h *hashTable) fill(t *Table, slots []uint32, rows []hashedRow, repeated func(first, row int32)) {
	clear(slots) // a fresh page that is read before it is written faults twice
	repeats := 0
	for _, r := range rows {
		at, mark := h.probe(slots, r.hash)
		for slots[at] != 0 && (slots[at]&^h.rowMask != mark || !t.haveSameKeys(h.row(slots[at]), r.row)) {
			at = following(at, slots)
		}
		if slots[at] == 0 {
			slots[at] = mark | uint32(r.row+1)
			continue
		}
		repeated(h.row(slots[at]), r.row)
		repeats++
		if repeats == manyRepeats {
			t.warmRows(rows)
		}
	}
}

func (t *Table) warmRows(rows []hashedRow) {
	arcs := make([]Arc, 0, LookAhead)
	for some := range slices.Chunk(rows, LookAhead) {
		arcs = arcs[:0]
		for _, r := range some {
			arcs = append(arcs, ArcOf(r.row))
		}
		t.Warm(arcs, nil)
	}
}

func (h *hashTable) row(slot uint32) int32 { return int32(slot&h.rowMask) - 1 }

func following(at int, slots []uint32) int {
	if at+1 == len(slots) {
		return 0
	}
	return at + 1
}

// find returns the row with some keys, or −1.
func (h *hashTable) find(t *Table, keys []int32) int32 {
	hash := Hash(keys)
	if t.Decl.Undirected {
		hash = mixEnds(Hash(keys[2:]), keys[0], keys[1])
	}
	slots := h.shards[shardOf(hash, len(h.shards))]
	for at, mark := h.probe(slots, uint32(hash)); ; at = following(at, slots) {
		row := h.row(slots[at])
		if row < 0 || slots[at]&^h.rowMask == mark && (t.has(ArcOf(row), keys) || t.Decl.Undirected && t.has(ArcOf(row).Reversed(), keys)) {
			return row
		}
	}
}

func mixEnds(hash uint64, u, v int32) uint64 { return mix(mix(hash, min(u, v)), max(u, v)) }

// eachHash hashes some rows as find does their keys, a few at a time.
func (t *Table) eachHash(from, to int, stopped func() bool, visit func(first int, hashes []uint64)) {
	directed := t.Keys
	if t.Decl.Undirected {
		directed = t.Keys[2:]
	}
	var buffer [LookAhead]uint64
	for ; from < to && !stopped(); from += LookAhead {
		hashes := buffer[:min(LookAhead, to-from)]
		clear(hashes)
		for _, column := range directed {
			for i, key := range column[from:][:len(hashes)] {
				hashes[i] = mix(hashes[i], key)
			}
		}
		if t.Decl.Undirected {
			us, vs := t.Keys[0][from:], t.Keys[1][from:]
			for i, hash := range hashes {
				hashes[i] = mixEnds(hash, us[i], vs[i])
			}
		}
		visit(from, hashes)
	}
}

func (t *Table) has(arc Arc, keys []int32) bool {
	for k, key := range keys {
		if t.Key(arc, k) != key {
			return false
		}
	}
	return true
}

func (t *Table) haveSameKeys(a, b int32) bool {
	arc := ArcOf(a)
	if t.Decl.Undirected && t.Keys[0][a] != t.Keys[0][b] {
		arc = arc.Reversed()
	}
	for k, column := range t.Keys {
		if t.Key(arc, k) != column[b] {
			return false
		}
	}
	return true
}
