// Package tree is branch and cut for small problems, on the dual simplex method. A node takes a few pivots, where
// coordinate descent would take a hundred passes. It solves the subproblems of the dives, and small models whole.
//
// The simplex method is not trusted. A node is closed only by propagation, or by a bound or a ray that proof.go has confirmed.
// One that only seems closed is dropped too, but its proven bound then limits the result's.
package tree

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// Incumbent is the best answer, which others may improve at any time.
type Incumbent interface {
	// Offer checks a point, and keeps it if it is good.
	Offer(x []float64)
	// Objective returns the incumbent's, or +∞.
	Objective() float64
	// Prunes reports whether nothing with this bound can beat it.
	Prunes(bound float64) bool
}

// Options steer a search.
type Options struct {
	Incumbent Incumbent
	// Work is how much it may take, and Spend is given it as it is done. That may pause the search.
	Work  float64
	Spend func(work float64)
	// OnBound is nil for a search that is after answers alone. Otherwise the search cuts for longer, takes the weakest nodes first, and reports its bound as it rises.
	OnBound func(bound float64)
}

// Suits reports whether a problem is small enough for a search with so much work, and has no column far from 0.
func Suits(p *lp.Problem, work float64) bool {
	rows, nonzeros := float64(p.NumRows()), float64(len(p.Rows.Index))
	for j, lower := range p.Lower {
		if lower < p.Upper[j] && max(lower, -p.Upper[j]) > furthestBound {
			return false
		}
	}
	return rows <= mostRows && nonzeros <= mostNonzeros && rows*(nonzeros+pivotWorkPerRow*rows) <= firstSolveShare*work
}

// Search returns a bound on the answers that it has not offered and that could beat the incumbent, which is +∞ if there are none.
// It also reports whether it came to its end within its work.
func Search(ctx context.Context, p *lp.Problem, options Options) (bound float64, complete bool) {
	s := &search{Options: options, ctx: ctx, given: p, dropped: math.Inf(1), cutoff: math.Inf(1), cutoffFor: math.Inf(1)}
	root := &node{bound: math.Inf(-1), column: -1}
	s.load(s.boxed(p), simplex.Basis{})
	if !s.trail.Propagate() {
		return math.Inf(1), true
	}
	s.x = slices.Clone(s.trail.Lower)
	for j, binary := range p.Binary {
		if binary && p.Lower[j] < p.Upper[j] {
			s.binaries = append(s.binaries, int32(j))
		}
	}
	s.pseudocosts = newPseudocosts(p.NumColumns())
	s.cutRoot(root)
	s.rootFixed = len(s.trail.Fixed)
	s.open = nodes{root}
	for len(s.open) > 0 && len(s.open) < mostOpenNodes && s.goesOn() {
		s.plunge(s.nextNode())
		if s.OnBound != nil && len(s.open) > 0 {
			s.OnBound(min(s.open[0].bound, s.dropped))
		}
	}
	s.goesOn()
	bound = s.dropped
	for _, n := range s.open {
		bound = min(bound, n.bound)
	}
	return bound, len(s.open) == 0
}

type search struct {
	Options
	ctx      context.Context
	given    *lp.Problem
	binaries []int32 // the free ones

	// problem has the cuts too, and the others are of it.
	problem   *lp.Problem
	lp        *simplex.Dual
	trail     *propagate.Trail
	prover    *prover
	rootFixed int
	x, u      []float64

	open nodes
	// dropped is the least bound of the nodes that were given up without a proof.
	dropped float64
	// cutoff is about the least bound that prunes, for an incumbent with the objective cutoffFor.
	cutoff, cutoffFor float64
	pseudocosts
	work, spent float64
}

// load makes a problem with the same columns the one to search.
func (s *search) load(p *lp.Problem, basis simplex.Basis) {
	s.collectWork()
	s.problem, s.lp, s.trail, s.prover = p, simplex.NewDual(p, basis), propagate.NewTrail(p), newProver(p)
	s.u = make([]float64, p.NumRows())
}

func (s *search) collectWork() {
	if s.lp != nil {
		s.work += s.lp.Work + float64(s.trail.Work)
		s.lp.Work, s.trail.Work = 0, 0
	}
}

// goesOn hands in the work so far, and reports whether there is more to be had.
func (s *search) goesOn() bool {
	s.collectWork()
	s.Spend(s.work - s.spent)
	s.spent = s.work
	return s.work < s.Work && s.ctx.Err() == nil
}

// plunge goes down from a node for as long as it can, and puts off the other children.
func (s *search) plunge(n *node) {
	if s.Incumbent.Prunes(n.bound) {
		return
	}
	s.trail.Backtrack(s.rootFixed)
	for above := n.parent; above != nil; above = above.parent {
		if !s.enter(above) {
			return
		}
	}
	for n != nil && s.enter(n) && s.trail.Propagate() {
		n = s.expand(n)
		if n != nil && (!s.goesOn() || s.isFarBehind(n)) {
			s.putOff(n)
			return
		}
	}
}

// isHasty reports whether a first answer matters more than a small tree.
func (s *search) isHasty() bool { return s.OnBound == nil && math.IsInf(s.Incumbent.Objective(), 1) }

// isFarBehind reports whether a search for a bound has better nodes to work on.
func (s *search) isFarBehind(n *node) bool {
	return s.OnBound != nil && n.bound > s.open[0].bound+plungeGapShare*(s.cutoff-s.open[0].bound)
}

// enter makes a node's fixings, and reports whether they agree with the others.
func (s *search) enter(n *node) bool {
	agree := n.column < 0 || s.trail.Assign(n.column, n.value)
	for _, f := range n.fixings {
		value := 0.0
		if f.one {
			value = 1
		}
		agree = agree && s.trail.Assign(f.column, value)
	}
	return agree
}

// expand solves a node's LP and branches. It returns the child to go on with, or nil.
func (s *search) expand(n *node) *node {
	objective, open := s.solve(n)
	if n.column >= 0 && !math.IsNaN(objective) && n.distance > integral {
		s.observe(n.column, n.value, (min(objective, s.cutoff)-n.objective)/n.distance)
	}
	if !open {
		return nil
	}
	j := s.chooseBranch(objective)
	if j < 0 {
		s.offer()
		j = s.leastWhole()
	}
	if j < 0 || s.Incumbent.Prunes(n.bound) {
		s.drop(n)
		return nil
	}
	first := math.Round(s.x[j] + upwardBias)
	children := [2]*node{}
	for at, value := range [2]float64{first, 1 - first} {
		children[at] = &node{parent: n, column: j, value: value, bound: n.bound, objective: objective, distance: max(math.Abs(value-s.x[j]), integral)}
	}
	s.putOff(children[1])
	return children[0]
}

// offer hands over the LP's point, whose binary columns are whole.
func (s *search) offer() {
	x := slices.Clone(s.x)
	for j, value := range x {
		if s.given.Binary[j] {
			value = math.Round(value)
		}
		x[j] = min(max(value, s.given.Lower[j]), s.given.Upper[j])
	}
	if s.given.CheckChoice(x) == nil {
		s.Incumbent.Offer(x)
	}
}
