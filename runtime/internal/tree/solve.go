package tree

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// solve solves a node's LP, raises its bound and fixes by reduced cost. It returns the LP's objective or NaN, and whether the node is still open.
func (s *search) solve(n *node) (objective float64, open bool) {
	t := s.trail
	for _, j := range s.binaries {
		s.lp.SetBounds(j, t.Lower[j], t.Upper[j])
	}
	s.work += nodeWork + float64(2*len(s.x)+len(s.problem.Rows.Index))
	s.updateCutoff()
	cutoff := s.cutoff
	for range mostSolves {
		switch s.lp.Solve(pivotsPerSolve, cutoff) {
		case simplex.Infeasible:
			s.lp.Ray(s.u)
			if !s.prover.refutes(s.u, t.Lower, t.Upper) {
				s.drop(n)
			}
			return math.NaN(), false
		case simplex.Optimal:
			objective = s.lp.Objective()
			if s.raiseBound(n) || s.Incumbent.Prunes(objective) {
				s.drop(n)
				return objective, false
			}
			s.lp.Point(s.x)
			s.fixByReducedCost(n)
			return objective, true
		case simplex.Unfinished:
			objective = s.lp.Objective()
			if objective > cutoff {
				cutoff = math.Inf(1) // it goes on to the optimum if this proves nothing
				if s.raiseBound(n) {
					return objective, false
				}
			}
			if s.goesOn() {
				continue
			}
			s.putOff(n)
			return math.NaN(), false
		default:
		}
		break
	}
	s.drop(n)
	return math.NaN(), false
}

// raiseBound proves a bound from the LP's multipliers, and reports whether that closes the node.
func (s *search) raiseBound(n *node) bool {
	s.lp.Multipliers(s.u)
	s.prover.last = s.prover.bound(s.u, s.trail.Lower, s.trail.Upper)
	n.bound = max(n.bound, s.prover.last)
	return s.Incumbent.Prunes(n.bound)
}

// drop gives up a node, whose bound then stands unless it prunes.
func (s *search) drop(n *node) {
	if !s.Incumbent.Prunes(n.bound) {
		s.dropped = min(s.dropped, n.bound)
	}
}

// updateCutoff finds by bisection a bound that prunes, as low as can be. With whole costs that is nearly 1 below the incumbent.
func (s *search) updateCutoff() {
	objective := s.Incumbent.Objective()
	if objective == s.cutoffFor {
		return
	}
	s.cutoff, s.cutoffFor = objective, objective
	below := objective - max(math.Abs(objective), 1)
	for range cutoffBisections {
		middle := (below + s.cutoff) / 2
		if s.Incumbent.Prunes(middle) {
			s.cutoff = middle
		} else {
			below = middle
		}
	}
}

// fixByReducedCost follows raiseBound.
func (s *search) fixByReducedCost(n *node) {
	t, v := s.trail, s.prover
	for _, j := range s.binaries {
		rise := math.Abs(v.reduced[j]) - 2*v.doubt[j]
		if t.Lower[j] == t.Upper[j] || v.last+rise-0x1p-51*(math.Abs(v.last)+rise) < s.cutoff || !(rise > 0) || math.IsInf(v.last, -1) {
			continue
		}
		value := 0.0
		if v.reduced[j] < 0 {
			value = 1
		}
		if s.x[j] == value {
			n.fixings = append(n.fixings, fixing{j, value == 1})
			t.Assign(j, value)
		}
	}
}
