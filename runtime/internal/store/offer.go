package store

import (
	"context"
	"hash/maphash"
	"slices"

	"github.com/thetis-lp/thetis/runtime/internal/relax"
)

// Finder is whoever offers a point.
type Finder struct {
	Method string
	// Threads is how many it has, which may go into finding the continuous values. 0 means 1.
	Threads int
}

// Offer checks a point of the given problem, and returns the answer that it leads to, or the rule that it breaks.
//
// A finder decides the binary columns. Its continuous values are only a guess, which counts where the LP over
// those columns does not get to its optimum. When no values fit there is no answer, and the finder is not at fault.
// The answer has no point if the same binaries have been offered before.
func (s *Store) Offer(ctx context.Context, x []float64, by Finder) (*Answer, error) {
	p := s.config.Problem
	err := p.CheckChoice(x)
	if err != nil {
		return nil, err
	}
	if !s.mixed {
		return s.Keep(slices.Clone(x), by.Method), nil
	}
	answer := s.complete(ctx, x, by)
	if answer == nil && p.Check(x) == nil {
		answer = s.Keep(slices.Clone(x), by.Method)
	}
	return answer, nil
}

// complete keeps the best continuous values that it finds for a point's binaries, and returns
// them if they are optimal. A point that beats such values owes that to the tolerance.
func (s *Store) complete(ctx context.Context, x []float64, by Finder) (answer *Answer) {
	given := s.config.Problem
	fixed := *given
	fixed.Lower, fixed.Upper = slices.Clone(fixed.Lower), slices.Clone(fixed.Upper)
	var choice maphash.Hash
	choice.SetSeed(s.hashSeed)
	for j, value := range x {
		if fixed.Binary[j] {
			fixed.Lower[j], fixed.Upper[j] = value, value
			_ = choice.WriteByte(byte(value)) // it never fails
		}
	}
	s.lock.Lock()
	earlier, tried := s.completed[choice.Sum64()]
	s.lock.Unlock()
	if tried {
		return earlier
	}
	solved := relax.Solve(ctx, &fixed, relax.Options{
		Gap: completionGap, Eager: true, Brief: true, Vertex: true, Threads: max(by.Threads, 1), Seed: s.config.Seed,
	})
	if solved.Feasible != nil && given.Check(solved.Feasible) == nil {
		answer = s.Keep(solved.Feasible, by.Method)
	}
	if solved.Outcome == relax.Cancelled { // it may be tried again with more time
		return nil
	}
	var remembered *Answer
	if answer != nil && (solved.Outcome == relax.Closed || solved.Outcome == relax.Converged) {
		remembered = answer.withoutPoint()
	} else {
		answer = nil
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	s.completed[choice.Sum64()] = remembered
	return answer
}
