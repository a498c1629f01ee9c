// Package view holds what the subsolvers work on. A view never changes: presolve, the LP and
// reduced-cost fixing publish a new one, and a worker keeps the one that it has until it chooses to move on.
package view

import (
	"context"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/cuts"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/structure"
)

// View is a problem that holds an optimal answer of the given one, unless the incumbent is optimal already.
// So a bound on the view is a bound on whatever could beat the incumbent.
type View struct {
	Problem *lp.Problem
	// Postsolve leads back to the given problem. Views that share it have the same columns and rows, and differ only in bounds.
	Postsolve *presolve.Reduction
	Structure *structure.Structure
	// Free counts the columns that are not fixed, and Solved those that are because their component has been solved.
	Free, Solved int
	// Relaxation is nil before the stage Relaxed.
	Relaxation *Relaxation
	Stage      Stage
	// ForSchemes says that presolve has an optimum already, and the view is worked on only so that the schemes that were named can run.
	ForSchemes bool
}

// Stage is how far the steps have come that the others wait for.
type Stage int

// The stages, in order.
const (
	Given Stage = iota
	Presolved
	Relaxed
	Rounded
	// Ready has had its first reduced-cost fixing, so a long search may begin.
	Ready
)

// Relaxation is what the LP says of a view's columns and rows.
type Relaxation struct {
	X, Multipliers []float64
	// Known is false if X and Multipliers only stand in for an LP that was not solved.
	Known          bool
	Penalty, Bound float64
	// ReducedCosts may be nil.
	ReducedCosts *relax.ReducedCosts
	// Cuts are more rows that every answer of the view keeps, each with its multiplier.
	Cuts           []cuts.Cut
	CutMultipliers []float64
}

// New returns the view of a reduction's problem.
func New(reduction *presolve.Reduction, stage Stage) *View {
	p := reduction.Problem
	return &View{Problem: p, Postsolve: reduction, Structure: structure.Of(p), Free: countFree(p), Stage: stage}
}

// Neutral stands in for the LP with a point that prefers no column, and multipliers of 0.
func Neutral(p *lp.Problem) *Relaxation {
	x := make([]float64, p.NumColumns())
	for j := range x {
		x[j] = min(max(0.5, p.Lower[j]), p.Upper[j])
	}
	return &Relaxation{X: x, Multipliers: make([]float64, p.NumRows())}
}

// Size is the work of one pass over the problem.
func (v *View) Size() int { return len(v.Problem.Rows.Index) + v.Problem.NumColumns() }

// At returns the view at a stage, unless it is past that.
func (v *View) At(stage Stage) *View {
	next := *v
	next.Stage = max(v.Stage, stage)
	return &next
}

// WithRelaxation returns the view with what an LP of its columns and rows says.
func (v *View) WithRelaxation(r *Relaxation) *View {
	next := v.At(Relaxed)
	next.Relaxation = r
	return next
}

// WithFixings returns the view of a problem that differs from its own only by more fixed columns.
func (v *View) WithFixings(p *lp.Problem) *View {
	next := *v
	next.Problem, next.Free = p, countFree(p)
	return &next
}

func countFree(p *lp.Problem) (free int) {
	for j, lower := range p.Lower {
		if lower < p.Upper[j] {
			free++
		}
	}
	return free
}

// Board holds the latest view. It is safe for several goroutines.
type Board struct {
	lock   sync.Mutex
	latest *View
	// presolved ends when a view of that stage is published.
	presolved context.Context
	announce  context.CancelFunc
}

// NewBoard returns a board with a first view.
func NewBoard(first *View) *Board {
	b := &Board{}
	b.presolved, b.announce = context.WithCancel(context.Background())
	b.Publish(func(*View) *View { return first })
	return b
}

// UntilPresolved returns a context that ends once the latest view is past the stage Given.
func (b *Board) UntilPresolved() context.Context { return b.presolved }

// Latest returns the view to start new work on.
func (b *Board) Latest() *View {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.latest
}

// Publish replaces the latest view by what derive makes of it. That may be the same view, if it has moved on too far.
func (b *Board) Publish(derive func(latest *View) *View) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.latest = derive(b.latest)
	if b.latest.Stage >= Presolved {
		b.announce()
	}
}

// Advance publishes the latest view at a stage.
func (b *Board) Advance(stage Stage) {
	b.Publish(func(latest *View) *View { return latest.At(stage) })
}
