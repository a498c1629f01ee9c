package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
)

// proofs is the state of the searches that only some problems need: for a
// feasible point where mending fails, and for a proof that there is no optimum.
type proofs struct {
	costless   *form.Form
	scaling    *scd.Scaling
	refuter    *certify.Judge
	polishedAt float64
	previous   form.Point
	comparedAt float64
}

func (s *solver) prepareProofs() *proofs {
	p := &s.proofs
	if p.costless == nil {
		p.costless = s.form.WithCost(make([]float64, s.form.NumColumns()))
		p.scaling = scd.NewScaling(p.costless)
		p.refuter = certify.NewJudge(p.costless, s.implied.Lower, s.implied.Upper, s.workers)
	}
	return p
}

// considerPolish looks for a feasible point near s.point, by running the kernel
// without costs, which converges much faster. It does so when the result would
// end the solve, and now and then before, so that a time limit finds an answer.
func (s *solver) considerPolish() {
	m, e := s.measure, &s.effort
	scale := s.target() * math.Abs(m.Objective)
	near := s.errorLeft() <= scale && m.Objective-s.Bound <= scale || s.open && s.meetsKKT(m.Objective)
	budget, wait := e.done/8, 4.0
	if near {
		budget, wait = e.done, 1.3
	}
	if e.done < wait*s.proofs.polishedAt {
		return
	}
	p := s.prepareProofs()
	p.polishedAt = e.done
	at := form.Point{X: slices.Clone(s.point.X), U: make([]float64, len(s.point.U))}
	s.chase(p.costless, p.scaling, at, budget, func() bool { return s.offer(at.X, nil) })
}

// chase runs the kernel on another objective from a point, which it keeps up
// to date, until found says so or the work is spent.
func (s *solver) chase(f *form.Form, scaling *scd.Scaling, at form.Point, budget float64, found func() bool) {
	const epochs = 16
	k := scd.New[float64](f, scaling, at, 1, s.workers, s.Seed)
	for spent := 0.0; spent < budget; spent += epochs * s.effort.pass {
		for range epochs {
			if s.ctx.Err() != nil {
				return
			}
			k.Sweep()
			k.Update()
			s.Epochs++
		}
		if k.Read(false, at); found() {
			return
		}
	}
}

// considerRays tests the way that the point has moved for a proof of
// infeasibility or unboundedness, where one is still possible.
func (s *solver) considerRays() {
	mayEscape := math.IsInf(s.Bound, -1)
	if s.Feasible != nil && !mayEscape || s.effort.done < 1.5*s.proofs.comparedAt {
		return
	}
	p := s.prepareProofs()
	if p.comparedAt = s.effort.done; p.previous.X == nil {
		p.previous = s.form.NewPoint()
	}
	for j, x := range s.point.X {
		p.previous.X[j] = x - p.previous.X[j]
	}
	for i, u := range s.point.U {
		p.previous.U[i] = u - p.previous.U[i]
	}
	switch {
	case s.Feasible == nil && (s.refute(p.previous.U) || s.open && s.refuteStrictly()):
		s.Outcome = Infeasible
	case mayEscape && certify.Escapes(s.form, p.previous.X):
		s.Outcome = Escapes
	}
	copy(p.previous.X, s.point.X)
	copy(p.previous.U, s.point.U)
}

func (s *solver) refute(ray []float64) bool {
	rows := s.proofs.refuter.Refute(ray)
	if rows != nil {
		s.Conflict = s.implied.Explain(rows)
	}
	return rows != nil
}

// refuteStrictly serves columns without a bound, on which a certificate's
// reduced cost must have just the right sign. Under a cost that draws each such
// column towards its open side, the multipliers keep a margin on all of them.
func (s *solver) refuteStrictly() bool {
	pull := make([]float64, s.form.NumColumns())
	for j := range pull {
		if lower, upper := math.IsInf(s.implied.Lower[j], -1), math.IsInf(s.implied.Upper[j], 1); upper && !lower {
			pull[j] = -1
		} else if lower && !upper {
			pull[j] = 1
		}
	}
	tilted := s.form.WithCost(pull)
	at := form.Point{X: slices.Clone(s.point.X), U: make([]float64, len(s.point.U))}
	s.chase(tilted, scd.NewScaling(tilted), at, s.effort.done/8, func() bool { return false })
	return s.refute(at.U)
}
