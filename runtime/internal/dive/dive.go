// Package dive looks for answers by fixing columns and solving the LP again, with a warm
// start. Backtracking makes that a depth-first branch and bound, and fixing most
// of an answer first makes it a large neighbourhood search.
//
// Each node is presolved, so the problem shrinks on the way down. A node's bound
// is proven like any other, so a search that gets far enough proves its answer.
package dive

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/greedy"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/tree"
)

// Incumbent is offered points of the root.
type Incumbent = tree.Incumbent

// Diver makes one dive.
type Diver struct {
	Context   context.Context
	Root      *Root
	Incumbent Incumbent
	Random    *rand.Rand
	// Spend is given the work as it is done. It may pause the dive.
	Spend func(work float64)
	// PathSize is the most nonzeros and columns of the nodes on the way down together, which bounds the memory.
	PathSize int

	held      int // of PathSize
	nodesLeft int
	bold      bool // it fixes many columns at a time
	noise     float64
	treeWork  float64             // what is left for its small nodes
	onlyTree  bool                // it gives up a node that is not small
	onBound   func(bound float64) // nil unless it is a proof search
}

// lift takes a point of a node to the root.
type lift func(x []float64) []float64

// mustStop reports whether the dive may branch no further.
func (d *Diver) mustStop() bool {
	return d.nodesLeft <= 0 || d.held > d.PathSize || d.Context.Err() != nil
}

// visitRoot searches the root's problem with some columns fixed.
func (d *Diver) visitRoot(p *lp.Problem) float64 {
	root := d.Root.Relaxation
	tight := *d.Root.withCuts()
	tight.Lower, tight.Upper = p.Lower, p.Upper
	start := &relax.Start{X: root.X, Multipliers: root.Multipliers, Penalty: root.Penalty}
	if root.Cuts != nil {
		start.Multipliers = slices.Concat(root.Multipliers, root.CutMultipliers)
	}
	return d.visit(&tight, func(x []float64) []float64 { return x }, start, root.Bound)
}

// visit searches below a node, whose bound is at least the given one. It returns
// a bound on the answers there that have not been offered and could beat the incumbent.
func (d *Diver) visit(p *lp.Problem, up lift, start *relax.Start, bound float64) float64 {
	usualWork := presolvePasses * (len(p.Rows.Index) + p.NumColumns())
	reduction := presolve.Reduce(d.Context, p, presolve.Quick)
	d.Spend(float64(nodeOverhead + max(usualWork, reduction.Work)))
	if reduction.Infeasible {
		return math.Inf(1)
	}
	p = reduction.Problem
	size := len(p.Rows.Index) + p.NumColumns()
	d.held += size
	defer func() { d.held -= size }()
	toRoot := func(x []float64) []float64 { return up(reduction.Restore(x)) }
	if reduction.Solved() {
		return d.offer(p, p.Lower, toRoot, p.Objective(p.Lower))
	}
	if tree.Suits(p, d.treeWork) && hasFreeBinary(p) {
		return d.searchSmall(p, toRoot, bound)
	}
	if d.onlyTree && hasFreeBinary(p) {
		d.nodesLeft = 0
		return bound
	}
	solved := d.solve(p, &relax.Start{X: reduction.Carry(start.X, false), Multipliers: reduction.CarryRows(start.Multipliers), Penalty: start.Penalty})
	bound = max(bound, solved.Bound)
	switch {
	case solved.Outcome == relax.Infeasible || d.Incumbent.Prunes(bound):
		return math.Inf(1)
	case solved.X == nil:
		return bound
	}
	return d.branch(p, toRoot, solved, bound)
}

// offer hands over a point that may be an answer. It returns +∞ if that settles a node with this bound, and else the bound.
func (d *Diver) offer(p *lp.Problem, x []float64, toRoot lift, bound float64) float64 {
	if x != nil && p.Objective(x) < d.Incumbent.Objective() && p.CheckChoice(x) == nil {
		d.Incumbent.Offer(toRoot(x))
	}
	if d.Incumbent.Prunes(bound) {
		return math.Inf(1)
	}
	return bound
}

func (d *Diver) solve(p *lp.Problem, start *relax.Start) *relax.Result {
	var reported float64
	options := relax.Options{
		Gap: nodeGap, Guide: true, Brief: true, Passes: nodePasses, Threads: 1, Seed: d.Random.Uint64(), Enough: d.Incumbent.Prunes, WantReducedCosts: true,
		Pause: func(work float64) {
			reported += work
			d.Spend(work)
		},
	}
	if !hasFreeBinary(p) {
		options.Gap, options.Passes, options.Guide, options.Vertex = leafGap, leafPasses, false, true
	}
	stronger := presolve.WithCliques(d.Context, p, presolve.Quick)
	options.Start = &relax.Start{X: start.X, Multipliers: stronger.CarryRows(start.Multipliers), Penalty: start.Penalty}
	solved := relax.Solve(d.Context, stronger.Problem, options)
	d.Spend(max(solved.Work-reported, 0))
	d.nodesLeft--
	if solved.X != nil {
		solved.Multipliers = stronger.RestoreRows(solved.Multipliers, p.NumRows())
	}
	return solved
}

func hasFreeBinary(p *lp.Problem) bool {
	for j, binary := range p.Binary {
		if binary && p.Lower[j] < p.Upper[j] {
			return true
		}
	}
	return false
}

// branch searches below a node whose LP is solved.
func (d *Diver) branch(p *lp.Problem, toRoot lift, solved *relax.Result, bound float64) float64 {
	if !hasFreeBinary(p) {
		return d.offer(p, solved.Feasible, toRoot, bound)
	}
	rounded := greedy.Rounded(p, solved.X)
	if p.Check(rounded) == nil {
		bound = d.offer(p, rounded, toRoot, bound)
	}
	if math.IsInf(bound, 1) || d.mustStop() {
		return bound
	}
	p = FixByReducedCost(p, solved.ReducedCosts, d.Incumbent.Prunes, nil)
	start := &relax.Start{X: solved.X, Multipliers: solved.Multipliers, Penalty: solved.Penalty}
	order := d.rank(p, solved.X)
	if len(order) == 0 {
		return d.visit(p, toRoot, start, bound)
	}
	if many := d.batch(order, solved.X); many > 1 {
		before := d.Incumbent.Objective()
		d.visit(withValue(p, order[:many], 1), toRoot, start, bound)
		if d.Incumbent.Objective() < before || d.mustStop() {
			return bound
		}
	}
	least := d.visit(withValue(p, order[:1], 1), toRoot, start, bound)
	switch {
	case d.Incumbent.Prunes(bound):
		return math.Inf(1)
	case d.mustStop():
		return bound
	}
	return min(least, d.visit(withValue(p, order[:1], 0), toRoot, start, bound))
}

func withValue(p *lp.Problem, columns []int32, value float64) *lp.Problem {
	p = withOwnBounds(p)
	for _, j := range columns {
		p.Lower[j], p.Upper[j] = value, value
	}
	return p
}
