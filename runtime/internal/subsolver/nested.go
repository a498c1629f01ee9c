package subsolver

import (
	"context"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/store"
)

// Nested solves a subproblem on one thread. It ends when its progress does, whatever time is left.
type Nested func(ctx context.Context, sub Subproblem) (store.State, error)

// Subproblem is a problem to solve within a step.
type Subproblem struct {
	Problem *lp.Problem
	// Start is an answer to it, or nil.
	Start  []float64
	Seed   uint64
	Effort float64
	Memory int64
	// Spend is given the work of each of its steps, and may pause it.
	Spend func(work float64)
	// OnChange, if it is not nil, is told when its incumbent or its bound has changed.
	OnChange func(store.State)
}

// decomposes reports whether parts of the problem may be solved apart from the rest.
func (s *Setting) decomposes() bool { return s.isOpen() && !s.NoPresolve && !s.Plain && !s.Unguided }
