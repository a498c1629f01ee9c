package lower

import (
	"fmt"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/lang/tree"
)

// maxSteps is the most loop steps that one statement may take: some minutes' worth.
const maxSteps = 2e10

// Outgrowing the room means a second copy of the matrix, so a large statement is worth a closer look.
const (
	// largeStatement is the nonzeros above which a statement is estimated again.
	largeStatement = 1 << 18
	// nonzerosPerDraw and mostDraws keep that estimate to a small share of the statement's time.
	nonzerosPerDraw = 16
	mostDraws       = 1 << 22
	// roomMargin is the factor by which an estimate may be low, and spareRoom the entries by which a small one may.
	roomMargin = 1.05
	spareRoom  = 16
)

type size struct{ rows, nonzeros, steps float64 }

// reserve estimates every statement before any is built. It refuses one that
// cannot fit, and makes room for the others.
func (l *lowering) reserve(statements []*statement) error {
	var total size
	for _, s := range statements {
		if err := retryEstimate(func(sampling eval.Sampling) error { return l.estimateToFit(s, sampling, total) }); err != nil {
			return err
		}
		total.rows, total.nonzeros = total.rows+s.size.rows, total.nonzeros+s.size.nonzeros
		for i := range s.rows.ids {
			s.rows.ids[i] = make([]int32, 0, withRoom(s.size.rows))
		}
	}
	l.builder.Reserve(withRoom(total.rows), withRoom(total.nonzeros))
	return l.machine.Err()
}

// estimateToFit finds a statement's size, and checks it on top of what comes before it.
func (l *lowering) estimateToFit(s *statement, sampling eval.Sampling, before size) error {
	l.estimate(s, sampling)
	if s.size.nonzeros > largeStatement && l.fits(s, s.size, before) == nil {
		l.estimate(s, eval.Sampling{Seed: sampling.Seed, Draws: min(s.size.nonzeros/nonzerosPerDraw, mostDraws), Broad: true})
	}
	return l.fits(s, s.size, before)
}

func (l *lowering) estimate(s *statement, sampling eval.Sampling) {
	s.size = size{}
	s.size.steps, s.size.nonzeros = l.machine.Estimate(sampling, s.run)
}

// retryEstimate returns the last of a row of refusals, each from more draws.
// One alone may have landed on a hub and overshot.
func retryEstimate(judge func(eval.Sampling) error) (err error) {
	for attempt, draws := range []float64{1 << 14, 1 << 18, 1 << 20, 1 << 20} {
		if err = judge(eval.Sampling{Seed: uint64(attempt), Draws: draws}); err == nil {
			break
		}
	}
	return err
}

func withRoom(estimate float64) int { return int(roomMargin*estimate) + spareRoom }

// fits checks a statement's size on top of what came before it.
func (l *lowering) fits(s *statement, own, before size) error {
	if err := l.hasRoom(own, before); err != nil {
		return l.tooLarge(s.name, fmt.Sprintf("have about %s rows and %s nonzeros", budget.Count(own.rows), budget.Count(own.nonzeros)), err)
	}
	if own.steps > maxSteps {
		return l.tooLarge(s.name, "take about "+budget.Count(own.steps)+" steps", fmt.Errorf("the limit is %s", budget.Count(maxSteps)))
	}
	return nil
}

func (l *lowering) hasRoom(own, before size) error {
	rows, nonzeros := own.rows+before.rows, own.nonzeros+before.nonzeros
	if err := l.budget.Fits(rows*budget.PerRow + nonzeros*l.rates.Nonzero); err != nil {
		return err
	}
	return budget.CanNumber(max(rows, nonzeros))
}

// sizeSince returns what the builder has gained, with the terms of a row that is still being added up.
func (l *lowering) sizeSince(before size, pendingTerms int) size {
	return size{rows: float64(l.builder.NumRows()) - before.rows, nonzeros: float64(len(l.builder.Rows.Index)+pendingTerms) - before.nonzeros}
}

func (l *lowering) tooLarge(name tree.Name, what string, err error) error {
	return l.model.Source.Errorf(name.Span, "`%s` would %s: %v", name.Text, what, err).
		Hintf("if a generator runs over every pair by accident, join on a table instead, as in `(u, v) in edge`")
}
