package blockwise

// item is a cost, and how much there is at that cost.
type item struct{ cost, width float64 }

// costAt returns the cost at which the widths, in order of cost, first add up to an amount. It reorders the items.
func costAt(items []item, amount float64) float64 {
	cheapest := items[0]
	for _, it := range items[1:] {
		if it.cost < cheapest.cost {
			cheapest = it
		}
	}
	if cheapest.width >= amount {
		return cheapest.cost
	}
	for { // quickselect
		pivot := items[len(items)/2].cost
		var below, equal float64
		lesser, greater := 0, len(items)
		for at := 0; at < greater; {
			switch it := items[at]; {
			case it.cost < pivot:
				below += it.width
				items[at], items[lesser] = items[lesser], it
				lesser++
				at++
			case it.cost > pivot:
				greater--
				items[at], items[greater] = items[greater], it
			default:
				equal += it.width
				at++
			}
		}
		switch {
		case amount <= below && lesser > 0:
			items = items[:lesser]
		case amount <= below+equal || greater == len(items):
			return pivot
		default:
			amount -= below + equal
			items = items[greater:]
		}
	}
}
