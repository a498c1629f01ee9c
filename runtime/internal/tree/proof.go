package tree

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// prover turns any multipliers into a bound that holds in spite of rounding, as Neumaier and Shcherbina (2004) do.
type prover struct {
	*lp.Problem
	// By row: how far an answer may be outside its sides by rounding alone, and by all that a check allows.
	rounding, leeway []float64
	// reduced has the last reduced costs, and doubt the most by which each is off.
	reduced, doubt []float64
	// last is the bound that goes with them.
	last float64
}

func newProver(p *lp.Problem) *prover {
	v := &prover{
		Problem: p, rounding: make([]float64, p.NumRows()), leeway: make([]float64, p.NumRows()),
		reduced: make([]float64, p.NumColumns()), doubt: make([]float64, p.NumColumns()),
	}
	for i, kind := range p.Kind {
		size, whole, binary := 0.0, p.RowLower[i] == math.Trunc(p.RowLower[i]) && p.RowUpper[i] == math.Trunc(p.RowUpper[i]), true
		for e, to := p.Rows.Span(i); e < to; e++ {
			j, a := p.Rows.Index[e], p.Rows.At(e)
			size += math.Abs(a) * max(finite(p.Lower[j]), finite(p.Upper[j]))
			whole = whole && a == math.Trunc(a)
			binary = binary && p.Binary[j]
		}
		if kind == lp.Abs || binary && whole && size < 0x1p52 {
			continue
		}
		v.leeway[i] = p.Leeway(i, size+finite(p.RowLower[i])+finite(p.RowUpper[i]), false)
		if binary {
			v.rounding[i] = v.leeway[i]
		}
	}
	return v
}

// finite returns the size of a number, or 0 for an infinite one.
func finite(value float64) float64 {
	if math.IsInf(value, 0) {
		return 0
	}
	return math.Abs(value)
}

// bound returns a lower bound on the objective within some bounds of the columns, which may be −∞.
func (v *prover) bound(u, lower, upper []float64) float64 {
	return v.evaluate(u, lower, upper, 1, v.rounding)
}

// refutes reports whether a ray shows that no point within some bounds passes a check.
func (v *prover) refutes(ray, lower, upper []float64) bool {
	return v.evaluate(ray, lower, upper, 0, v.leeway) > 0
}

// evaluate returns the least of the Lagrangian, with the objective at a weight of 1 or 0 and the sides moved outwards, less its rounding error.
func (v *prover) evaluate(u, lower, upper []float64, weight float64, widening []float64) float64 {
	var sum summation
	sum.add(weight * v.Offset)
	for j, cost := range v.Cost {
		v.reduced[j], v.doubt[j] = weight*cost, 0
	}
	for i, multiplier := range u {
		side := v.RowLower[i]
		switch {
		case v.Kind[i] == lp.Abs:
			multiplier = min(max(multiplier, -weight*v.Weight[i]), weight*v.Weight[i])
		case multiplier < 0:
			side = v.RowUpper[i]
		}
		if multiplier == 0 || math.IsInf(side, 0) {
			continue
		}
		sum.add(multiplier * side)
		sum.add(-math.Abs(multiplier) * widening[i])
		for e, to := v.Rows.Span(i); e < to; e++ {
			j, term := v.Rows.Index[e], multiplier*v.Rows.At(e)
			v.reduced[j] -= term
			v.doubt[j] += 0x1p-52 * (math.Abs(term) + math.Abs(v.reduced[j]))
		}
	}
	for j, reduced := range v.reduced {
		low, high := reduced-v.doubt[j], reduced+v.doubt[j]
		switch {
		case lower[j] == 0 && (low >= 0 || upper[j] == 0) || low == 0 && high == 0:
		case low >= 0:
			sum.add(min(low*lower[j], high*lower[j]))
		case high <= 0:
			sum.add(min(low*upper[j], high*upper[j]))
		default:
			sum.add(min(low*upper[j], high*lower[j], high*upper[j], low*lower[j]))
		}
	}
	if least := sum.total - sum.doubt; !math.IsNaN(least) {
		return least
	}
	return math.Inf(-1)
}

// summation is a sum of products with a running bound on its rounding error.
type summation struct{ total, doubt float64 }

func (s *summation) add(term float64) {
	s.total += term
	s.doubt += 0x1p-52 * (2*math.Abs(term) + math.Abs(s.total))
}
