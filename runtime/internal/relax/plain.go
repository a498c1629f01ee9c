package relax

import "github.com/thetis-lp/thetis/runtime/internal/plain"

// plainMethod is the paper's Algorithm 1.
type plainMethod struct {
	*solver
	kernel *plain.Method
}

func (s *solver) runPlain() {
	m := &plainMethod{solver: s}
	s.prepare(func() { m.kernel = plain.New(s.form, s.Seed) })
	s.drive(m)
}

// round solves one penalty problem, until its steps have shrunk, and moves the multipliers.
func (m *plainMethod) round() {
	var largest float64
	for epoch := range m.untilCancelled(mostPlainEpochs) {
		moved := m.kernel.Epoch()
		m.countEpoch(m.effort.pass)
		largest = max(largest, moved)
		if epoch >= fewestPlainEpochs && moved <= plainDecay*largest {
			break
		}
	}
	m.kernel.Recenter()
}

// assess examines the solution of every penalty problem.
func (m *plainMethod) assess() {
	m.kernel.Read(m.point)
	m.measure = m.certify(m.point)
	m.examine(true)
	if m.Outcome == running && !m.mendable {
		m.polishIfDue()
	}
}

// polishIfDue borrows the general kernel, as the paper has no way to a feasible point among equalities.
func (m *plainMethod) polishIfDue() {
	promising := m.errorLeft() <= m.allowedGap(m.measure.Objective)
	plan := m.planPolish(promising, m.measure.Objective)
	if plan.budget == 0 {
		return
	}
	d, penalty := m.newDescent(m.form, m.point)
	d.kernel.Restart(penalty)
	d.price()
	d.polish(plan, penalty)
	m.judgeIncumbent()
}

// adapt does nothing, as the paper has a fixed penalty and no restarts.
func (*plainMethod) adapt() {}
