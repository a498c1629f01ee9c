package cuts

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
)

// variableBound says that a continuous column is at most base + factor·x[binary]. Its factor is 0 if there is none.
type variableBound struct {
	binary       int32
	base, factor float64
}

// mixedRow is Σ weight·literal − Σ excess ≤ side, where each excess is a linear term that no answer makes negative.
type mixedRow struct {
	items    []item
	excesses []excess
	side     float64
	// excessNow is their sum at the point, and size bounds all terms together, for the rounding error.
	excessNow, size float64
}

// excess is times the distance of a column from a bound, or of a row from a side.
type excess struct {
	times float64
	// It is constant + sign·x[column] + factor·x[binary], or else constant + sign·activity of row.
	constant, sign, factor float64
	column, binary, row    int32
}

// roundRow rounds each tight side of row i, unless its coefficients are all alike and it is whole, which leaves nothing to round.
func (s *Separator) roundRow(i int) {
	from, to := s.Rows.Span(i)
	alike := s.Rows.Value == nil || !slices.ContainsFunc(s.Rows.Value[from:to], func(a float64) bool { return math.Abs(a) != 1 })
	if alike && s.isWhole(i) || to-from > mostRoundedEntries {
		return
	}
	activity := s.Rows.Dot(i, s.x)
	for _, sign := range [2]float64{1, -1} {
		side := propagate.Side(s.Problem, i, sign)
		if side-sign*activity < looseShare*(1+math.Abs(side)) && !math.IsInf(side, 1) {
			s.round(s.Problem, []weightedRow{{int32(i), sign}})
		}
	}
}

type weightedRow struct {
	row   int32
	times float64
}

// Round returns the mixed-integer roundings of a sum of rows that x breaks. The problem may be the separator's with some cuts.
func (s *Separator) Round(p *lp.Problem, multipliers, x []float64) []Cut {
	s.x, s.found = x, nil
	var rows []weightedRow
	largest := max(slices.Max(multipliers), -slices.Min(multipliers))
	for i, times := range multipliers {
		if math.Abs(times) > negligibleMultiplier*largest {
			if p.Kind[i] == lp.Abs {
				return nil
			}
			rows = append(rows, weightedRow{int32(i), times})
		}
	}
	s.round(p, rows)
	for at := range rows {
		rows[at].times = -rows[at].times
	}
	s.round(p, rows)
	return s.found
}

// round is Marchand and Wolsey's heuristic (2001): it measures each column from its nearest bound, and tries some divisors.
func (s *Separator) round(p *lp.Problem, rows []weightedRow) {
	var m mixedRow
	if !s.addUp(&m, p, rows) || !s.substitute(&m, len(rows) > 1) {
		return
	}
	best, deepest := 0.0, leastEfficacy
	try := func(divisor float64) {
		s.work += roundingWork * len(m.items)
		if efficacy := m.efficacy(divisor); efficacy > deepest {
			best, deepest = divisor, efficacy
		}
	}
	var tried []float64
	for _, it := range m.items {
		if divisor := math.Abs(it.weight); it.value > fractional && divisor > leastDivisor*m.size && len(tried) < mostDivisors && !slices.Contains(tried, divisor) {
			tried = append(tried, divisor)
			try(divisor)
		}
	}
	if best == 0 {
		return
	}
	for _, divisor := range []float64{best / 2, best / 4, best / 8} {
		try(divisor)
	}
	s.write(p, &m, best)
}

// addUp puts the sum of some rows in s.sum, each at its nearer side. Where that is the wrong one for its sign, its slack is an excess.
func (s *Separator) addUp(m *mixedRow, p *lp.Problem, rows []weightedRow) bool {
	s.sum.reset(p.NumColumns())
	for _, r := range rows {
		i := int(r.row)
		activity := p.Rows.Dot(i, s.x)
		sign := math.Copysign(1, r.times)
		if propagate.Side(p, i, sign)-sign*activity > propagate.Side(p, i, -sign)+sign*activity && p.RowLower[i] < p.RowUpper[i] {
			sign = -sign
		}
		size := math.Abs(propagate.Side(p, i, sign))
		for e, to := p.Rows.Span(i); e < to; e++ {
			size += math.Abs(p.Rows.At(e)) * reachOf(p, p.Rows.Index[e], len(rows) > 1)
		}
		if !(size < math.MaxFloat64) {
			return false
		}
		side := propagate.Side(p, i, sign) + p.Leeway(i, 2*size, false)
		s.sum.addRow(&p.Rows, i, r.times)
		m.side += r.times * sign * side
		m.size += math.Abs(r.times) * size
		if r.times*sign < 0 {
			m.excesses = append(m.excesses, excess{times: math.Abs(r.times), constant: side, sign: -sign, column: -1, row: r.row})
			m.excessNow += math.Abs(r.times) * (side - sign*activity)
		}
		s.work += roundingWork * len(p.Rows.Indexes(i))
	}
	return true
}

// reachOf returns the largest size of a column. A single row is copied without error, so there an infinite bound need not count.
func reachOf(p *lp.Problem, j int32, strict bool) (reach float64) {
	for _, bound := range [2]float64{p.Lower[j], p.Upper[j]} {
		if strict || !math.IsInf(bound, 0) {
			reach = max(reach, math.Abs(bound))
		}
	}
	return reach
}

// substitute measures each column of s.sum from its nearest bound. It reports false if one has none.
func (s *Separator) substitute(m *mixedRow, summed bool) bool {
	for at := 0; at < len(s.sum.columns); at++ {
		j := s.sum.columns[at]
		if a := s.sum.values[j]; a != 0 && !s.Binary[j] && !s.substituteContinuous(m, j, a) {
			return false
		}
	}
	for _, j := range s.sum.columns {
		a := s.sum.values[j]
		switch {
		case a == 0 || !s.Binary[j]:
		case s.Lower[j] == s.Upper[j]:
			m.side -= a * s.Lower[j]
		case s.x[j] > 0.5:
			m.side -= a
			m.items = append(m.items, item{literalOf(j, -1), -a, 1 - s.x[j]})
		default:
			m.items = append(m.items, item{literalOf(j, 1), a, s.x[j]})
		}
	}
	m.side += sumError * m.size
	return len(m.items) > 0 && (!summed || len(m.items) <= mostRoundedEntries)
}

func (s *Separator) substituteContinuous(m *mixedRow, j int32, a float64) bool {
	x := s.x[j]
	distance, e := x-s.Lower[j], excess{constant: -s.Lower[j], sign: 1, column: j}
	if s.Upper[j]-x < distance {
		distance, e = s.Upper[j]-x, excess{constant: s.Upper[j], sign: -1, column: j}
	}
	if v := s.variableBoundOf(j); v.factor != 0 {
		below := v.base + v.factor*s.x[v.binary] - x
		if below < distance-2*v.base || below < distance+2*v.base && a < 0 && s.isFractional(v.binary) {
			distance, e = below, excess{constant: v.base, sign: -1, factor: v.factor, column: j, binary: v.binary}
			s.sum.add(v.binary, a*v.factor)
		}
	}
	if math.IsInf(distance, 1) {
		return false
	}
	m.side += a * e.sign * e.constant
	m.size += math.Abs(a) * (math.Abs(e.constant) + math.Abs(e.factor))
	if e.times = -a * e.sign; e.times > 0 { // a term that is never negative can be dropped
		m.excesses = append(m.excesses, e)
		m.excessNow += e.times * distance
	}
	return true
}

// variableBoundOf returns the row x ≤ factor·y of a continuous column, widened by the tolerance.
func (s *Separator) variableBoundOf(j int32) variableBound {
	if s.vubs != nil {
		return s.vubs[j]
	}
	s.vubs = make([]variableBound, s.NumColumns())
	for i, kind := range s.Kind {
		from, to := s.Rows.Span(i)
		if to-from != 2 || kind != lp.General {
			continue
		}
		continuous, binary := from, from+1
		if s.Binary[s.Rows.Index[continuous]] {
			continuous, binary = binary, continuous
		}
		x, y, a := s.Rows.Index[continuous], s.Rows.Index[binary], s.Rows.At(continuous)
		sign := math.Copysign(1, a)
		if factor := -s.Rows.At(binary) / a; !s.Binary[x] && s.Binary[y] && s.Lower[x] == 0 && factor > 0 && propagate.Side(s.Problem, i, sign) == 0 {
			base := (propagate.Room(s.Problem, i, sign) - math.Abs(s.Rows.At(binary))*s.Upper[y]) / math.Abs(a)
			s.vubs[x] = variableBound{binary: y, base: base, factor: factor}
		}
	}
	return s.vubs[j]
}

// rounded returns the coefficient of a literal in the cut, whose side has a fraction.
func rounded(weight, fraction float64) float64 {
	whole := math.Floor(weight)
	return whole + max(weight-whole-fraction, 0)/(1-fraction)
}

// efficacy estimates how deep the cut for a divisor is.
func (m *mixedRow) efficacy(divisor float64) float64 {
	side := math.Floor(m.side / divisor)
	fraction := m.side/divisor - side
	if fraction < leastFraction || fraction > 1-leastFraction {
		return 0
	}
	perExcess := 1 / (divisor * (1 - fraction))
	violation, squares := -side-perExcess*m.excessNow, 0.0
	for _, it := range m.items {
		coefficient := rounded(it.weight/divisor, fraction)
		violation += coefficient * it.value
		squares += coefficient * coefficient
	}
	for _, e := range m.excesses {
		squares += e.times * perExcess * e.times * perExcess
	}
	return violation / math.Sqrt(squares+math.SmallestNonzeroFloat32)
}

// write keeps the cut for a divisor, in the problem's own columns.
func (s *Separator) write(p *lp.Problem, m *mixedRow, divisor float64) {
	c := Cut{Upper: math.Floor(m.side / divisor)}
	fraction := m.side/divisor - c.Upper
	s.sum.reset(p.NumColumns())
	for _, it := range m.items {
		coefficient := rounded(it.weight/divisor, fraction)
		if it.literal%2 == 1 {
			c.Upper -= coefficient
			coefficient = -coefficient
		}
		s.sum.add(it.column(), coefficient)
	}
	for _, e := range m.excesses {
		times := e.times / (divisor * (1 - fraction)) * (1 + sumError)
		c.Upper += times * e.constant
		if e.column < 0 {
			s.sum.addRow(&p.Rows, int(e.row), -times*e.sign)
			continue
		}
		s.sum.add(e.column, -times*e.sign)
		s.sum.add(e.binary, -times*e.factor)
	}
	c.Upper += sumError * (float64(len(m.items)) + m.size/(divisor*(1-fraction)))
	largest := 0.0
	for _, j := range s.sum.columns {
		largest = max(largest, math.Abs(s.sum.values[j]))
	}
	for _, j := range s.sum.columns {
		a := s.sum.values[j]
		switch {
		case a == 0:
		case math.Abs(a) < leastCoefficient*largest: // it would only harm the LP's numerics
			c.Upper -= min(a*s.Lower[j], a*s.Upper[j])
		default:
			c.add(j, a)
		}
	}
	if len(c.Index) <= mostCutEntries+p.NumColumns()/columnsPerCutEntry {
		s.keep(c)
	}
}
