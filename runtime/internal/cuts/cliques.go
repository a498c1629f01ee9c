package cuts

import (
	"cmp"
	"context"
	"slices"
)

// cliqueTable is the conflict graph of the fractional literals: those that cannot both be 1.
type cliqueTable struct {
	neighbours map[literal]*[]literal
	arcs       int
}

func (t *cliqueTable) join(a, b literal) {
	if t.neighbours == nil {
		t.neighbours = map[literal]*[]literal{}
	}
	for _, arc := range [2][2]literal{{a, b}, {b, a}} {
		list := t.neighbours[arc[0]]
		if list == nil {
			list = new([]literal)
			t.neighbours[arc[0]] = list
		}
		*list = append(*list, arc[1])
	}
	t.arcs += 2
}

// noteConflicts adds the pairs of a row's fractional items that outweigh it together.
func (s *Separator) noteConflicts(k *knapsack) {
	var items []item
	for _, it := range k.items {
		if s.isFractional(it.column()) {
			items = append(items, it)
		}
	}
	if len(items) > mostCliqueItems || s.cliques.arcs > mostArcs {
		return
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
	for at, it := range items {
		for _, heavier := range items[:at] {
			if heavier.weight+it.weight <= k.capacity {
				break
			}
			s.cliques.join(heavier.literal, it.literal)
			s.work += arcWork
		}
	}
}

// separateCliques grows a clique from each literal that is in no violated one yet, each time by the neighbour with the greatest value.
func (s *Separator) separateCliques(ctx context.Context) {
	if s.cliques.arcs == 0 {
		return
	}
	lists := make([][]literal, 2*s.NumColumns())
	var starts []literal
	for l, list := range s.cliques.neighbours {
		slices.Sort(*list)
		lists[l], starts = slices.Compact(*list), append(starts, l)
	}
	byValue := func(a, b literal) int {
		return cmp.Or(cmp.Compare(b.valueAt(s.x), a.valueAt(s.x)), len(lists[b])-len(lists[a]), int(a-b))
	}
	slices.SortFunc(starts, byValue)
	used := make([]bool, len(lists))
	limit := s.work + cliquePasses*s.cliques.arcs
	for _, start := range starts {
		if s.work > limit || ctx.Err() != nil {
			return
		}
		if used[start] {
			continue
		}
		clique, fitting := []literal{start}, slices.Clone(lists[start])
		for len(fitting) > 0 {
			next := slices.MinFunc(fitting, byValue)
			s.work += sortWork * len(fitting)
			clique = append(clique, next)
			fitting = slices.DeleteFunc(fitting, func(l literal) bool {
				_, adjacent := slices.BinarySearch(lists[next], l)
				return !adjacent
			})
		}
		c := Cut{Upper: 1}
		for _, l := range clique {
			c.addLiteral(l, 1)
		}
		if len(clique) > 2 && s.keep(c) {
			for _, l := range clique {
				used[l] = true
			}
		}
	}
}
