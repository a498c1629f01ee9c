package relax

import (
	"iter"

	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// method is an iteration towards the optimum. Its state includes the solver.
type method interface {
	// round runs a few epochs, or fewer if the solve is cancelled.
	round()
	// assess draws conclusions from the round, and sets the outcome if the solve is over.
	// It must end a solve that is cancelled.
	assess()
	// adapt sets the method up for its next round.
	adapt()
}

// drive runs a method until the solve has an outcome.
func (s *solver) drive(m method) {
	for s.Outcome == running {
		m.round()
		m.assess()
		if s.Outcome == running && !s.cancelled() {
			m.adapt()
			s.pause()
		}
	}
}

// prepare takes steps of setting up while the solve has no outcome. Each is a pass or more, which
// on a large problem is long. So a solve that is cancelled meanwhile ends at once, without a point.
func (s *solver) prepare(steps ...func()) {
	s.giveUpIfCancelled()
	for _, step := range steps {
		if s.Outcome != running {
			return
		}
		step()
		if s.Outcome == running {
			s.pause()
		}
		s.giveUpIfCancelled()
	}
}

func (s *solver) giveUpIfCancelled() {
	if s.Outcome == running && s.cancelled() {
		s.Outcome = Cancelled
		s.point = form.Point{}
	}
}

func (s *solver) cancelled() bool { return s.ctx.Err() != nil }

// untilCancelled yields the numbers below count, for as long as the solve is not cancelled.
func (s *solver) untilCancelled(count int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for number := range count {
			if s.cancelled() || !yield(number) {
				return
			}
		}
	}
}

// countEpoch records an epoch of the method. The solve may pause in it.
func (s *solver) countEpoch(work float64) {
	s.Epochs++
	s.countWork(work)
}

// countWork records work of the method. The solve may pause in it.
func (s *solver) countWork(work float64) {
	s.effort.done += work
	s.noteWork(work)
	s.pauseIfDue()
}
