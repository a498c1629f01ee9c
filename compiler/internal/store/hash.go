package store

// hashTable finds a row by all its keys. A slot holds row + 1, or 0.
type hashTable struct {
	table  *Table
	slots  []int32
	warmed int32 // keeps the compiler from dropping the reads of warm
}

func newHashTable(t *Table, rows int) *hashTable {
	return &hashTable{table: t, slots: make([]int32, slotsFor(rows))}
}

func slotsFor(entries int) int {
	size := 2
	for 2*size < 3*entries+2 {
		size *= 2
	}
	return size
}

func hashKeys(keys []int32) uint64 {
	var hash uint64
	for _, key := range keys {
		hash = mix(hash, key)
	}
	return hash
}

func mix(hash uint64, key int32) uint64 {
	hash = (hash + uint64(uint32(key))) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

func (h *hashTable) hash(keys []int32) uint64 {
	if h.table.Decl.Undirected {
		return mix(mix(hashKeys(keys[2:]), min(keys[0], keys[1])), max(keys[0], keys[1]))
	}
	return hashKeys(keys)
}

const lookAhead = 512

// warm reads the slots of the coming rows, and the rows that are in them.
// Inserting waits for one cache miss at a time, and these loops have many under way.
func (h *hashTable) warm(from, to int, keys []int32) {
	var found [lookAhead]int32
	for row := from; row < to; row++ {
		for k, column := range h.table.Keys {
			keys[k] = column[row]
		}
		found[row-from] = int32(h.hash(keys) & uint64(len(h.slots)-1))
	}
	for i, slot := range found {
		found[i] = h.slots[slot]
	}
	for _, row := range found {
		h.warmed += h.table.Keys[0][max(row-1, 0)]
	}
}

func (h *hashTable) slot(keys []int32) *int32 {
	undirected := h.table.Decl.Undirected
	for hash, mask := h.hash(keys), uint64(len(h.slots)-1); ; hash++ {
		slot := &h.slots[hash&mask]
		if *slot == 0 || h.table.has(ArcOf(*slot-1), keys) || undirected && h.table.has(ArcOf(*slot-1).Reversed(), keys) {
			return slot
		}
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
