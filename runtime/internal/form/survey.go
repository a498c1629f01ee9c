package form

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Range is the least and the greatest of some numbers. It is empty when Least > Greatest.
type Range struct{ Least, Greatest float64 }

func emptyRange() Range { return Range{math.Inf(1), math.Inf(-1)} }

func (r *Range) add(value float64) {
	if value < r.Least {
		r.Least = value
	}
	if value > r.Greatest {
		r.Greatest = value
	}
}

func (r *Range) merge(other Range) {
	r.Least, r.Greatest = min(r.Least, other.Least), max(r.Greatest, other.Greatest)
}

// Within reports whether every number lies between two others.
func (r Range) Within(least, greatest float64) bool {
	return least <= r.Least && r.Greatest <= greatest
}

// SizesOf returns the range of the absolute values that are not 0.
func SizesOf(workers *team.Team, lists ...[]float64) Range {
	all := emptyRange()
	for _, list := range lists {
		for _, part := range team.Gather(workers, len(list), func(from, to int) Range {
			sizes := emptyRange()
			for _, value := range list[from:to] {
				if value != 0 {
					sizes.add(math.Abs(value))
				}
			}
			return sizes
		}) {
			all.merge(part)
		}
	}
	return all
}

// Survey is what decides on a kernel and its scaling, so that one pass finds all of it.
type Survey struct {
	Kinds [lp.Abs + 1]int
	// These are of the penalised rows.
	Lengths, Sides, Values, Sizes Range   // sizes are absolute values
	Squares                       float64 // of their lengths, added up
	// Bounds and Limits are of the columns: their bounds, and the sizes of those that are not 0.
	Bounds, Limits Range

	blocks, ranges []int32 // rows
}

// Penalised returns the number of rows that have a multiplier.
func (s *Survey) Penalised() int {
	return s.Kinds[lp.General] + s.Kinds[lp.Cover] + s.Kinds[lp.Pack] + s.Kinds[lp.Partition] + s.Kinds[lp.Abs]
}

// OneSigned reports whether the multipliers all have one sign, as the rows are all cover or all pack rows.
func (s *Survey) OneSigned() bool { return max(s.Kinds[lp.Cover], s.Kinds[lp.Pack]) == s.Penalised() }

// Easy reports whether any point can be mended, if the problem is feasible at all.
func (s *Survey) Easy() bool {
	return s.OneSigned() && s.Kinds[lp.Simplex] == 0 || s.Kinds[lp.Abs] == s.Penalised()
}

// Sign is +1 if the rows are uniformly cover rows of ones and −1 if pack rows of ones, on columns within [0, 1], and 0 for any other.
func (s *Survey) Sign() float64 {
	switch rows := s.Penalised(); {
	case !s.Values.Within(1, 1) || !s.Bounds.Within(0, 1) || rows == 0 || s.Kinds[lp.Simplex] > 0:
	case s.Kinds[lp.Cover] == rows:
		return 1
	case s.Kinds[lp.Pack] == rows:
		return -1
	}
	return 0
}

// MayBePotts reports whether the rows are simplex blocks, and terms |x − y| or |x + y|.
func (s *Survey) MayBePotts() bool {
	terms := s.Kinds[lp.Abs]
	return s.Kinds[lp.Simplex] > 0 && terms > 0 && terms == s.Penalised() && s.Lengths.Within(2, 2) && s.Sizes.Within(1, 1) && s.Sides.Within(0, 0)
}

// Open reports whether some column has an infinite bound.
func (s *Survey) Open() bool { return math.IsInf(s.Limits.Greatest, 1) }

func newSurvey() Survey {
	none := emptyRange()
	return Survey{Lengths: none, Sides: none, Values: none, Sizes: none, Bounds: none, Limits: none}
}

func survey(p *lp.Problem, workers *team.Team) Survey {
	all := newSurvey()
	for _, part := range team.Gather(workers, workers.Size(), func(worker, _ int) Survey {
		s := newSurvey()
		from, to := workers.Share(worker, p.NumRows())
		s.addRows(p, from, to)
		for j, to := workers.Share(worker, p.NumColumns()); j < to; j++ {
			for _, bound := range [2]float64{p.Lower[j], p.Upper[j]} {
				if s.Bounds.add(bound); bound != 0 {
					s.Limits.add(math.Abs(bound))
				}
			}
		}
		return s
	}) {
		for kind, count := range part.Kinds {
			all.Kinds[kind] += count
		}
		all.Squares += part.Squares
		all.Lengths.merge(part.Lengths)
		all.Sides.merge(part.Sides)
		all.Values.merge(part.Values)
		all.Sizes.merge(part.Sizes)
		all.Bounds.merge(part.Bounds)
		all.Limits.merge(part.Limits)
		all.blocks, all.ranges = append(all.blocks, part.blocks...), append(all.ranges, part.ranges...)
	}
	if p.Rows.Value == nil {
		all.Values, all.Sizes = Range{1, 1}, Range{1, 1}
	}
	return all
}

func (s *Survey) addRows(p *lp.Problem, from, to int) {
	for i := from; i < to; i++ {
		var side float64
		kind := p.Kind[i]
		switch s.Kinds[kind]++; kind {
		case lp.Bound:
			continue
		case lp.Simplex:
			s.blocks = append(s.blocks, int32(i))
			continue
		case lp.Pack:
			side = p.RowUpper[i]
		default:
			if side = p.RowLower[i]; kind == lp.General && side < p.RowUpper[i] && !math.IsInf(side, 0) && !math.IsInf(p.RowUpper[i], 0) {
				s.ranges = append(s.ranges, int32(i))
			}
		}
		first, end := p.Rows.Span(i)
		s.Lengths.add(float64(end - first))
		s.Squares += float64((end - first) * (end - first))
		s.Sides.add(side)
		if p.Rows.Value != nil {
			s.addValues(p.Rows.Value[first:end])
		}
	}
}

func (s *Survey) addValues(list []float64) {
	values, sizes := s.Values, s.Sizes // in registers
	for _, a := range list {
		values.add(a)
		sizes.add(math.Abs(a))
	}
	s.Values, s.Sizes = values, sizes
}
