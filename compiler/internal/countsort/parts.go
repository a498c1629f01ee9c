package countsort

import "github.com/thetis-lp/thetis/compiler/internal/parallel"

// InParts sorts on several threads, and returns what [Sorter.Starts] would. It divides the input from 0 up to
// size into ranges. For each it calls count, which calls [Sorter.Count] for the items that the range gives, and
// once all are counted it calls place, which calls [Sorter.Place] for the same items.
func InParts(team parallel.Team, size, groups int, count, place func(sorter Sorter, from, to int)) (starts []int32) {
	// Each part has a counter for every group, and together they may take no more room than the items.
	parts := make([]Sorter, max(min(team.Parts(size), size/max(groups, 1)), 1))
	team.EachPart(len(parts), size, func(part, from, to int) {
		parts[part] = New(groups)
		clear(parts[part].next) // a fresh page that is read before it is written faults twice
		count(parts[part], from, to)
	})
	var total int32
	for group := range groups {
		for _, part := range parts {
			part.next[group+1] = total
			total += part.next[group+2]
		}
	}
	team.EachPart(len(parts), size, func(part, from, to int) { place(parts[part], from, to) })
	return parts[len(parts)-1].Starts()
}
