package tree

import (
	"cmp"
	"math"
	"slices"
)

// pseudocosts are the mean rises of the objective for each unit that a branch has moved a column, down and up.
type pseudocosts struct {
	byColumn [][2]mean
	overall  [2]mean
	// tried is the work of strong branching.
	tried      float64
	candidates []candidate
}

type mean struct{ sum, count float64 }

type candidate struct {
	column int32
	score  float64
}

func newPseudocosts(columns int) pseudocosts { return pseudocosts{byColumn: make([][2]mean, columns)} }

func (p *pseudocosts) observe(j int32, value, rise float64) {
	if math.IsInf(rise, 0) {
		return
	}
	for _, m := range []*mean{&p.byColumn[j][int(value)], &p.overall[int(value)]} {
		m.sum += max(rise, 0)
		m.count++
	}
}

func (p *pseudocosts) expected(j int32, direction int) float64 {
	m := p.byColumn[j][direction]
	if m.count == 0 {
		m = p.overall[direction]
	}
	if m.count == 0 {
		return 1
	}
	return m.sum / m.count
}

// scoreOf is the product rule. A branch that gains nothing counts as a little, so that the other still decides.
func (p *pseudocosts) scoreOf(down, up float64) float64 {
	least := leastRise * (p.overall[0].sum + p.overall[1].sum + math.SmallestNonzeroFloat32) / (p.overall[0].count + p.overall[1].count + 1)
	return max(down, least) * max(up, least)
}

// chooseBranch is reliability branching. It returns −1 if the LP's point is whole.
func (s *search) chooseBranch(objective float64) int32 {
	s.candidates = s.candidates[:0]
	for _, j := range s.binaries {
		if x := s.x[j]; integral < x && x < 1-integral {
			s.candidates = append(s.candidates, candidate{j, s.scoreOf(x*s.expected(j, 0), (1-x)*s.expected(j, 1))})
		}
	}
	if len(s.candidates) == 0 {
		return -1
	}
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	best := candidate{column: -1, score: -1}
	for _, c := range s.candidates[:min(len(s.candidates), mostTried)] {
		known := s.byColumn[c.column]
		if min(known[0].count, known[1].count) < reliable && s.tried <= strongShare*s.work && !s.isHasty() {
			c.score = s.tryBoth(c.column, objective)
		}
		if c.score > best.score || best.column < 0 {
			best = c
		}
		if math.IsInf(c.score, 1) {
			break
		}
	}
	return best.column
}

// tryBoth is strong branching. The score is +∞ if a branch seems closed.
func (s *search) tryBoth(j int32, objective float64) (score float64) {
	before := s.lp.Work
	var rises [2]float64
	closed := false
	for direction := range rises {
		value := float64(direction)
		reached := s.lp.Try(j, value, strongPivots, s.cutoff)
		rises[direction] = min(reached, s.cutoff) - objective
		s.observe(j, value, rises[direction]/math.Abs(value-s.x[j]))
		closed = closed || reached >= s.cutoff
	}
	s.tried += s.lp.Work - before
	if closed {
		return math.Inf(1)
	}
	return s.scoreOf(rises[0], rises[1])
}

// leastWhole returns the free column that is furthest from whole, or −1 if all are exactly so. Behind a big M, a hair is worth enough to spoil a proof.
func (s *search) leastWhole() int32 {
	best, furthest := int32(-1), 0.0
	for _, j := range s.binaries {
		if distance := min(s.x[j], 1-s.x[j]); distance > furthest && s.trail.Lower[j] < s.trail.Upper[j] {
			best, furthest = j, distance
		}
	}
	return best
}
