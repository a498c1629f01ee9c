package relax

import "math"

// general is the method for any problem, with the kernel of package blockwise.
//
// A round is the epochs between two restarts. Some end with a pricing of the whole problem, whose estimates say when a check is worth trying.
type general struct {
	*descent
	control controller

	pricedAtEpoch int
	// breadth widens the working set while its multipliers keep straying.
	breadth float64

	checkedAt float64 // the work done
	gapRatio  float64 // the last certified gap over the estimated one
}

// runGeneral starts from s.point, with a penalty or 0.
func (s *solver) runGeneral(penalty float64) {
	var g *general
	s.prepare(func() { g = s.newGeneral(penalty) })
	if s.Outcome != running {
		return
	}
	s.drive(g)
	s.Penalty = g.control.penalty
}

func (s *solver) newGeneral(penalty float64) *general {
	d, guess := s.newDescent(s.form, s.point)
	g := &general{descent: d, control: newController(generalRestarts(), guess, penalty), breadth: 1, gapRatio: 1}
	g.kernel.Restart(g.control.penalty)
	s.noteWork(layoutPasses * s.effort.pass)
	return g
}

// round runs a period, and ends it with a plain epoch. That is on the whole problem if a pricing is due.
func (g *general) round() {
	strayed := g.runPeriod()
	due := strayed || g.pricingDue()
	switch {
	case !g.kernel.Sifted():
		g.price()
	case !due:
		g.count(g.kernel.PlainEpoch(), false)
	}
	g.control.epochs++
	primalMove, dualMove := g.kernel.Distance()
	g.control.restarted(residuals{g.now.PrimalError, g.now.DualError}, primalMove, dualMove)
	if due && !g.priced {
		g.price()
	}
	if !g.priced {
		return
	}
	g.pricedAtEpoch = g.control.epochs
	g.breadth = max(g.breadth*narrowing, 1)
	if strayed {
		g.breadth *= widening
	}
	g.drift.Multiplier *= g.breadth
}

// runPeriod runs epochs until a restart is due by the length of their steps.
// It reports whether the period was cut short as the working set no longer served.
func (g *general) runPeriod() (strayed bool) {
	rules := &g.control.rules
	longest := max(int(rules.longestPeriod*float64(g.control.epochs)), fewestRoundEpochs)
	first, last, sum := 0.0, math.Inf(1), 0.0
	for epoch := range g.untilCancelled(longest - 1) {
		g.epoch()
		g.control.epochs++
		if epoch == 0 {
			first = g.now.Step
		}
		sum += g.now.Step
		if epoch >= max(longest/settlingDivisor, 2) && g.seemsClosed() || g.effort.exhausted() {
			return false
		}
		if (epoch+1)%smoothedEpochs != 0 {
			continue
		}
		step := sum / smoothedEpochs
		if g.kernel.Strays() {
			return true
		}
		if step <= rules.sufficientDecay*first || step <= rules.necessaryDecay*first && step > last {
			break
		}
		last, sum = step, 0
	}
	g.damp(first, last)
	return false
}

// damp shortens the steps if a period has ended with longer ones than it began with, and otherwise lets them recover.
func (g *general) damp(first, last float64) {
	switch {
	case math.IsInf(last, 1) || g.control.epochs < undampedGeneralEpochs:
	case last > divergence*first:
		g.kernel.Share = max(g.kernel.Share*stepCut, shortestStep)
	default:
		g.kernel.Share = min(g.kernel.Share*stepRecovery, 1)
	}
}

func (g *general) pricingDue() bool {
	aged := float64(g.control.epochs-g.pricedAtEpoch) > max(siftedShare*float64(g.pricedAtEpoch), fewestSiftedEpochs)
	return aged || g.hasEarnedPricing() || g.seemsClosed() || g.mustEnd() || g.kernel.Strays()
}

func (g *general) mustEnd() bool { return g.cancelled() || g.effort.exhausted() }

// estimatedGap is what the errors suggest will be left once the point is feasible. A guide is judged by the errors themselves.
func (g *general) estimatedGap() float64 {
	if g.Guide {
		return g.now.DualError + g.now.PrimalError
	}
	return g.now.DualError + polishedShare*g.now.PrimalError
}

func (g *general) estimatedBound() float64 { return g.now.Lagrangian - g.now.DualError }

// seemsClosed reports whether the estimates close the gap: by themselves, with the incumbent, or with the bound that is known.
func (g *general) seemsClosed() bool {
	allowed := g.allowedGap(g.now.Objective) / g.gapRatio
	meetsBound := g.now.Objective-g.Bound <= allowed && g.now.Violation <= feasibleViolation/g.gapRatio
	return g.estimatedGap() <= allowed || g.Feasible != nil && math.Abs(g.Objective-g.estimatedBound()) <= allowed || meetsBound
}

// assess examines the point of a pricing if that might end the solve, or is overdue.
func (g *general) assess() {
	if !g.priced {
		return
	}
	promising := g.seemsClosed()
	overdue := g.effort.done > max(generalCheckGrowth*g.checkedAt, firstGeneralCheckPasses*g.effort.pass)
	maySuffice := g.effort.done > g.checkedAt+checkPasses*g.effort.pass && g.enough(g.estimatedBound())
	if !promising && !overdue && !maySuffice && !g.mustEnd() {
		return
	}
	g.checkedAt = g.effort.done
	g.kernel.Read(g.point)
	g.measure = g.certify(g.point)
	estimated := g.estimatedGap()
	g.examine(false)
	if g.Outcome == running {
		g.polishIfDue(promising)
	}
	if g.Outcome == running && promising {
		g.distrust(estimated)
	}
}

// polishIfDue polishes with the method's own kernel, which it then takes back to where it was.
func (g *general) polishIfDue(promising bool) {
	plan := g.planPolish(promising, g.now.Lagrangian)
	if plan.budget == 0 {
		return
	}
	drift := g.drift
	g.polish(plan, g.control.penalty)
	g.judgeIncumbent()
	if g.Outcome == running && !g.cancelled() {
		g.kernel.Load(g.point)
		g.kernel.Restart(g.control.penalty)
		g.price()
		g.drift = drift
	}
}

// distrust asks more of the estimates after they have called for a check in vain.
func (g *general) distrust(estimated float64) {
	gap := min(g.Objective, g.measure.Objective+g.measure.PrimalError) - g.Bound
	if g.Feasible != nil && g.polishing.triedAt >= g.checkedAt {
		gap = g.Objective - g.Bound
	}
	ratio := gap / (estimated + math.SmallestNonzeroFloat64)
	g.gapRatio = min(max(leastGapRatioGrowth*ratio, leastGapRatioGrowth*g.gapRatio), mostGapRatioGrowth*g.gapRatio)
	if math.IsNaN(g.gapRatio) {
		g.gapRatio = 1
	}
}

// adapt restarts. A solve that nears a stall turns to more sweeps between updates, which in the limit is the exact method of multipliers.
func (g *general) adapt() {
	stall := g.effort.stall()
	if g.kernel.Sweeps < mostSweeps && stall > 1-escalationStall/float64(g.kernel.Sweeps) {
		g.kernel.Sweeps *= 2
	}
	if g.priced {
		g.sift(g.control.penalty, siftedShare*float64(g.control.epochs))
	} else {
		g.kernel.Restart(g.control.penalty)
	}
}
