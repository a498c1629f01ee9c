package blockwise

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/scd"
)

// scaleRows sets the scale of each penalised row. Columns need none, as each has its own step.
func (p *problem) scaleRows() {
	p.scale = make([]float64, p.NumRows())
	for _, kept := range [][]int32{p.groups, p.Stars.Rows} {
		for _, i := range kept {
			p.scale[i] = -1
		}
	}
	p.workers.EachLines(p.Rows.Start, func(from, to int) {
		var length int
		var forLength float64
		for i := from; i < to; i++ {
			first, end := p.Rows.Span(i)
			if p.scale[i] < 0 || !p.IsPenalised(i) || first == end {
				p.scale[i] = 0
				continue
			}
			if end-first != length {
				length = end - first
				forLength = math.Pow(float64(length), -lengthExponent)
			}
			p.scale[i] = forLength / p.typicalEntry(i)
		}
	})
}

// typicalEntry returns the root mean square of a row's coefficients on the columns that can move, or 1 if that is of no use.
func (p *problem) typicalEntry(i int) float64 {
	if p.Sizes.Within(1, 1) {
		return 1
	}
	var entries spread
	for e, end := p.Rows.Span(i); e < end; e++ {
		if j := p.Rows.Index[e]; p.Lower[j] < p.Upper[j] {
			entries.add(p.Rows.Value[e])
		}
	}
	if typical := entries.typical(); typical > 0 && typical < infinity {
		return typical
	}
	return 1
}

// spread gathers the root mean square of the numbers that are not 0.
type spread struct{ squares, count float64 }

func (s *spread) add(value float64) {
	if value != 0 {
		s.squares += value * value
		s.count++
	}
}

func (s *spread) typical() float64 { return math.Sqrt(s.squares / max(s.count, 1)) }

// reachOf returns the reach of a column with some curvature. A bounded column has at least the proximal term's, relative to its
// width, so that its target stays near enough for a block's sums to keep their digits.
func reachOf(curvature, width float64) float32 {
	least := proximalCurvature
	if curvature > 0 && width > 1 {
		least /= width * width
	}
	if curvature < least {
		curvature = least
	}
	return float32(min(max(1/curvature, 1/widestReach), widestReach))
}

// firstPenalty guesses a penalty. It uses the kernel's x as scratch space.
func (k *Kernel) firstPenalty() float64 {
	w, reaches := &k.whole, k.x
	k.split(len(w.columnOf), func(from, to int) {
		for at := from; at < to; at++ {
			reaches[w.columnOf[at]] = float64(w.Columns[at].Reach)
		}
	})
	scaleOf := func(i int) float64 { return k.scale[i] }
	reachOf := func(j int32) float64 { return reaches[j] }
	return firstPenaltyFactor * scd.NaturalPenalty(k.Form, scaleOf, reachOf, k.typicalCost())
}

// typicalCost returns the root mean square of a sample of the costs that are not 0, or 1 if there is none.
func (p *problem) typicalCost() float64 {
	var costs spread
	for j := 0; j < len(p.Cost); j += sampleStep(len(p.Cost)) {
		costs.add(p.Cost[j])
	}
	if costs.count == 0 {
		return 1
	}
	return costs.typical()
}
