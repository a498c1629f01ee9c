package relax

// polishing is the state of feasibility polishing, the search for a feasible point where mending fails or costs too much.
type polishing struct {
	triedAt  float64 // the work done when the last attempt ended
	attempts int
}

// polishPlan is the work that an attempt may take, which is 0 for none, and how far its multipliers may move at first, relative to the method's.
type polishPlan struct{ budget, noise float64 }

// planPolish plans an attempt if a feasible point near s.point, which should cost about the Lagrangian's value, may end the solve.
// It also plans one now and then before, so that a time limit finds an answer.
func (s *solver) planPolish(promising bool, lagrangian float64) polishPlan {
	e, triedAt := &s.effort, s.polishing.triedAt
	final := promising && lagrangian-s.Bound <= s.allowedGap(lagrangian) || s.open && s.meetsKKT(s.measure.Objective)
	early := s.Feasible == nil && e.done > earlyPolishPasses*e.pass
	switch {
	case s.Guide || s.cancelled():
	case final && e.done > finalPolishGrowth*triedAt:
		return polishPlan{budget: finalPolishBudget*e.done + leastPolishPasses*e.pass, noise: finalPolishNoise}
	case early && e.done > earlyPolishGrowth*triedAt:
		return polishPlan{budget: earlyPolishBudget * e.done, noise: earlyPolishNoise}
	}
	return polishPlan{}
}

// polish follows a pricing. It looks for a feasible point by raising the penalty, which in the limit drops the costs.
// The penalty rises only as fast as the residuals fall. So the multipliers stay near their
// optimum, the columns that those hold at their bounds stay there, and the point costs little more than it must.
func (d *descent) polish(plan polishPlan, penalty float64) {
	p := &polisher{
		descent: d, penalty: penalty * min(plan.noise, mostPolishGrowth), highest: penalty * mostPolishRise,
		dualStep: plan.noise * d.now.DualStep, activityDrift: d.drift.Activity, aim: feasibleViolation,
	}
	if d.mendable {
		p.aim = max(mendedViolationShare*d.now.Violation, p.aim)
	}
	d.drift.Multiplier *= plan.noise / 2
	for end := d.effort.done + plan.budget; d.effort.done < end && !d.cancelled() && !p.done; {
		p.restart()
		p.runPeriod()
		p.raisePenalty()
		outgrown := d.kernel.Sifted() && (d.hasEarnedPricing() || d.kernel.Strays())
		if outgrown || p.now.Violation <= p.aim {
			d.price()
			d.drift.Multiplier *= widening
			p.considerOffer()
		}
	}
	d.polishing.attempts++
	d.polishing.triedAt = d.effort.done
}

// polisher is the state of an attempt. Its violations are of the scaled rows.
type polisher struct {
	*descent
	epochs           int
	penalty, highest float64
	dualStep         float64 // that which the penalty is set for
	activityDrift    float64 // of the method; its slack rows matter again although the point now moves less
	aim              float64 // the violation at which the point is offered
	done             bool
}

func (p *polisher) restart() {
	if !p.priced {
		p.kernel.Restart(p.penalty)
		return
	}
	p.drift.Activity = max(p.drift.Activity, p.activityDrift)
	p.sift(p.penalty, float64(p.epochs))
}

func (p *polisher) runPeriod() {
	for range p.untilCancelled(max(p.epochs/polishPeriodDivisor, fewestPolishEpochs)) {
		p.epoch()
		p.epochs++
		if p.now.Violation <= p.aim {
			return
		}
	}
}

func (p *polisher) raisePenalty() {
	p.dualStep *= polishNoiseGrowth
	if p.now.DualStep < p.dualStep {
		p.penalty = min(p.penalty*p.dualStep/p.now.DualStep, p.penalty*mostPolishGrowth, p.highest)
	}
}

// considerOffer follows a pricing. If the point has met its aim and that is not enough, it sets the next.
func (p *polisher) considerOffer() {
	if p.now.Violation > aimLeeway*p.aim {
		return
	}
	violation := p.kernel.Violation()
	holds := violation <= aimLeeway*feasibleViolation
	spent := p.now.Violation < leastViolation
	if holds || spent || p.mendable {
		p.countWork(p.effort.pass)
		feasible := p.offer(p.kernel.X(), nil)
		p.done = spent || feasible && (holds || p.within(p.target()))
	}
	share := min(feasibleViolation/violation, 0.5)
	if p.mendable {
		share = max(share, mendedViolationShare)
	}
	p.aim = max(share*p.now.Violation, leastViolation/aimLeeway)
}
