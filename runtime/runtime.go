// Package runtime solves an [lp.Problem] with a portfolio: greedy passes, presolve, the LP relaxation, dives, and the
// repair, round and improve stages, which it calls through [scheme.Scheme]. It knows nothing of syntax or of processes.
//
// It keeps two promises. Every answer has been checked in float64 against the
// rows as given, and its objective recomputed. Every bound comes from weak
// duality or from exact reductions.
package runtime

import (
	"log/slog"
	"math"
	"time"

	"github.com/thetis-lp/thetis/plugins/scheme"
)

// Options are the settings of a solve. The time limit is the context's deadline.
type Options struct {
	// Relax solves only the LP relaxation.
	Relax bool
	// Gap is the proven relative gap at which to stop. 0 leaves it to the solver:
	// 10⁻⁴ for an LP, and none otherwise.
	Gap float64
	// Plain selects the paper's Algorithm 1 in place of the tuned kernel.
	Plain bool
	// NoPresolve leaves the problem as it is written.
	NoPresolve bool
	// Unguided skips the LP, and with it the bound and the dives. It shows what they contribute.
	Unguided bool
	// Threads is the most cores to use. 0 means all.
	Threads int
	Seed    uint64
	// MaxMemory is the bytes that the problem, the solve and its schemes should together stay within, by running fewer workers. 0 means no limit.
	MaxMemory int64
	// Start is an answer to begin with, or nil. It must pass the problem's Check.
	Start []float64
	// Hint stands in for a Start that may not be valid. It has a value for each column, or NaN where none is known.
	// It is completed or repaired with the schemes in Available, or else dropped, and Log gets a warning of which.
	Hint []float64

	// Stages overrides the model. A stage that neither of them names gets the
	// first of Available that fits the problem.
	Stages map[scheme.Stage]Choice
	// Available is the schemes to choose from, such as stdlib.Schemes(). They run in this process.
	Available []scheme.Scheme

	// Grace is how long rounding may go on after the context is cancelled, when
	// there is no answer yet.
	Grace time.Duration
	// Log receives a line for each step. It may be nil.
	Log *slog.Logger
	// Progress is called when a phase first begins and when the answer or the bound gets
	// better, by one goroutine at a time. The solve waits for it. It may be nil.
	Progress func(Progress)
	// KeepLP fills in [Relaxation.Point] and [Relaxation.Prices].
	KeepLP bool
}

// Progress is the state of a solve that is under way. Its figures are in the
// model's own sense, and are NaN where nothing is known.
type Progress struct {
	// Phase is the key of [Result.Times] that has begun last.
	Phase string
	// Elapsed is the time since [Solve] was called.
	Elapsed          time.Duration
	Objective, Bound float64
}

// Gap is as [Result.Gap].
func (p Progress) Gap() float64 { return gapOf(p.Objective, p.Bound) }

// Choice is a scheme and its options. The zero value skips the stage.
type Choice struct {
	Scheme scheme.Scheme
	// Name stands in for Scheme: it is that of one in [Options.Available], or "none".
	Name    string
	Options map[string]string
}

// Status is what is known at the end of a solve.
type Status string

// The statuses.
const (
	// Optimal has an answer and a bound that meets it. For an LP, it is within the gap.
	Optimal Status = "optimal"
	// Feasible has an answer.
	Feasible Status = "feasible"
	// Infeasible is proven to have no answer.
	Infeasible Status = "infeasible"
	// Unbounded is proven to have answers that get better without end.
	Unbounded Status = "unbounded"
	// Unknown has no answer, and no proof that there is none.
	Unknown Status = "unknown"
)

// StopReason is why a solve ended.
type StopReason string

// The reasons.
const (
	// Proved goes with Optimal, Infeasible and Unbounded, except for an LP's gap.
	Proved StopReason = "proved"
	// GapReached means that the proven gap is as small as was asked.
	GapReached StopReason = "gap"
	// Completed means that every stage ran to its end.
	Completed StopReason = "completed"
	// Converged means that an LP's optimality conditions hold, though no bound shows it.
	Converged StopReason = "converged"
	// Stalled means that an LP's solve stopped making progress.
	Stalled      StopReason = "stalled"
	TimeLimit    StopReason = "time_limit"
	Interrupted  StopReason = "interrupted"
	SchemeFailed StopReason = "plugin_failure"
	// InternalFailure means that the solver itself, or a scheme in its process, panicked.
	InternalFailure StopReason = "internal_failure"
)

// Result is the outcome of a solve. Its figures are in the model's own sense,
// and are NaN where nothing is known.
type Result struct {
	Status     Status
	StopReason StopReason
	// Answer has a value for each column, or is nil.
	Answer           []float64
	Objective, Bound float64
	// Conflict lists rows that cannot all hold, when the status is Infeasible.
	Conflict []int
	// ConflictMinimal says that they are known to be minimal: without any one of them, the others can hold.
	ConflictMinimal bool
	// Violated lists the rows that the nearest miss breaks, when the status is Unknown.
	Violated []int
	// LP is nil if the relaxation was not reached.
	LP *Relaxation
	// Stages names the scheme that ran at each stage.
	Stages map[scheme.Stage]string
	// Guarantee is nil unless the rounding scheme's conditions were met.
	Guarantee *Guarantee
	// Times holds the time during which some thread was in "construct", "presolve", "solve", "dive" and
	// each stage, and in "start" for a hint. Phases overlap, so these may add up to more than the whole.
	Times map[string]time.Duration
	// First and Best say how the first answer and Answer came about. They are nil without an answer.
	First, Best *Finding
}

// Finding is how an answer came about.
type Finding struct {
	// Elapsed is the time since [Solve] was called.
	Elapsed   time.Duration
	Objective float64
	// By is "start", "trivial", "greedy", "presolve", "lp", "dive", "neighbourhood", "proof",
	// "components" or "core", or a scheme's stage and name, such as "round threshold". Later releases may add others.
	By string
}

// Relaxation is the state in which the LP was left.
type Relaxation struct {
	Objective, Bound float64
	// Epsilon is the most by which the solver's own point missed a row, before any repair.
	Epsilon float64
	Epochs  int
	// Point has the LP's value for each column of the given problem. Prices has the change in the
	// LP's objective, in the model's sense, for a unit more on the right of each row; a simplex row, a row
	// of one column, and one that presolve removed or merged have 0. Where presolve has tightened a row, its price is that of the tighter one. Both are nil without [Options.KeepLP].
	Point, Prices []float64
}

// Guarantee is a rounding scheme's proven factor.
type Guarantee struct {
	scheme.Guarantee
	// Fractional is the objective of the feasible point that was rounded.
	Fractional float64
}

// Gap returns |objective − bound| / max(|objective|, |bound|), and 0 when both are 0.
func (r *Result) Gap() float64 { return gapOf(r.Objective, r.Bound) }

func gapOf(objective, bound float64) float64 {
	if objective == bound {
		return 0
	}
	return math.Abs(objective-bound) / max(math.Abs(objective), math.Abs(bound))
}

// UsageError says that the options do not suit the problem.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }
