// Package walk is what the local searches of `improve search` have in common.
package walk

import (
	"context"
	"math/rand/v2"
)

// Walker is one worker's local search.
type Walker interface {
	// Walk takes a turn, and returns the best answer that it met, or nil. The slice may be reused by its next call.
	Walk(turn *Turn) []float64
}

// Turn is one stretch of a search.
type Turn struct {
	// Context ends when the walker should stop. Asking for its Err, as GoesOn does, may pause the walker while others use
	// its thread. So a walker asks regularly, from its own goroutine, and keeps Done up to date.
	Context context.Context
	// Number counts a worker's turns from 0.
	Number int
	// Start is the best answer so far. It is nil if there is none, which only a walker for any problem is asked to mend.
	Start []float64
	// Enough is an objective at which to stop.
	Enough float64
	Random *rand.Rand
	// Offer takes an answer before the turn is over. It costs a few passes over the problem.
	Offer func(x []float64)
	// Work is about how many entries the walker may visit, and Done how many it has.
	Work, Done int
	// KeepLength is set by a walker that wants its next turn no longer than this one.
	KeepLength bool

	lookAt int
}

// pollWork is the work between two looks at the context, under a millisecond. Looking at every step would slow the inner loops.
const pollWork = 200_000

// GoesOn reports whether there is work and time left.
func (t *Turn) GoesOn() bool {
	if t.Done >= t.lookAt {
		t.lookAt = t.Done + pollWork
		if t.Context.Err() != nil {
			t.Work = 0
		}
	}
	return t.Done < t.Work
}

// Dice is a generator for inner loops, where a call through an interface would show.
type Dice uint64

// NewDice seeds one.
func NewDice(random *rand.Rand) Dice { return Dice(random.Uint64()) }

// Below returns a number from 0 up to n, which is below 2³².
func (d *Dice) Below(n int) int {
	*d = *d*6364136223846793005 + 1442695040888963407
	return int(uint64(*d) >> 32 * uint64(n) >> 32)
}

// Set is a set of numbers that can be listed, and changed in constant time.
type Set struct {
	Members []int32
	place   []int32 // + 1, or 0
}

// NewSet returns an empty set of numbers up to n.
func NewSet(n int) Set { return Set{place: make([]int32, n)} }

// Has reports whether a number is a member.
func (s *Set) Has(v int32) bool { return s.place[v] > 0 }

// Add adds a number that is not a member.
func (s *Set) Add(v int32) {
	s.Members = append(s.Members, v)
	s.place[v] = int32(len(s.Members))
}

// Remove removes a member.
func (s *Set) Remove(v int32) {
	last := s.Members[len(s.Members)-1]
	s.Members[s.place[v]-1], s.place[last] = last, s.place[v]
	s.Members, s.place[v] = s.Members[:len(s.Members)-1], 0
}

// Clear removes all members.
func (s *Set) Clear() {
	for _, v := range s.Members {
		s.place[v] = 0
	}
	s.Members = s.Members[:0]
}

// Record is a copy of a changing Set that is brought up to date in time proportional to the changes.
type Record struct {
	Has     []bool
	changed []int32
	noted   []bool
}

// NewRecord returns the record of an empty set of numbers up to n.
func NewRecord(n int) Record { return Record{Has: make([]bool, n), noted: make([]bool, n)} }

// Note must be told of each number that enters or leaves the set.
func (r *Record) Note(v int32) {
	if !r.noted[v] {
		r.noted[v], r.changed = true, append(r.changed, v)
	}
}

// Take brings the record up to date.
func (r *Record) Take(s *Set) {
	for _, v := range r.changed {
		r.Has[v], r.noted[v] = s.Has(v), false
	}
	r.changed = r.changed[:0]
}
