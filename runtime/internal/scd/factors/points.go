package factors

import (
	"math"
	"slices"
)

// eachTie visits a factor's ties that have a row, with the coefficient of the entries in it.
func (k *Kernel) eachTie(f int, visit func(tie, row int32, sign float64)) {
	given, rows, tie := &k.graph.Factors[f], &k.problem.Rows, int32(0)
	for _, v := range given.Scope {
		for _, j := range k.graph.Variables[v].Columns {
			if row := given.Ties[tie]; row >= 0 {
				first := int(rows.Start[row])
				sign := rows.At(first)
				if rows.Index[first] == j {
					sign = -sign
				}
				visit(k.factors[f].firstTie+tie, row, sign)
			}
			tie++
		}
	}
}

// Read writes the point by column, into zeros, and the multipliers by row.
func (k *Kernel) Read(x, multipliers []float64) {
	k.readLabels(x)
	k.each(k.tables, func(f int, _ *room) {
		for _, e := range k.factors[f].active {
			x[k.graph.Factors[f].Columns[e.number]] = min(e.y, 1)
		}
		k.eachTie(f, func(tie, row int32, sign float64) { multipliers[row] = sign * k.U[tie] })
	})
}

func (k *Kernel) readLabels(x []float64) {
	for v, own := range k.variables {
		for _, label := range own.support {
			x[k.graph.Variables[v].Columns[label]] = min(k.x[own.first+label], 1)
		}
	}
}

// Snap gives each variable its likeliest label, and returns the objective of that, which is +∞ if it is forbidden.
func (k *Kernel) Snap(labels []int32) (objective float64) {
	objective = k.problem.Offset
	for v, own := range k.variables {
		labels[v] = own.support[0]
		for _, label := range own.support {
			if k.x[own.first+label] > k.x[own.first+labels[v]] {
				labels[v] = label
			}
		}
		objective += k.problem.Cost[k.graph.Variables[v].Columns[labels[v]]]
	}
	r := &k.rooms[0]
	for f := 0; f < len(k.factors) && !math.IsInf(objective, 1); f++ {
		objective += k.costOf(f, labels, r)
	}
	r.work += 4 * len(k.factors)
	return objective
}

func (k *Kernel) costOf(f int, labels []int32, r *room) float64 {
	own, given := &k.factors[f], &k.graph.Factors[f]
	wanted := r.touched[:0]
	for s, offset := range k.offsetsOf(f, r) {
		wanted = append(wanted, offset+labels[given.Scope[s]])
	}
	r.touched = wanted
	for at, e := range own.active {
		if slices.Equal(own.ties[at*len(wanted):][:len(wanted)], wanted) {
			return e.cost
		}
	}
	need := r.byTie[:len(given.Ties)]
	clear(need)
	for _, tie := range wanted {
		need[tie] = 1
	}
	if e := k.cheapestWith(f, wanted[0], r, need); e >= 0 {
		return k.problem.Cost[given.Columns[e]]
	}
	return math.Inf(1)
}

// Mend returns the objective of a point that keeps x and makes every factor agree with it, or +∞ if
// forbidden entries stand in the way. Unless into is nil, it writes the point there, into zeros.
//
// As in the rounding of a transport plan, a factor's entries shrink until no label has too much, and
// what the labels then lack is made up from the cheapest entries that can take it.
func (k *Kernel) Mend(into []float64) (objective float64) {
	if objective = k.problem.Offset; into != nil {
		k.readLabels(into)
	}
	for v, own := range k.variables {
		for _, label := range own.support {
			objective += k.x[own.first+label] * k.problem.Cost[k.graph.Variables[v].Columns[label]]
		}
	}
	for f := 0; f < len(k.factors) && !math.IsInf(objective, 1); f++ {
		objective += k.mendFactor(f, into, &k.rooms[0])
	}
	return objective
}

func (k *Kernel) mendFactor(f int, into []float64, r *room) (cost float64) {
	const negligible = 1e-9 // well within the tolerance of a check
	own, given := &k.factors[f], &k.graph.Factors[f]
	arity, need, sums := len(given.Scope), r.byTie[:len(given.Ties)], r.byTie[len(given.Ties):][:len(given.Ties)]
	for tie := range need {
		need[tie], sums[tie] = k.x[k.labelOf[int(own.firstTie)+tie]], 0
	}
	for at, tie := range own.ties {
		sums[tie] += own.active[at/arity].y
	}
	offsets := slices.Clone(k.offsetsOf(f, r))
	add := func(e int32, most float64) {
		labels, j := given.Labels[int(e)*arity:], given.Columns[e]
		for s, offset := range offsets {
			most = min(most, need[offset+labels[s]])
		}
		for s, offset := range offsets {
			need[offset+labels[s]] -= most
		}
		if cost += most * k.problem.Cost[j]; into != nil && most > 0 {
			into[j] = min(into[j]+most, 1)
		}
	}
	for at, e := range own.active {
		share := 1.0
		for _, tie := range own.ties[at*arity:][:arity] {
			if wanted := k.x[k.labelOf[own.firstTie+tie]]; sums[tie] > wanted {
				share = min(share, wanted/sums[tie])
			}
		}
		add(e.number, share*e.y)
	}
	left := 0.0
	for _, label := range k.variables[given.Scope[0]].support {
		for need[label] > still {
			e := k.cheapestWith(f, label, r, need)
			if e < 0 {
				break
			}
			add(e, 1)
		}
		left += need[label]
	}
	if r.work += len(need) + 4*len(own.ties); left > negligible {
		return math.Inf(1)
	}
	return cost
}
