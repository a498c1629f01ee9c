package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// pivoting is the state of the simplex method, which finishes a solve that needs more digits than the kernel gives soon.
type pivoting struct {
	method  *simplex.Solver
	widened float64 // the share of their rounding errors by which the method's rows are wider
	over    bool
}

func (p *pivoting) work() float64 {
	if p.method == nil {
		return 0
	}
	return p.method.Work
}

// considerPivoting gives the simplex method as much work as the kernel has had, once that may be enough for it.
func (s *solver) considerPivoting() {
	p, given := &s.pivoting, s.form.Given
	// A kernel that is stuck leaves a wide gap, and its point may owe its objective to the tolerance.
	stuck := !s.Brief && !s.Guide && (s.Outcome == Stalled || s.effort.stall() > 1 || s.lacksProof())
	wanted := s.Vertex || stuck || s.Feasible == nil && s.polishing.attempts >= polishesFirst
	if !wanted || s.Plain || s.form.SideRows != nil || p.over || len(given.Rows.Index) > mostPivotedNonzeros || s.cancelled() {
		return
	}
	allowance := s.effort.done
	if s.Vertex && s.Brief {
		allowance += briefHeadStart
	} else if s.Vertex {
		allowance += headStart
	}
	if p.method == nil {
		p.method = simplex.New(given)
	}
	if allowance < p.method.Estimate() {
		return
	}
	status := s.pivot(allowance - p.method.Work)
	if status == simplex.Infeasible && s.passes(p.method.Point()) { // the rows clash only within the tolerance
		p.method.Forgive()
		status = s.pivot(p.method.Work + p.method.Estimate())
	}
	p.over = status != simplex.Unfinished
	switch status {
	case simplex.Optimal:
		s.takeVertex()
	case simplex.Infeasible:
		s.takeFarkasRay()
	case simplex.Unbounded:
		s.tryPrimalRay(p.method.Ray())
	default:
	}
}

// pivot runs the simplex method for so much more work, in slices between which the solve can pause.
func (s *solver) pivot(work float64) simplex.Status {
	method := s.pivoting.method
	status := simplex.Unfinished
	limit := method.Work + work
	for status == simplex.Unfinished && method.Work < limit && !s.cancelled() {
		before := method.Work
		status = method.Run(s.ctx, min(limit-before, sliceWork))
		s.noteWork(method.Work - before)
		if status == simplex.Unfinished {
			s.pauseIfDue()
		}
	}
	return status
}

// passes reports whether x passes the check of the relaxation as it is.
func (s *solver) passes(x []float64) bool {
	if s.shift != nil {
		return s.shift.accepts(x)
	}
	return s.form.Given.CheckRelaxed(x) == nil
}

func (s *solver) pivotedPoint() form.Point {
	at := form.Point{X: s.pivoting.method.Point(), U: make([]float64, s.form.NumRows())}
	s.form.SetMultipliers(at.U, s.pivoting.method.Multipliers())
	return at
}

// takeVertex ends the solve with the simplex method's optimum, if that passes the check.
func (s *solver) takeVertex() {
	at, method := s.pivotedPoint(), s.pivoting.method
	measure := s.certify(at)
	if !s.passes(at.X) {
		return
	}
	s.point, s.measure = at, measure
	s.Feasible = at.X
	s.Objective = s.form.Objective(at.X)
	s.Outcome = Converged
	s.exact = true
	if math.IsInf(measure.Bound, -1) && !s.within(finestGap) {
		method.Tilt(s.implied.Lower, s.implied.Upper)
		status := s.pivot(method.Estimate())
		if status == simplex.Optimal {
			s.certify(s.pivotedPoint())
		}
	}
}

// takeFarkasRay ends the solve if the ray proves that there is no point. Otherwise the rows may clash only
// as their numbers were rounded, so it tries again with wider ones. A brief solve then gives up.
func (s *solver) takeFarkasRay() {
	at := s.pivotedPoint()
	s.tryFarkasRay(at.U, at.X)
	if s.Outcome == Infeasible || s.cancelled() {
		return
	}
	switch {
	case s.pivoting.widened < lastWidening && s.nearlyHolds(at.X):
		share := max(firstWidening, 2*s.pivoting.widened)
		s.pivoting = pivoting{method: simplex.New(s.widenedAt(at.X, share)), widened: share}
		s.considerPivoting()
	case s.Brief:
		s.Outcome = Stalled
	}
}

// nearlyHolds reports whether x misses the rows by so little that their rounding errors, added up, may be the cause.
func (s *solver) nearlyHolds(x []float64) bool {
	p := s.form.Given
	var missed, rounded float64
	for i := range p.Kind {
		largest := 0.0
		for e, to := p.Rows.Span(i); e < to; e++ {
			largest = max(largest, math.Abs(p.Rows.At(e)))
		}
		if largest > 0 {
			missed += p.Miss(i, x) / largest
			rounded += (s.form.DoubtOf(i) + roundingOf(p, i, x)) / largest
		}
	}
	return missed <= roundingAmplification*rounded
}

// widenedAt returns the problem with each row wider by a share of the rounding error that the check forgives near x.
func (s *solver) widenedAt(x []float64, share float64) *lp.Problem {
	p := *s.form.Given
	p.RowLower, p.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for i, kind := range p.Kind {
		if kind != lp.Abs {
			width := share * (s.form.DoubtOf(i) + roundingOf(&p, i, x))
			p.RowLower[i] -= width
			p.RowUpper[i] += width
		}
	}
	return &p
}
