package lp

import (
	"fmt"
	"math"
	"slices"
)

// The tolerances of a check. Each scales with the size of the row's terms.
const (
	// roundingTolerance forgives float64 arithmetic, so that 0.1 + 0.2 ≤ 0.3.
	roundingTolerance = 1e-13
	// smallTolerance forgives constants that cancelled when a row was built.
	smallTolerance = 1e-9
	// continuousTolerance is the relative accuracy asked of continuous values.
	continuousTolerance = 1e-7
)

// Tolerance returns how far a row of binary columns may miss a side, when its
// terms sum to size in absolute value. It stays below 1 for sizes up to 10¹²,
// so rows of whole numbers are checked exactly.
func Tolerance(size float64) float64 {
	return roundingTolerance*size + smallTolerance*min(size, 1)
}

// Objective returns the minimised objective at x, abs terms included.
func (p *Problem) Objective(x []float64) float64 {
	sum := compensated{sum: p.Offset}
	for j, value := range x[:len(p.Cost)] {
		if value != 0 {
			sum.add(p.Cost[j] * value)
		}
	}
	for i, weight := range p.Weight {
		if weight != 0 {
			sum.add(weight * math.Abs(p.Rows.Dot(i, x)-p.RowLower[i]))
		}
	}
	return sum.total()
}

// Check returns nil when x is an answer to the problem, and otherwise the
// first rule that it breaks, by name and key.
func (p *Problem) Check(x []float64) error { return p.check(x, false) }

// CheckRelaxed is Check for the LP relaxation: every column counts as continuous.
func (p *Problem) CheckRelaxed(x []float64) error { return p.check(x, true) }

func (p *Problem) check(x []float64, relaxed bool) error {
	if err := p.CheckColumns(x, relaxed); err != nil {
		return err
	}
	for i := range p.Kind {
		if err := p.checkRow(i, x, relaxed); err != nil {
			return err
		}
	}
	return nil
}

// CheckChoice is Check without the rows that have a continuous column. It is
// all that is asked of a rounding scheme, as Thetis finds continuous values itself.
func (p *Problem) CheckChoice(x []float64) error {
	if err := p.CheckColumns(x, false); err != nil {
		return err
	}
	for i := range p.Kind {
		if p.Breaks(i, x, false) && !slices.ContainsFunc(p.Rows.Indexes(i), func(j int32) bool { return !p.Binary[j] }) {
			return p.checkRow(i, x, false)
		}
	}
	return nil
}

func (p *Problem) checkRow(i int, x []float64, relaxed bool) error {
	if !p.Breaks(i, x, relaxed) {
		return nil
	}
	activity := p.Rows.Dot(i, x)
	relation, side := "at least", p.RowLower[i]
	if activity > p.RowUpper[i] {
		relation, side = "at most", p.RowUpper[i]
	}
	return fmt.Errorf("it is infeasible: %s comes to %v, and must be %s %v", p.RowName(i), activity, relation, side)
}

// CheckColumns is the part of Check, or of CheckRelaxed, that looks at no row.
func (p *Problem) CheckColumns(x []float64, relaxed bool) error {
	if len(x) != p.NumColumns() {
		return fmt.Errorf("it has the wrong length: %d values for %d variables", len(x), p.NumColumns())
	}
	for j, value := range x {
		switch {
		case math.IsNaN(value) || math.IsInf(value, 0):
			return fmt.Errorf("%s is %v, which is not a finite number", p.ColumnName(j), value)
		case !relaxed && p.Binary[j] && value != 0 && value != 1:
			return fmt.Errorf("%s is %v, and a binary variable must be 0 or 1, never a fraction", p.ColumnName(j), value)
		case value < p.Lower[j] || value > p.Upper[j]:
			for i, kind := range p.Kind { // the row behind the bound says more
				if kind == Bound && int(p.Rows.Indexes(i)[0]) == j && p.Breaks(i, x, relaxed) {
					return p.checkRow(i, x, relaxed)
				}
			}
			return fmt.Errorf("%s is %v, outside its bounds [%v, %v]", p.ColumnName(j), value, p.Lower[j], p.Upper[j])
		}
	}
	return nil
}

// Breaks reports whether x misses row i by more than the tolerance.
func (p *Problem) Breaks(i int, x []float64, relaxed bool) bool {
	if p.Kind[i] == Abs {
		return false
	}
	lower, upper := p.RowLower[i], p.RowUpper[i]
	if p.Rows.Value == nil {
		if sum := p.Rows.Dot(i, x); lower <= sum && sum <= upper {
			return false
		}
	} else if p.holdsPlainly(i, x) {
		return false
	}
	var activity compensated
	var size, continuous, largest float64
	for k, to := p.Rows.Span(i); k < to; k++ {
		j, a := p.Rows.Index[k], p.Rows.At(k)
		term := a * x[j]
		activity.add(term)
		size += math.Abs(term)
		if relaxed || !p.Binary[j] {
			continuous += math.Abs(term)
			largest = max(largest, math.Abs(a))
		}
	}
	tolerance := Tolerance(size) + continuousTolerance*max(continuous, min(largest, 1))
	sum := activity.total()
	return !(lower-tolerance <= sum && sum <= upper+tolerance) // true for NaN
}

// holdsPlainly reports whether row i holds without any tolerance, and has so few terms
// that are not 0 that their rounding errors are within it.
func (p *Problem) holdsPlainly(i int, x []float64) bool {
	const few = 64
	from, to := p.Rows.Span(i)
	sum, terms, values := 0.0, 0, p.Rows.Value[from:to]
	for k, j := range p.Rows.Index[from:to] {
		if x[j] != 0 {
			sum, terms = sum+values[k]*x[j], terms+1
		}
	}
	return terms <= few && p.RowLower[i] <= sum && sum <= p.RowUpper[i]
}

// compensated is Neumaier's summation: its error does not grow with the count.
type compensated struct{ sum, lost float64 }

func (c *compensated) add(term float64) {
	next := c.sum + term
	if math.Abs(c.sum) >= math.Abs(term) {
		c.lost += (c.sum - next) + term
	} else {
		c.lost += (term - next) + c.sum
	}
	c.sum = next
}

func (c *compensated) total() float64 { return c.sum + c.lost }
