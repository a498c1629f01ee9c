package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/scd/factors"
)

// factorMethod is the method of the kernel for a factor graph. It goes by the
// kernel's estimates, and has them certified when they would end the solve.
type factorMethod struct {
	*solver
	problem     *lp.Problem
	kernel      *factors.Kernel
	sides       *factorSides
	control     controller
	roundEpochs int
	now         factors.Estimate
	// greatestObjective is above that of every feasible point. A bound beyond it suggests that there is none.
	greatestObjective float64

	bestMultipliers []float64
	bestBound       float64 // the kernel's estimate for bestMultipliers
	certified       bool    // Result.Bound takes account of bestMultipliers

	labels, bestLabels []int32
	bestLabelsCost     float64
	labelsProgress     progress // of the gap from bestLabelsCost to bestBound

	// These are the work done at the last attempt at a feasible point, and at the last bound for Options.OnBound.
	mendedAt, reportedAt float64
}

// runFactors leaves the solve running for the tuned method if the LP seems infeasible,
// as that method can prove it, or has stalled without a feasible point.
func (s *solver) runFactors(p *lp.Problem) {
	s.effort = newEffort(p, s.Options)
	m := newFactorMethod(s, p)
	s.drive(m)
	if s.Outcome == seemsInfeasible {
		epochs := s.Epochs
		s.Result = nothingFound()
		s.Epochs = epochs
		return
	}
	m.conclude()
	if !s.Guide && s.Outcome == Stalled && s.Feasible == nil {
		s.Start = &Start{X: s.X, Multipliers: s.Multipliers}
		s.Outcome = running
		s.Objective = math.Inf(1)
	}
}

func newFactorMethod(s *solver, p *lp.Problem) *factorMethod {
	var start Start
	if s.Start != nil {
		start = *s.Start
	}
	own := *p
	if s.sideRows != nil {
		own.Cost = slices.Clone(p.Cost)
	}
	kernel := factors.New(&own, s.Graph, s.workers, start.X, start.Multipliers)
	var sides *factorSides
	if s.sideRows != nil {
		sides = newFactorSides(kernel, p, s.sideRows, start.Multipliers)
	}
	control := newController(factorRestarts(), kernel.Penalty, start.Penalty)
	kernel.Penalty = control.penalty
	return &factorMethod{
		solver:            s,
		problem:           p,
		kernel:            kernel,
		sides:             sides,
		control:           control,
		roundEpochs:       fewestFactorEpochs,
		greatestObjective: greatestObjective(p, s.Graph),
		bestBound:         math.Inf(-1),
		labels:            make([]int32, len(s.Graph.Variables)),
		bestLabelsCost:    math.Inf(1),
		labelsProgress:    noProgress(),
	}
}

// greatestObjective returns an objective that no feasible point exceeds.
func greatestObjective(p *lp.Problem, g *lp.FactorGraph) float64 {
	sum, size := p.Offset, math.Abs(p.Offset)
	addGreatest := func(columns []int32) {
		greatest := math.Inf(-1)
		for _, j := range columns {
			if p.Cost[j] > greatest {
				greatest = p.Cost[j]
			}
		}
		sum += greatest
		size += math.Abs(greatest)
	}
	for _, v := range g.Variables {
		addGreatest(v.Columns)
	}
	for _, f := range g.Factors {
		addGreatest(f.Columns)
	}
	return sum + greatestObjectiveMargin*size + leastGreatestObjectiveMargin
}

// round runs some epochs and prices the tables. The next gets as many epochs as would take as long as that pricing did.
func (m *factorMethod) round() {
	var stepping float64
	for range m.roundEpochs {
		if m.cancelled() && m.control.epochs > 0 { // the kernel has no estimates before its first epoch
			break
		}
		work := m.sides.epoch(m.kernel)
		work += m.kernel.Work() + epochOverhead
		stepping += work
		m.control.epochs++
		m.countEpoch(work)
	}
	if stepping == 0 { // the last pricing stands
		return
	}
	pricing := m.price()
	m.effort.done += pricing
	m.noteWork(pricing)
	balanced := int(pricing / stepping * float64(m.roundEpochs))
	m.roundEpochs = min(max(balanced, fewestFactorEpochs), mostFactorEpochs)
}

// price renews the estimates, keeps the best multipliers and labelling, and returns its work.
func (m *factorMethod) price() float64 {
	m.now = m.sides.estimate(m.kernel.Price(), m.Gap)
	if m.now.Bound > m.bestBound || m.bestMultipliers == nil {
		m.bestBound = m.now.Bound
		m.bestMultipliers = append(m.bestMultipliers[:0], m.kernel.U...)
		m.sides.keepPrices()
		m.certified = false
	}
	cost := m.sides.costOfLabels(m.kernel.Snap(m.labels), m.labels)
	if cost < m.bestLabelsCost {
		m.bestLabelsCost = cost
		m.bestLabels = append(m.bestLabels[:0], m.labels...)
	}
	return m.kernel.Work()
}

// provenBound returns and reports the bound of the best multipliers. It fills reducedCosts, which may be nil, as certify.FactorBound does.
func (m *factorMethod) provenBound(reducedCosts []float64) float64 {
	bound := m.sides.bound(m.problem, func(p *lp.Problem) float64 {
		return certify.FactorBound(p, m.Graph, m.bestMultipliers, reducedCosts, m.workers)
	})
	m.noteWork(factorBoundPasses * m.effort.pass)
	m.reportBound(bound)
	return bound
}

// certifyBound is provenBound for the result.
func (m *factorMethod) certifyBound(reducedCosts []float64) float64 {
	bound := m.provenBound(reducedCosts)
	m.Bound = max(m.Bound, bound)
	m.certified = true
	m.effort.done += factorBoundPasses * m.effort.pass
	return bound
}

// considerReport gives Options.OnBound a bound now and then. That is not
// counted as the method's work, so that listening does not change its course.
func (m *factorMethod) considerReport() {
	if m.OnBound != nil && !m.certified && m.effort.done >= reportGrowth*m.reportedAt {
		m.reportedAt = m.effort.done
		m.provenBound(nil)
	}
}

func (m *factorMethod) assess() {
	if !(m.now.Bound <= m.greatestObjective) {
		m.Outcome = seemsInfeasible
		return
	}
	m.labelsProgress.observe(m.labelsGap(), m.effort.done)
	if !m.certified && m.enough(m.bestBound) {
		m.certifyBound(nil)
	}
	at := m.standing()
	m.Outcome = m.verdict(at)
	if m.Outcome == running {
		m.Outcome = m.verdictOnGap(at)
	}
}

func (m *factorMethod) labelsGap() float64 { return m.bestLabelsCost - m.bestBound }

// standing counts the point as optimal only if no more work could improve on it.
func (m *factorMethod) standing() standing {
	at := standing{
		errorLeft: m.now.PrimalError + max(m.now.DualError, math.Abs(m.now.Objective-m.bestBound)),
		scale:     math.Abs(m.bestBound),
		violation: m.now.Violation,
	}
	noise := estimateNoise * at.scale
	if m.labelsGap() <= noise || m.now.Violation == 0 && m.now.DualError <= noise {
		at.optimality = Converged
	}
	return at
}

// verdictOnGap ends a solve that could go on, if the estimates say that more work would not serve the caller.
func (m *factorMethod) verdictOnGap(at standing) Outcome {
	target := m.target()
	allowed := targetShare * target * at.scale
	switch {
	case m.Enough != nil && !m.Enough(m.bestBound+errorMargin*at.errorLeft): // not even the optimum would be enough
		return Converged
	case m.Guide && m.mayBeTight(at):
		return running
	case m.labelsGap() <= allowed:
		return Converged
	case at.errorLeft > target*at.scale+estimateNoise:
		return running
	case m.Guide && at.violation <= guideViolation:
		return Converged
	case m.Guide || m.effort.done <= mendingGrowth*m.mendedAt:
		return running
	}
	m.mendedAt = m.effort.done
	mendedCost := m.sides.costOfPoint(m.kernel.Mend(nil))
	if mendedCost-m.bestBound <= allowed+estimateNoise {
		return Converged
	}
	return running
}

// mayBeTight reports whether a labelling is closing in on the bound. A little more work may then prove it optimal.
func (m *factorMethod) mayBeTight(at standing) bool {
	near := m.labelsGap() <= min(tightGap*at.scale, errorMargin*at.errorLeft)
	return near && m.effort.done < tightGrowth*m.labelsProgress.improvedAt
}

func (m *factorMethod) adapt() {
	m.considerReport()
	if m.control.averaging() {
		m.kernel.Blend()
	}
	var unused residuals // the rules for this kernel do not go by its errors
	due := m.control.restartDue(unused, true)
	if due {
		primalMove, dualMove := m.kernel.Restart()
		dualMove = math.Hypot(dualMove, m.sides.restart(m.control.averaging()))
		m.control.restarted(unused, primalMove, dualMove)
		m.kernel.Penalty = m.control.penalty
	}
}

// conclude certifies the bound and the best feasible point, and fills in the result.
func (m *factorMethod) conclude() {
	if !m.certified {
		m.certifyBound(nil)
	}
	if !m.hasNoTimeToMend() {
		m.findIncumbent()
	}
	if m.within(m.Gap) {
		m.Outcome = Closed
	}
	m.X = make([]float64, m.problem.NumColumns())
	m.Multipliers = make([]float64, m.problem.NumRows())
	m.kernel.Read(m.X, m.Multipliers)
	tight := m.Guide && m.within(finestGap)
	if m.Feasible == nil {
		m.Objective = m.now.Objective
	} else if tight {
		m.X = m.Feasible
	}
	if m.WantReducedCosts && !tight && !m.cancelled() {
		m.ReducedCosts = &ReducedCosts{ByColumn: make([]float64, m.problem.NumColumns())}
		m.ReducedCosts.Bound = m.certifyBound(m.ReducedCosts.ByColumn)
	}
	m.Epsilon = m.now.Violation
	m.Penalty = m.control.penalty
	m.Work = m.effort.done
	m.Labels = m.bestLabels
	if m.sides != nil {
		m.sides.rows.Read(false, m.Multipliers)
		m.Labels = nil // the caller knows of no graph
	}
}

// findIncumbent checks the better of the best labelling and the kernel's point, mended. A guide has no use for the latter.
func (m *factorMethod) findIncumbent() {
	mendedCost := math.Inf(1)
	if m.bestLabelsCost-m.Bound > finestGap*math.Abs(m.Bound) {
		mendedCost = m.sides.costOfPoint(m.kernel.Mend(nil))
	}
	found := min(mendedCost, m.bestLabelsCost) < math.Inf(1)
	fractional := mendedCost < m.bestLabelsCost
	if !found || m.Guide && fractional {
		return
	}
	x := make([]float64, m.problem.NumColumns())
	if fractional {
		m.kernel.Mend(x)
	} else {
		m.Graph.Point(x, m.problem.Cost, m.bestLabels)
	}
	if certify.Check(m.problem, x, true, m.workers) == nil {
		m.Feasible = x
		m.Objective = certify.Objective(m.problem, x, m.workers)
	}
}
