package relax

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// certify measures a point and keeps its bound.
func (s *solver) certify(at form.Point) certify.Measure {
	m := s.judge.Measure(at)
	if (s.inRegion || s.WantReducedCosts) && (m.Bound > s.Bound || s.proof == nil) {
		s.proof = append(s.proof[:0], at.U...)
	}
	s.Bound = max(s.Bound, m.Bound)
	if s.open && math.IsInf(m.Bound, -1) {
		m.DualResidual = s.judge.DualResidual()
		s.Bound = max(s.Bound, s.judge.ShrunkBound(at))
	}
	return m
}

// examine draws every conclusion from s.point and s.measure, and sets the
// outcome. Unless it is told to, it mends no point that could not end the solve.
func (s *solver) examine(alwaysMend bool) {
	mend := alwaysMend || s.worthMending()
	s.checks++
	s.noteWork(checkPasses * s.effort.pass)
	s.reportBound(s.Bound)
	if mend {
		s.seekIncumbent()
	} else if s.form.Blocks != nil {
		s.offer(s.point.X, s.mender.Snap)
	}
	if s.Outcome == Infeasible {
		return
	}
	s.Outcome = s.verdict(s.standingOfPoint())
	if !mend && s.Outcome != running && s.Outcome != Closed { // this is the last chance of a feasible point
		s.examine(true)
		return
	}
	if mend && s.Outcome == running {
		s.considerRays()
	}
	if s.Outcome == running || s.Outcome == Stalled || s.lacksProof() {
		s.considerPivoting()
	}
}

// lacksProof reports whether the solve has converged with a bound that does not show it, as columns without bounds can cause.
func (s *solver) lacksProof() bool {
	return s.Outcome == Converged && s.open && !s.exact && s.Objective-s.Bound > s.allowedGap(s.Objective)
}

// judgeIncumbent sets the outcome if a new incumbent ends the solve.
func (s *solver) judgeIncumbent() {
	s.Outcome = s.verdict(s.standingOfPoint())
	if s.lacksProof() {
		s.considerPivoting()
	}
}

// seemsFeasible reports whether a young solve shows no sign that the rows clash. If they did, the multipliers
// would grow until the bound passed the objective of every point. Looking for a proof takes several passes.
func (s *solver) seemsFeasible() bool {
	young := !s.Brief && !s.Vertex && !s.open && s.effort.done < youngPasses*s.effort.pass
	return young && s.Bound <= s.measure.Objective+s.allowedGap(s.measure.Objective) && !s.cancelled()
}

// worthMending reports whether a feasible point near s.point might end the solve.
func (s *solver) worthMending() bool {
	m := s.measure
	nearTarget := m.Objective+m.PrimalError-s.Bound <= mendingLeeway*s.target()*math.Abs(m.Objective)
	// Where mending fails, there may be no feasible point at all, and the sooner that is known the better.
	mayBeInfeasible := !s.mendable && (!s.easy || s.checks >= unmendedChecks)
	return nearTarget || mayBeInfeasible || s.open || s.cancelled()
}

// hasNoTimeToMend reports whether the solve is a cancelled guide, which needs no feasible point, and so large that one would hold it up.
func (s *solver) hasNoTimeToMend() bool {
	return s.Guide && s.effort.pass > quickPass && s.cancelled()
}

// seekIncumbent mends s.point. If that fails, it looks for a conflict among the rows.
func (s *solver) seekIncumbent() {
	if s.hasNoTimeToMend() {
		return
	}
	s.offerPoint()
	if s.mendable {
		return
	}
	if !s.seemsFeasible() {
		s.propagateOnce()
	}
}

// offerPoint offers s.point, and whatever edit of it might be better.
func (s *solver) offerPoint() {
	s.mendable = s.offer(s.point.X, nil)
	if s.Guide && s.cancelled() || s.within(s.target()) {
		return
	}
	m := s.measure
	if s.form.Blocks != nil {
		s.offer(s.point.X, s.mender.Snap)
	} else if s.mendable && m.Objective+m.Violation*m.Size < s.Objective { // so scaling could beat what mending gave
		s.offer(s.point.X, func(x []float64) { s.mender.Scale(x, m.Violation) })
	}
}

// offer mends a copy of x, after an edit if one is given. The result becomes
// the incumbent if it is the best so far. offer reports whether it was feasible.
func (s *solver) offer(x []float64, edit func(x []float64)) bool {
	if s.scratch == nil {
		s.scratch = make([]float64, len(x))
	}
	s.workers.Split(len(x), func(from, to int) { copy(s.scratch[from:to], x[from:to]) })
	if edit != nil {
		edit(s.scratch)
	}
	mended := s.mender.Mend(s.scratch)
	if !mended || s.shift != nil && !s.shift.accepts(s.scratch) {
		return false
	}
	objective := certify.Objective(s.form.Problem, s.scratch, s.workers)
	better := objective < s.Objective
	if min(objective, s.Objective) < s.Bound { // a point below the bound owes that to the tolerance
		better = math.Abs(objective-s.Bound) < math.Abs(s.Objective-s.Bound)
	}
	if better {
		s.Objective = objective
		s.Feasible, s.scratch = s.scratch, s.Feasible
	}
	return true
}
