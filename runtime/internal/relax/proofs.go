package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// proofs is the state of the search, which only some problems need, for a ray that proves that there is no optimum.
type proofs struct {
	costlessJudge *certify.Judge
	previous      form.Point // s.point at the last comparison
	comparedAt    float64    // the work done by then
}

// considerRays tests the way that the point has moved for a proof of
// infeasibility or unboundedness, where one is still possible.
func (s *solver) considerRays() {
	p := &s.proofs
	mayBeInfeasible := s.Feasible == nil && !s.seemsFeasible()
	mayBeUnbounded := math.IsInf(s.Bound, -1)
	if !mayBeInfeasible && !mayBeUnbounded || s.form.SideRows != nil || s.effort.done < rayGrowth*p.comparedAt {
		return
	}
	p.comparedAt = s.effort.done
	if p.previous.X == nil {
		p.previous = s.form.NewPoint()
	}
	move := p.previous // in the same memory
	for j, x := range s.point.X {
		move.X[j] = x - p.previous.X[j]
	}
	for i, u := range s.point.U {
		move.U[i] = u - p.previous.U[i]
	}
	if mayBeInfeasible {
		s.tryFarkasRay(move.U, s.point.X)
	}
	if mayBeInfeasible && s.open && s.Outcome == running {
		s.tryStrictFarkasRay()
	}
	if mayBeUnbounded && s.Outcome == running {
		s.tryPrimalRay(move.X)
	}
	copy(p.previous.X, s.point.X)
	copy(p.previous.U, s.point.U)
}

// tryFarkasRay ends the solve if some multipliers lead to a proof of infeasibility. x shows how large the rows' terms are.
func (s *solver) tryFarkasRay(ray, x []float64) {
	p := &s.proofs
	if p.costlessJudge == nil {
		p.costlessJudge = certify.NewJudge(s.form.WithCost(make([]float64, s.form.NumColumns())), s.implied.Lower, s.implied.Upper, s.workers)
	}
	rows := p.costlessJudge.FarkasRows(s.ctx, ray, x)
	if rows != nil {
		s.Conflict = s.implied.Explain(rows)
		s.Outcome = Infeasible
	}
}

// tryStrictFarkasRay serves columns without a bound, on which a certificate's
// reduced cost must have just the right sign. Under a cost that draws each such
// column towards its open side, the multipliers keep a margin on all of them.
func (s *solver) tryStrictFarkasRay() {
	cost := make([]float64, s.form.NumColumns())
	for j := range cost {
		openBelow := math.IsInf(s.implied.Lower[j], -1)
		openAbove := math.IsInf(s.implied.Upper[j], 1)
		if openAbove && !openBelow {
			cost[j] = -1
		} else if openBelow && !openAbove {
			cost[j] = 1
		}
	}
	at := form.Point{X: slices.Clone(s.point.X), U: make([]float64, len(s.point.U))}
	d, _ := s.newDescent(s.form.WithCost(cost), at)
	d.kernel.Restart(1)
	// That work is not the method's own, by which its progress is judged.
	done := s.effort.done
	for s.effort.done < (1+strictRayBudget)*done+leastPolishPasses*s.effort.pass && !s.cancelled() {
		d.count(d.kernel.PlainEpoch(), false)
	}
	s.effort.done = done
	d.kernel.Read(at)
	s.tryFarkasRay(at.U, at.X)
}

// tryPrimalRay ends the solve if a direction of x, which it changes, leads to a proof that the objective has no bound.
func (s *solver) tryPrimalRay(ray []float64) {
	proven := certify.ProvesUnbounded(s.ctx, s.form, ray)
	if proven {
		s.Outcome = Escapes
	}
}
