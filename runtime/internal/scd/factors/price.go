package factors

import (
	"math"
	"slices"
)

// spare is how many more entries than its positive ones a factor takes when it is priced.
const spare = 3

// priced is an entry and its reduced cost.
type priced struct {
	reduced float64
	number  int32
}

// Estimate is what the kernel sees of its own point.
type Estimate struct {
	// Bound and Objective are about those of the multipliers and of x.
	Bound, Objective float64
	// PrimalError and DualError are as in certify.Measure, and so is Violation.
	PrimalError, DualError, Violation float64
}

// Price renews the active entries of each factor whose multipliers have moved.
func (k *Kernel) Price() Estimate {
	k.each(k.tables, func(f int, r *room) {
		own := &k.factors[f]
		if own.stale || slices.ContainsFunc(k.graph.Factors[f].Scope, func(v int32) bool { return k.variables[v].moved }) {
			k.price(f, r)
		}
	})
	e := Estimate{Bound: k.problem.Offset, Objective: k.problem.Offset}
	for f := range k.factors {
		own := &k.factors[f]
		e.Bound += own.least
		for at, entry := range own.active {
			if entry.y > 0 {
				e.Objective, e.DualError = e.Objective+entry.y*entry.cost, e.DualError+entry.y*(k.reduced(f, at)-own.least)
			}
		}
	}
	squares := 0.0
	for v := range k.variables {
		own, columns := &k.variables[v], k.graph.Variables[v].Columns
		least := slices.Min(k.belief[own.first:][:len(columns)])
		e.Bound, e.Violation, squares = e.Bound+least, max(e.Violation, own.miss.largest), squares+own.miss.squares
		for _, label := range own.support {
			x := k.x[own.first+label]
			e.Objective, e.DualError = e.Objective+x*k.problem.Cost[columns[label]], e.DualError+x*(k.belief[own.first+label]-least)
		}
	}
	k.rooms[0].work += 2*len(k.factors) + len(k.x)
	e.PrimalError = k.Penalty * squares
	return e
}

// reduced returns the reduced cost of an active entry.
func (k *Kernel) reduced(f, at int) float64 {
	own, arity := &k.factors[f], len(k.graph.Factors[f].Scope)
	cost := own.active[at].cost
	for _, tie := range own.ties[at*arity:][:arity] {
		cost -= k.U[own.firstTie+tie]
	}
	return cost
}

// offsetsOf returns the first tie of each slot of a factor, counted from the factor's first.
func (k *Kernel) offsetsOf(f int, r *room) []int32 {
	r.offsets = r.offsets[:0]
	offset := int32(0)
	for _, v := range k.graph.Factors[f].Scope {
		r.offsets, offset = append(r.offsets, offset), offset+int32(len(k.graph.Variables[v].Columns))
	}
	return r.offsets
}

// price reads a factor's whole table. It keeps the positive entries active, with the cheapest few of all.
func (k *Kernel) price(f int, r *room) {
	own, given := &k.factors[f], &k.graph.Factors[f]
	arity, kept, positive := len(given.Scope), 0, 0
	if own.stale, own.moved = false, true; len(own.active) == len(given.Columns) && len(own.active) <= 2*(spare+1) {
		own.least = math.Inf(1)
		for at := range own.active {
			own.least = min(own.least, k.reduced(f, at))
		}
		r.work += len(given.Labels)
		return
	}
	for at, e := range own.active {
		if e.y > 0 || e.mean > 0 {
			own.active[kept] = e
			copy(own.ties[kept*arity:], own.ties[at*arity:][:arity])
			kept++
		}
		if e.y > 0 {
			positive++
		}
	}
	own.active, own.ties = own.active[:kept], own.ties[:kept*arity]
	best := k.cheapest(f, max(positive, 1)+spare, r)
	own.least = best[0].reduced
	for _, candidate := range best {
		k.activate(f, candidate.number, 0)
	}
	r.work += len(given.Labels)
}

// cheapest returns the entries with the least reduced costs, in order.
func (k *Kernel) cheapest(f, count int, r *room) []priced {
	given, u := &k.graph.Factors[f], k.U[k.factors[f].firstTie:]
	cost, offsets, labels := k.problem.Cost, k.offsetsOf(f, r), given.Labels
	best, limit := r.best[:0], math.Inf(1)
	consider := func(e int, reduced float64) {
		if k.graph.Barred[given.Columns[e]] {
			return
		}
		if len(best) < count {
			best = append(best, priced{})
		}
		at := len(best) - 1
		for ; at > 0 && best[at-1].reduced > reduced; at-- {
			best[at] = best[at-1]
		}
		if best[at] = (priced{reduced, int32(e)}); len(best) == count {
			limit = best[count-1].reduced
		}
	}
	if len(offsets) == 2 {
		second := u[offsets[1]:]
		for e, j := range given.Columns {
			if reduced := cost[j] - u[labels[2*e]] - second[labels[2*e+1]]; !(reduced >= limit) {
				consider(e, reduced)
			}
		}
	} else {
		for e, j := range given.Columns {
			reduced := cost[j]
			for s, offset := range offsets {
				reduced -= u[offset+labels[e*len(offsets)+s]]
			}
			if !(reduced >= limit) {
				consider(e, reduced)
			}
		}
	}
	r.best = best
	return best
}

// activate adds an entry to a factor's active ones, unless it is among them.
func (k *Kernel) activate(f int, number int32, y float64) {
	own, given := &k.factors[f], &k.graph.Factors[f]
	for _, e := range own.active {
		if e.number == number {
			return
		}
	}
	own.active = append(own.active, entry{k.problem.Cost[given.Columns[number]], y, 0, number})
	offset := int32(0)
	for s, v := range given.Scope {
		own.ties = append(own.ties, offset+given.Labels[int(number)*len(given.Scope)+s])
		offset += int32(len(k.graph.Variables[v].Columns))
	}
}

// feed finds an entry for each label that x wants and no active entry has.
// Otherwise its multiplier would climb without end until the factor is next priced.
func (k *Kernel) feed(f int, r *room) {
	own, offset := &k.factors[f], int32(0)
	for _, v := range k.graph.Factors[f].Scope {
		for _, label := range k.variables[v].support {
			if !slices.Contains(own.ties, offset+label) {
				k.activate(f, k.cheapestWith(f, offset+label, r, nil), 0)
			}
		}
		offset += int32(len(k.graph.Variables[v].Columns))
	}
}

// cheapestWith returns the entry in a tie that has the least reduced cost, or −1. If need is not nil, the entry's ties must all have some.
func (k *Kernel) cheapestWith(f int, tie int32, r *room, need []float64) int32 {
	given, u, offsets := &k.graph.Factors[f], k.U[k.factors[f].firstTie:], k.offsetsOf(f, r)
	best, least, row := int32(-1), math.Inf(1), k.problem.Rows.Indexes(int(given.Ties[tie]))
	r.work += len(row) * len(offsets)
columns:
	for _, j := range row {
		e, found := int(j-given.Columns[0]), true
		if e < 0 || e >= len(given.Columns) || given.Columns[e] != j {
			e, found = slices.BinarySearch(given.Columns, j)
		}
		if !found || k.graph.Barred[j] {
			continue
		}
		reduced := k.problem.Cost[j]
		for s, offset := range offsets {
			other := offset + given.Labels[e*len(offsets)+s]
			if reduced -= u[other]; need != nil && need[other] <= still {
				continue columns
			}
		}
		if best < 0 || reduced < least {
			best, least = int32(e), reduced
		}
	}
	return best
}
