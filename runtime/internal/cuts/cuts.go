// Package cuts finds rows that every answer keeps and that an LP's point breaks: implied bounds, cliques,
// lifted knapsack covers, odd cycles and mixed-integer roundings. Each allows for the tolerance of a check, and for its own rounding.
package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Cut is Σ Value·x[Index] ≤ Upper.
type Cut struct {
	Index []int32
	Value []float64
	Upper float64
	// efficacy is its distance from the point that it cuts off.
	efficacy float64
}

// Violation returns how far a point is beyond the cut, which is negative if it keeps it.
func (c *Cut) Violation(x []float64) float64 {
	violation, squares := -c.Upper, 0.0
	for e, j := range c.Index {
		violation += c.Value[e] * x[j]
		squares += c.Value[e] * c.Value[e]
	}
	return violation / math.Sqrt(squares)
}

// literal is 2j for the binary column j, and 2j + 1 for its complement.
type literal int32

func literalOf(j int32, coefficient float64) literal {
	if coefficient < 0 {
		return literal(2*j + 1)
	}
	return literal(2 * j)
}

func (l literal) column() int32 { return int32(l / 2) }

func (l literal) valueAt(x []float64) float64 {
	if l%2 == 1 {
		return 1 - x[l/2]
	}
	return x[l/2]
}

func (c *Cut) add(j int32, coefficient float64) {
	c.Index, c.Value = append(c.Index, j), append(c.Value, coefficient)
}

func (c *Cut) addLiteral(l literal, coefficient float64) {
	if l%2 == 1 {
		c.Upper -= coefficient
		coefficient = -coefficient
	}
	c.add(l.column(), coefficient)
}

// Separator finds the cuts of one problem.
type Separator struct {
	*lp.Problem
	x     []float64
	found []Cut
	work  int
	// sum is a row that is being added up.
	sum     accumulator
	vubs    []variableBound // by column; nil until needed
	cliques cliqueTable
}

// NewSeparator takes no time.
func NewSeparator(p *lp.Problem) *Separator { return &Separator{Problem: p} }

// TakeWork returns the work since it was last called.
func (s *Separator) TakeWork() float64 {
	work := s.work
	s.work = 0
	return float64(work)
}

// Separate returns cuts that x breaks, in near-linear time.
func (s *Separator) Separate(ctx context.Context, x []float64) []Cut {
	s.x, s.found, s.cliques = x, nil, cliqueTable{}
	var k knapsack
	for i, kind := range s.Kind {
		if i%pollRows == 0 && ctx.Err() != nil {
			return nil
		}
		if kind == lp.Abs || kind == lp.Bound || !s.hasFractional(i) {
			continue
		}
		for _, sign := range [2]float64{1, -1} {
			if !s.readKnapsack(&k, i, sign) {
				continue
			}
			s.noteConflicts(&k)
			if !k.isClique() && !k.isCount() {
				s.separateImpliedBounds(&k)
				s.separateCover(&k)
			}
		}
		s.roundRow(i)
	}
	s.separateCliques(ctx)
	s.separateOddCycles(ctx)
	return s.found
}

func (s *Separator) isFractional(j int32) bool {
	return s.Binary[j] && fractional < s.x[j] && s.x[j] < 1-fractional
}

func (s *Separator) hasFractional(i int) bool {
	columns := s.Rows.Indexes(i)
	s.work += len(columns)
	return slices.ContainsFunc(columns, s.isFractional)
}

// keep keeps a cut if it is violated by enough.
func (s *Separator) keep(c Cut) bool {
	c.efficacy = c.Violation(s.x)
	s.work += cutWork + len(c.Index)
	if !(c.efficacy > leastEfficacy) || len(c.Index) == 0 {
		return false
	}
	s.found = append(s.found, c)
	return true
}

// accumulator is a sparse row that is being added up.
type accumulator struct {
	values  []float64
	listed  []bool
	columns []int32
}

func (a *accumulator) reset(columns int) {
	if a.values == nil {
		a.values, a.listed = make([]float64, columns), make([]bool, columns)
	}
	for _, j := range a.columns {
		a.values[j], a.listed[j] = 0, false
	}
	a.columns = a.columns[:0]
}

func (a *accumulator) add(j int32, value float64) {
	if !a.listed[j] {
		a.listed[j], a.columns = true, append(a.columns, j)
	}
	a.values[j] += value
}

func (a *accumulator) addRow(rows *lp.Matrix, i int, times float64) {
	for e, to := rows.Span(i); e < to; e++ {
		a.add(rows.Index[e], times*rows.At(e))
	}
}
