package relax

import "math"

// standing is what a method knows of its point, for the stopping rules.
type standing struct {
	// optimality is Closed or Converged if the point is as good as was asked, and otherwise running.
	optimality Outcome
	// errorLeft estimates how far the point is from optimal. It is in units of the objective, whose size is scale.
	errorLeft, scale float64
	// violation is the most by which the point misses a row.
	violation float64
}

// verdict applies the stopping rules of every method, and notes the progress that the rule for stalls goes by.
func (s *solver) verdict(at standing) Outcome {
	weight := max(violationWeight*at.scale, leastViolationWeight)
	s.effort.progress.observe(at.errorLeft+weight*at.violation, s.effort.done)
	mayStall := s.Brief || !s.Patient
	switch {
	case s.enough(s.Bound):
		return Sufficient
	case at.optimality != running:
		return at.optimality
	case s.cancelled():
		return Cancelled
	case mayStall && s.effort.stall() > 1, s.effort.exhausted():
		return Stalled
	}
	return running
}

// enough reports whether the caller would stop at a bound.
func (s *solver) enough(bound float64) bool { return s.Enough != nil && s.Enough(bound) }

// target returns the relative gap that would end the solve now.
func (s *solver) target() float64 {
	if s.effort.done < s.effort.eagerUntil {
		return finestGap
	}
	return max(s.Gap, finestGap)
}

// allowedGap returns the gap that would end the solve now, at some objective. Near 0, no relative gap
// closes. It is then what float64 sums can be off by, which is also how near an objective must be to count as optimal.
func (s *solver) allowedGap(objective float64) float64 {
	return max(s.target()*math.Abs(objective), s.negligible)
}

// within reports whether the certified gap is at most the given one.
func (r *Result) within(relative float64) bool {
	gap := math.Abs(r.Objective - r.Bound)
	return !math.IsInf(gap, 1) && gap <= relative*max(math.Abs(r.Objective), math.Abs(r.Bound))
}

// errorLeft estimates, in units of the objective, how far s.point is from optimal.
func (s *solver) errorLeft() float64 { return s.measure.PrimalError + s.measure.DualError }

// standingOfPoint is the standing of s.point, which has been measured.
func (s *solver) standingOfPoint() standing {
	m, target := s.measure, s.target()
	at := standing{errorLeft: s.errorLeft(), scale: math.Abs(m.Objective), violation: m.Violation}
	// Near an optimum of 0 no relative gap closes, so rounding errors set a floor.
	noise := max(finestGap*m.Size, s.negligible)
	guides := at.errorLeft <= target*at.scale+noise && m.Violation <= min(guideViolation, guideViolationPerGap*target)
	switch {
	case s.within(target):
		at.optimality = Closed
	case s.Feasible != nil && math.Abs(s.Objective-s.Bound) <= noise,
		s.Guide && !s.mendable && !s.easy && guides,
		s.open && s.Feasible != nil && s.meetsKKT(s.Objective):
		at.optimality = Converged
	}
	return at
}

// meetsKKT reports whether s.point meets the optimality conditions, and a feasible point with
// this objective is as good. A problem with unbounded columns then stops without a proof.
func (s *solver) meetsKKT(objective float64) bool {
	m := s.measure
	tolerance := max(min(s.target()/kktMargin, coarsestKKT), finestGap)
	allowed := tolerance*math.Abs(m.Objective) + finestGap*m.Size
	return s.errorLeft() <= allowed && m.DualResidual <= tolerance && objective-m.Objective <= kktMendingCost*allowed
}
