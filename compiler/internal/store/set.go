// Package store holds loaded data in flat columns: keys are interned as int32
// ids, tables are slices of ids and values, and indexes are built on demand.
package store

import (
	"bytes"
	"sync/atomic"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Set interns texts. Ids count from 0 in order of first appearance.
type Set struct {
	// Texts is apart from the Set so that a problem's names can outlive the lookup tables.
	Texts *lp.Texts
	// Closed marks a set whose members the model gives.
	Closed bool
	// Guests are the last ids of a closed set: keys that may be other spellings of its
	// members. Each is kept as the error to give if it turns out not to be.
	Guests []error
	// First is the number that id 0 stands for, in a range.
	First int64

	hasher
	// Most keys in large files are small whole numbers. They are found by value, and the others in a hash
	// table with linear probing. An entry of byValue is id + 1, or 0 for nothing, and a slot has the key's tag above that.
	// Entries are atomic, as snapshots read them while members are added.
	byValue  []atomic.Int32
	slots    []atomic.Uint64
	hashed   int
	hasWords bool
}

// NewSet returns an empty set.
func NewSet() *Set {
	return &Set{Texts: &lp.Texts{}, hasher: newHasher(), slots: make([]atomic.Uint64, 16)}
}

// Snapshot returns the set as it is now, for other goroutines to search while this one adds to the original.
func (s *Set) Snapshot() *Set {
	snapshot, texts := *s, *s.Texts
	snapshot.Texts = &texts
	return &snapshot
}

// Len returns the number of members.
func (s *Set) Len() int { return len(s.Texts.End) }

// HasOnlyPlainNumbers reports that every member is digits without a leading zero. It may miss a set with very long ones.
func (s *Set) HasOnlyPlainNumbers() bool { return !s.hasWords }

// Find returns the id of a text, or −1.
func (s *Set) Find(text []byte) int32 { return s.FindKey(s.Key(text)) }

// FindKey returns the id of a key, or −1. A snapshot may also know the whole numbers that were added later.
func (s *Set) FindKey(key Key) int32 {
	if uint(key.Tag) < uint(len(s.byValue)) {
		if entry := s.byValue[key.Tag].Load(); entry != 0 {
			return entry - 1
		}
	}
	if s.hashed == 0 {
		return -1
	}
	for at := s.home(key.Tag, len(s.slots)); ; at++ {
		var id int32
		id, at = s.probe(key.Tag, at)
		if id < 0 || key.Tag < hashedTag || int(id) < s.Len() && bytes.Equal(s.Texts.At(id), key.Text) {
			return id
		}
	}
}

// probe returns the id in the first slot from some place on that has a tag, and that slot's place. At an empty slot it returns −1.
func (s *Set) probe(tag uint32, from int) (id int32, at int) {
	for at = from; ; at++ {
		entry := s.slots[at&(len(s.slots)-1)].Load()
		if entry == 0 || uint32(entry>>32) == tag {
			return int32(entry) - 1, at
		}
	}
}

// FindAll is FindKey for many keys. It first reads what they will need, so that their cache misses overlap.
func (s *Set) FindAll(keys []Key, ids []int32) {
	if s.Len() >= cachedKeys {
		s.warm(keys, ids)
	}
	for i, key := range keys {
		ids[i] = s.FindKey(key)
	}
}

// warm follows each key to its entry and its text. It takes one step for all keys at a time, and leaves rubbish in scratch.
func (s *Set) warm(keys []Key, scratch []int32) {
	for _, key := range keys {
		s.Touch(key)
	}
	if keys[0].Tag < hashedTag { // numbers need no text, and a column seldom mixes them with words
		return
	}
	for i, key := range keys {
		scratch[i], _ = s.probe(key.Tag, s.home(key.Tag, len(s.slots)))
	}
	ends, texts := s.Texts.End, s.Texts.Bytes
	for i := range keys {
		scratch[i] = int32(ends[min(uint(scratch[i]), uint(len(ends)-1))]) - 1
	}
	for i, key := range keys {
		last := min(uint(scratch[i]), uint(len(texts)-1))
		scratch[i] = int32(texts[last] + texts[last-min(last, uint(len(key.Text)))])
	}
}

// Touch brings the place where the search for a key begins into the cache. An atomic load is never optimised away.
func (s *Set) Touch(key Key) {
	if uint(key.Tag) < uint(len(s.byValue)) {
		s.byValue[key.Tag].Load()
	} else {
		s.slots[s.home(key.Tag, len(s.slots))].Load()
	}
}

// Add enters a text that Find did not find, and returns its id.
func (s *Set) Add(text []byte) int32 { return s.AddKey(s.Key(text)) }

// AddKey is Add for a key.
func (s *Set) AddKey(key Key) int32 {
	s.Texts.Bytes = append(doubled(s.Texts.Bytes, len(key.Text)), key.Text...)
	s.Texts.End = append(doubled(s.Texts.End, 1), uint32(len(s.Texts.Bytes)))
	entry := int32(s.Len())
	if uint64(key.Tag) < min(max(denseValues, denseSpread*uint64(entry)), hashedTag) {
		if missing := int(key.Tag) + 1 - len(s.byValue); missing > 0 {
			s.byValue = doubled(s.byValue, missing)[:key.Tag+1]
		}
		s.byValue[key.Tag].Store(entry)
		return entry - 1
	}
	s.hashed++
	s.hasWords = s.hasWords || key.Tag >= hashedTag
	if s.isCrowded() {
		old := s.slots
		s.slots = make([]atomic.Uint64, 2*len(old))
		clear(s.slots) // a fresh page that is read before it is written faults twice
		for at := range old {
			s.place(old[at].Load())
		}
	}
	s.place(uint64(key.Tag)<<32 | uint64(entry))
	return entry - 1
}

func (s *Set) isCrowded() bool {
	load := float64(s.hashed) / float64(len(s.slots))
	return load > mostLoad || load > mostCachedLoad && len(s.slots) <= cachedKeys
}

func (s *Set) place(entry uint64) {
	if entry == 0 {
		return
	}
	at := s.home(uint32(entry>>32), len(s.slots))
	for s.slots[at].Load() != 0 {
		at = (at + 1) & (len(s.slots) - 1)
	}
	s.slots[at].Store(entry)
}

// Intern returns the id of a text, adding it if need be.
func (s *Set) Intern(text []byte) int32 {
	key := s.Key(text)
	if id := s.FindKey(key); id >= 0 {
		return id
	}
	return s.AddKey(key)
}

// doubled returns a list with room for more. Unlike append, it copies a large
// list only once on average, and leaves the room untouched, where it takes no memory.
func doubled[T any](list []T, more int) []T {
	if cap(list)-len(list) >= more {
		return list
	}
	return withRoom(list, len(list)+more)
}

func withRoom[T any](list []T, room int) []T { return append(make([]T, 0, len(list)+room), list...) }
