package relax

import (
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
)

// Options are the settings of a solve.
type Options struct {
	// Gap is the relative gap to reach.
	Gap float64
	// Guide says that the point is only for rounding. It then need not be feasible.
	Guide bool
	// Brief limits the effort, as the solve is one step among others.
	Brief bool
	// Eager takes a small problem well past Gap, as that costs only milliseconds.
	Eager bool
	// Patient keeps the solve going when progress is slow. Its context has a deadline.
	Patient bool
	// Vertex asks for an exact optimum, by the simplex method, wherever that is affordable.
	Vertex bool
	// Plain selects the paper's Algorithm 1.
	Plain   bool
	Threads int
	Seed    uint64
	// Workers overrides the number of workers that Threads and the size would give.
	Workers int
	// Wrap, if it is not nil, stands between the driver and each float32 kernel.
	Wrap func(scd.Kernel) scd.Kernel

	// Graph is the problem as a factor graph, or nil. It has a kernel of its own.
	Graph *lp.FactorGraph
	// Start is where to begin, or nil.
	Start *Start
	// Passes, unless it is 0, is the most work, in passes over the problem.
	Passes float64
	// Enough, if it is not nil, says that a bound is high enough to stop at.
	Enough func(bound float64) bool
	// OnBound, if it is not nil, is given the best proven bound: as soon as there is one, and then whenever a point has been
	// examined, or for a factor graph whenever the work has doubled.
	OnBound func(bound float64)
	// Pause, if it is not nil, is called from the solving goroutine between rounds, and within long ones, with the nonzeros
	// visited since the last call. It may block for long. It is not called once the context has ended.
	Pause func(work float64)
	// WantReducedCosts asks for Result.ReducedCosts.
	WantReducedCosts bool

	sideRows []int32 // the rows that Graph leaves out
	inRegion bool    // the solve is one for solveLocally
}

// Start is a warm start: the state in which the solve of a similar problem ended.
type Start struct {
	X []float64
	// Multipliers may be shorter than the rows. Those of the rows that were appended since begin at 0.
	Multipliers []float64
	Penalty     float64
}

// ReducedCosts is a bound, and the least by which it rises when a column is fixed against its reduced cost, as from certify.Judge.ReducedCosts.
type ReducedCosts struct {
	Bound    float64
	ByColumn []float64
}

// Outcome is why a solve ended.
type Outcome int

// The outcomes.
const (
	running Outcome = iota
	// Closed means that the gap is reached.
	Closed
	// Converged means that the optimality conditions hold as well as they can,
	// though the bound, if there is one, does not show it.
	Converged
	// Sufficient means that Options.Enough accepts the bound.
	Sufficient
	// Stalled means that the solve made no more progress, or has used up its work.
	Stalled
	// Cancelled means that the context ended. If that was before the first round, the result has no point.
	Cancelled
	// Infeasible is proven, by Result.Conflict.
	Infeasible
	// Escapes means that the problem is unbounded if it is feasible at all.
	Escapes
	// seemsInfeasible ends a method that cannot prove that, so that another takes over.
	seemsInfeasible
	// spent ends a method that has run out of digits or means, so that another takes over.
	spent
)

// Result is what a solve found.
type Result struct {
	Outcome Outcome
	// Bound is proven, and may be −∞.
	Bound float64
	// Feasible is the incumbent: the best point that passed the check, or nil.
	Feasible []float64
	// X and Multipliers are the point to round. That is the method's own last
	// one, which misses some row by Epsilon, unless snapping found a better.
	X, Multipliers []float64
	Epsilon        float64
	// Objective is that of Feasible, or else of X.
	Objective float64
	Epochs    int
	Conflict  []int
	// Labels is the best labelling of a factor graph that the solve came by, or nil.
	Labels []int32

	// Penalty is the last one, and Work is the nonzeros visited.
	Penalty, Work float64
	ReducedCosts  *ReducedCosts

	exact bool      // Feasible is the simplex method's optimum
	proof []float64 // the multipliers behind Bound, where they are needed
}
