package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/certify"
	"github.com/thetis-lp/thetis/runtime/internal/scd/factors"
	"github.com/thetis-lp/thetis/runtime/internal/scd/sides"
)

// factorSides folds the side rows of a factor graph into its kernel's costs, and turns the kernel's figures into those of the whole problem.
// Without such rows it is nil, and leaves the figures as they are.
type factorSides struct {
	kernel      *factors.Kernel
	rows        *sides.Rows[float64]
	folding     *certify.Folding
	primalError float64
	bestPrices  []float64 // those that go with the method's best multipliers
}

func newFactorSides(kernel *factors.Kernel, given *lp.Problem, rows []int32, multipliers []float64) *factorSides {
	s := &factorSides{kernel: kernel, rows: sides.NewRows(kernel.Host(), given, rows, multipliers), folding: certify.NewFolding(given, rows)}
	s.rows.Measure(kernel.Point())
	return s
}

// epoch runs one of the kernel, and returns the work that the side rows add.
func (s *factorSides) epoch(kernel *factors.Kernel) float64 {
	if s == nil {
		kernel.Epoch()
		return 0
	}
	before := s.rows.Prices()
	work := s.rows.Fold(kernel.Penalty)
	if !slices.Equal(before, s.rows.Prices()) {
		kernel.Wake()
	}
	kernel.Epoch()
	s.primalError = s.rows.Update(kernel.Point(), kernel.Penalty)
	return float64(work)
}

// estimate corrects the kernel's, and sets the gap that the rows may use to be sure of holding.
func (s *factorSides) estimate(e factors.Estimate, gap float64) factors.Estimate {
	if s == nil {
		return e
	}
	objective, bound := s.rows.Folded()
	e.Objective += objective
	e.Bound += bound
	e.PrimalError += s.primalError
	e.Violation = max(e.Violation, s.rows.Violation())
	s.rows.Allow(gap * math.Abs(e.Bound))
	return e
}

// costOfPoint corrects the cost of a point with the kernel's shares of the labels. It is +∞ if that misses a side row.
func (s *factorSides) costOfPoint(cost float64) float64 {
	if s == nil {
		return cost
	}
	if s.rows.Violation() > 0 {
		return math.Inf(1)
	}
	objective, _ := s.rows.Folded()
	return cost + objective
}

// costOfLabels is costOfPoint for a labelling.
func (s *factorSides) costOfLabels(cost float64, labels []int32) float64 {
	if s == nil {
		return cost
	}
	s.rows.Measure(s.kernel.PointOf(labels))
	cost = s.costOfPoint(cost)
	s.rows.Measure(s.kernel.Point())
	return cost
}

func (s *factorSides) keepPrices() {
	if s != nil {
		s.bestPrices = s.rows.Prices()
	}
}

// bound returns what a proof gives for the problem with the best prices folded in, and what those add.
func (s *factorSides) bound(p *lp.Problem, prove func(*lp.Problem) float64) float64 {
	if s == nil {
		return prove(p)
	}
	return s.folding.Bound(s.bestPrices, prove)
}

// restart follows the kernel's, and returns how far the multipliers have come.
func (s *factorSides) restart(fromAverage bool) float64 {
	if s == nil {
		return 0
	}
	return s.rows.Restart(s.kernel.Point(), fromAverage)
}
