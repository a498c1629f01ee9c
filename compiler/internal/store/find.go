package store

import "sync"

// searches is what finds a table's rows. Each part is built when it is first needed.
type searches struct {
	shared *sharedSearches
	// These are copies from shared, which need no lock.
	rows  *hashTable
	rowOf []int32
}

// sharedSearches is the searches that a table and its forks have built.
type sharedSearches struct {
	mutex   sync.Mutex
	rows    *hashTable
	rowOf   []int32 // by id, in a table with one key: its row + 1, or 0
	indexes lazy[Index]
}

// lazy has indexes by the mask of their keys. Several goroutines may use it.
type lazy[Built any] struct {
	mutex sync.RWMutex
	built map[uint64]*Built
}

func (l *lazy[Built]) get(mask uint64, build func() *Built) *Built {
	l.mutex.RLock()
	built := l.built[mask]
	l.mutex.RUnlock()
	if built != nil {
		return built
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.built == nil {
		l.built = map[uint64]*Built{}
	}
	if l.built[mask] == nil {
		l.built[mask] = build()
	}
	return l.built[mask]
}

// Find returns the row with the given keys, or −1. An id may be −1.
func (t *Table) Find(keys []int32) int32 {
	switch {
	case t.groups != nil:
		return t.groups.row(keys)
	case len(t.Keys) == 1:
		return t.RowOf(keys[0])
	case t.rows == nil:
		t.prepareFind()
	}
	return t.rows.find(t, keys)
}

// RowOf is Find for a table with one key.
func (t *Table) RowOf(id int32) int32 {
	if t.rowOf == nil {
		t.prepareFind()
	}
	if uint(id) >= uint(len(t.rowOf)) {
		return -1
	}
	return t.rowOf[id] - 1
}

// prepareFind builds what Seal has not. No row is repeated by now.
func (t *Table) prepareFind() {
	shared := t.shared
	shared.mutex.Lock()
	defer shared.mutex.Unlock()
	switch {
	case len(t.Keys) == 1 && shared.rowOf == nil:
		shared.rowOf = firstRows(t.Keys[0], nil)
	case len(t.Keys) > 1 && shared.rows == nil:
		shared.rows = newHashTable(t, nil, func() bool { return false })
	}
	t.rows, t.rowOf = shared.rows, shared.rowOf
}

// firstRows returns, for each id up to the greatest, the first row that has it + 1, or 0. For every other row it calls repeated.
func firstRows(ids []int32, repeated func(first, row int32)) []int32 {
	greatest := int32(0)
	for _, id := range ids {
		greatest = max(greatest, id)
	}
	rowOf := make([]int32, greatest+1)
	for row, id := range ids {
		if rowOf[id] == 0 {
			rowOf[id] = int32(row) + 1
		} else {
			repeated(rowOf[id]-1, int32(row))
		}
	}
	return rowOf
}
