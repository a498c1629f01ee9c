package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/runtime/internal/propagate"
)

// knapsack is one side of a row, with each column measured from where it takes the least room.
type knapsack struct {
	items []item
	// fluids are its continuous columns, with their signed coefficients.
	fluids []fluid
	// capacity is beyond any doubt: items that weigh more together fail every check.
	capacity float64
}

type item struct {
	literal
	weight, value float64
}

type fluid struct {
	column      int32
	coefficient float64
}

// readKnapsack reads sign·activity of row i, and reports whether that has a limit and a binary column.
func (s *Separator) readKnapsack(k *knapsack, i int, sign float64) bool {
	k.items, k.fluids, k.capacity = k.items[:0], k.fluids[:0], propagate.Room(s.Problem, i, sign)
	if math.IsInf(k.capacity, 1) || k.capacity < 0 {
		return false
	}
	from, to := s.Rows.Span(i)
	for e := from; e < to; e++ {
		j, a := s.Rows.Index[e], sign*s.Rows.At(e)
		switch {
		case s.Lower[j] == s.Upper[j] || a == 0:
		case s.Binary[j]:
			k.items = append(k.items, item{literalOf(j, a), math.Abs(a), literalOf(j, a).valueAt(s.x)})
		default:
			k.fluids = append(k.fluids, fluid{j, a})
		}
	}
	s.work += knapsackWork * (to - from)
	return len(k.items) > 0
}

// isClique reports whether the row only says that at most one item fits, so that the LP has all that it implies.
func (k *knapsack) isClique() bool {
	return len(k.fluids) == 0 && !slices.ContainsFunc(k.items, func(it item) bool { return it.weight < k.capacity*(1-fullShare) })
}

// isCount reports whether the row only counts its items, up to a whole number. It then has no tighter form either.
func (k *knapsack) isCount() bool {
	weight := k.items[0].weight
	_, spare := math.Modf(k.capacity / weight)
	return len(k.fluids) == 0 && spare < fullShare && !slices.ContainsFunc(k.items, func(it item) bool { return it.weight != weight })
}

// separateImpliedBounds finds what the heaviest item leaves of the other columns, such as x ≤ y from Σ size·x ≤ capacity·y.
func (s *Separator) separateImpliedBounds(k *knapsack) {
	heaviest := slices.MaxFunc(k.items, func(a, b item) int { return cmp.Compare(a.weight, b.weight) })
	left := max(k.capacity-heaviest.weight, 0)
	for _, it := range k.items {
		if it.weight > left && it.value+heaviest.value > 1+leastViolation && it.literal != heaviest.literal {
			c := Cut{Upper: 1}
			c.addLiteral(it.literal, 1)
			c.addLiteral(heaviest.literal, 1)
			s.keep(c)
		}
	}
	for _, f := range k.fluids {
		j, sign := f.column, math.Copysign(1, f.coefficient)
		furthest := max(sign*s.Lower[j], sign*s.Upper[j])
		lost := s.Upper[j] - s.Lower[j] - left/math.Abs(f.coefficient)
		if lost > 0 && lost < largestRange && sign*s.x[j]+lost*heaviest.value > furthest+leastViolation*lost {
			c := Cut{Upper: furthest + 0x1p-49*(math.Abs(s.Lower[j])+math.Abs(s.Upper[j]))}
			c.add(j, sign)
			c.addLiteral(heaviest.literal, lost)
			s.keep(c)
		}
	}
}

// separateCover finds items that cannot all fit although the point nearly takes them all. Each other item
// then counts for as many of the heaviest of those as it outweighs (Balas, 1975).
func (s *Separator) separateCover(k *knapsack) {
	var cover []item
	for _, it := range k.items {
		if it.value > fractional {
			cover = append(cover, it)
		}
	}
	slices.SortFunc(cover, func(a, b item) int { return cmp.Compare((1-a.value)*b.weight, (1-b.value)*a.weight) })
	s.work += sortWork * len(cover)
	total, count := 0.0, 0
	for ; count < len(cover) && total <= k.capacity; count++ {
		total += cover[count].weight
	}
	if total <= k.capacity {
		return
	}
	cover = cover[:count]
	slices.SortFunc(cover, func(a, b item) int { return cmp.Compare(a.value, b.value) })
	var minimal []item
	for _, it := range cover {
		if total-it.weight > k.capacity {
			total -= it.weight
		} else {
			minimal = append(minimal, it)
		}
	}
	s.keep(lift(k, minimal))
}

func lift(k *knapsack, cover []item) Cut {
	slices.SortFunc(cover, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
	heaviest, inCover, sum := make([]float64, len(cover)), map[literal]bool{}, 0.0
	for at, it := range cover {
		sum += it.weight
		heaviest[at], inCover[it.literal] = sum, true
	}
	c := Cut{Upper: float64(len(cover) - 1)}
	for _, it := range k.items {
		count, exactly := slices.BinarySearch(heaviest, it.weight)
		if exactly {
			count++
		}
		if inCover[it.literal] {
			count = 1
		}
		if count > 0 {
			c.addLiteral(it.literal, float64(count))
		}
	}
	return c
}
