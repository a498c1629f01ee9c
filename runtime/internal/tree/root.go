package tree

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/cuts"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// cutRoot adds cuts to the problem in rounds, for as long as they raise its LP, and keeps those that are tight at the end.
func (s *search) cutRoot(root *node) {
	rounds := mostQuickRounds
	if s.OnBound != nil {
		rounds = mostRounds
	}
	if s.isHasty() {
		return
	}
	base := s.problem
	separator := cuts.NewSeparator(base)
	var kept []cuts.Cut
	first, last, stalls := math.NaN(), math.Inf(-1), 0
	for round := 0; s.solveRoot(root); round++ {
		objective := s.lp.Objective()
		if round == 0 {
			first = objective
		}
		stalls++
		if objective-last > leastRoundGain*(objective-first)+leastRelativeGain*math.Abs(objective) {
			stalls = 0
		}
		last = objective
		var found []cuts.Cut
		if round < rounds && stalls < mostStalls && s.work < cuttingShare*s.Work {
			found = s.separate(separator)
		}
		tight, basis := tightOnly(kept, s.lp.Basis(), base.NumRows())
		if len(found) == 0 && len(tight) == len(kept) {
			return
		}
		kept = slices.Concat(tight, found)
		s.load(cuts.Append(base, kept), basis)
		if !s.trail.Propagate() {
			root.bound = math.Inf(1)
			return
		}
		if len(found) == 0 {
			return
		}
	}
}

// solveRoot reports whether the root's LP has an optimum that leaves it open.
func (s *search) solveRoot(root *node) bool {
	for range mostSolves {
		status := s.lp.Solve(pivotsPerSolve, math.Inf(1))
		if status == simplex.Optimal {
			closed := s.raiseBound(root)
			if s.OnBound != nil {
				s.OnBound(root.bound)
			}
			return !closed
		}
		if status != simplex.Unfinished || !s.goesOn() {
			break
		}
	}
	return false
}

// separate returns the best cuts of the rows themselves and of the tableau's.
func (s *search) separate(separator *cuts.Separator) []cuts.Cut {
	s.lp.Point(s.x)
	found := separator.Separate(s.ctx, s.x)
	tableau := 0
	for _, j := range s.binaries {
		if s.OnBound != nil && tableau < mostTableauRows && math.Abs(s.x[j]-0.5) < 0.5-leastCutFraction && s.lp.RowOf(j, s.u) {
			found = append(found, separator.Round(s.problem, s.u, s.x)...)
			tableau++
		}
	}
	s.work += separator.TakeWork()
	return cuts.Select(found, len(s.x), max(s.given.NumRows()/2, leastCutsPerRound))
}

// tightOnly returns the cuts that are tight, which follow so many other rows, and the basis without the rest.
func tightOnly(all []cuts.Cut, basis simplex.Basis, rows int) (tight []cuts.Cut, without simplex.Basis) {
	without = simplex.Basis{Basic: basis.Basic, Tight: basis.Tight[:rows:rows]}
	for at, cut := range all {
		if basis.Tight[rows+at] {
			tight, without.Tight = append(tight, cut), append(without.Tight, true)
		}
	}
	return tight, without
}

// boxed gives the continuous columns the finite bounds that the rows or the incumbent imply, without which no bound could be proven.
func (s *search) boxed(p *lp.Problem) *lp.Problem {
	isInfinite := func(bound float64) bool { return math.IsInf(bound, 0) }
	if !slices.ContainsFunc(p.Lower, isInfinite) && !slices.ContainsFunc(p.Upper, isInfinite) {
		return p
	}
	q, limited := *p, p
	if objective := s.Incumbent.Objective(); !isInfinite(objective) {
		row := cuts.Cut{Upper: objective - p.Offset + objectiveMargin*(math.Abs(objective)+math.Abs(p.Offset))}
		for j, cost := range p.Cost {
			if cost != 0 {
				row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, cost)
			}
		}
		limited = cuts.Append(p, []cuts.Cut{row})
	}
	implied := propagate.Run(s.ctx, limited, false, boxingRounds)
	if implied.Conflict < 0 {
		q.Lower, q.Upper = implied.Lower, implied.Upper
	}
	return &q
}
