package factors

import (
	"math"
	"slices"
)

// still is the change in a column below which a block counts as standing still.
const still = 1e-14

// Epoch steps once in every block that may move, and updates the multipliers.
func (k *Kernel) Epoch() {
	k.each(k.tables, k.stepFactor)
	k.each(k.arcStart, k.stepVariable)
}

func (k *Kernel) stepFactor(f int, r *room) {
	own, scope := &k.factors[f], k.graph.Factors[f].Scope
	pushed := false
	for _, v := range scope {
		pushed = pushed || k.variables[v].moved
	}
	if r.work += 2 * len(scope); !pushed && !own.moved {
		return
	}
	own.stale = own.stale || pushed
	if len(own.active) < len(k.graph.Factors[f].Columns) {
		k.feed(f, r)
	}
	own.moved = k.descend(own, len(scope), r)
}

// descend takes a gradient step in a factor's active entries, projects it onto their
// simplex, and goes along that direction as far as pays. It reports whether it moved.
func (k *Kernel) descend(own *factor, arity int, r *room) bool {
	// The values by tie are μ, and then the change in μ. Only those of active entries are touched.
	active, ties, first := own.active, own.ties, own.firstTie
	sums, u, labelOf := r.byTie, k.U[first:], k.labelOf[first:]
	for _, tie := range ties {
		sums[tie] = 0
	}
	for at := range active {
		for _, tie := range ties[at*arity:][:arity] {
			sums[tie] += active[at].y
		}
	}
	r.work += 2 * (len(ties) + len(active))
	gradient, target := slices.Grow(r.gradient[:0], len(active))[:len(active)], slices.Grow(r.target[:0], len(active))[:len(active)]
	r.gradient, r.target = gradient, target
	least, dearest := math.Inf(1), math.Inf(-1)
	for at := range active {
		g := active[at].cost
		for _, tie := range ties[at*arity:][:arity] {
			g -= u[tie] + k.Penalty*(k.x[labelOf[tie]]-sums[tie])
		}
		if gradient[at] = g; g < least {
			least = g
		}
		if active[at].y > 0 && g > dearest {
			dearest = g
		}
	}
	reach := 1 / (k.Penalty * float64(arity))
	if !((dearest-least)*reach > still) {
		return false
	}
	for at := range active {
		gradient[at] -= least
		target[at] = active[at].y - gradient[at]*reach
	}
	shift := simplexShift(target)
	for _, tie := range ties {
		sums[tie] = 0
	}
	var slope, curvature float64
	for at := range active {
		step := -active[at].y
		if target[at] > shift {
			step += target[at] - shift
		}
		if target[at] = step; step == 0 {
			continue
		}
		slope += step * gradient[at]
		for _, tie := range ties[at*arity:][:arity] {
			curvature, sums[tie] = curvature+step*(step+2*sums[tie]), sums[tie]+step
		}
	}
	share := 1.0
	if curvature *= k.Penalty; -slope < curvature {
		share = max(-slope/curvature, 0)
	}
	for at := range active {
		if active[at].y += share * target[at]; active[at].y < still {
			active[at].y = 0
		}
	}
	return share > 0
}

// stepVariable minimises over a variable's labels exactly, and then moves its ties' multipliers to their working values.
func (k *Kernel) stepVariable(v int, r *room) {
	own := &k.variables[v]
	pushed := own.moved
	for _, a := range own.arcs {
		pushed = pushed || k.factors[a.factor].moved
	}
	r.work += 1 + len(own.arcs)
	if !pushed {
		return
	}
	count := len(k.graph.Variables[v].Columns)
	x, belief, mass := k.x[own.first:][:count], k.belief[own.first:][:count], r.byLabel[:count]
	for _, a := range own.arcs {
		k.addMarginal(a, mass)
	}
	if len(own.arcs) == 0 { // only the proximal term holds it
		copy(mass, x)
	}
	target := slices.Grow(r.target[:0], count)[:count]
	least, reach := slices.Min(belief), 1/k.Penalty
	for label, b := range belief {
		target[label] = (mass[label] - (b-least)*reach) / float64(max(len(own.arcs), 1))
	}
	shift := simplexShift(target)
	touched, moved := r.touched[:0], false
	own.support = own.support[:0]
	for label, t := range target {
		next := 0.0
		if t > shift+still {
			next, own.support = t-shift, append(own.support, int32(label))
		}
		if next > 0 || mass[label] > 0 {
			touched = append(touched, int32(label))
		}
		moved = moved || math.Abs(next-x[label]) > still
		x[label], mass[label] = next, 0
	}
	own.miss = miss{}
	for _, a := range own.arcs {
		k.addMarginal(a, mass)
		u := k.U[a.firstTie:][:count]
		for _, label := range touched {
			short := x[label] - mass[label]
			if mass[label] = 0; math.Abs(short) > still {
				u[label] += k.Penalty * short
				belief[label] += k.Penalty * short
				own.miss.squares += short * short
				if math.Abs(short) > own.miss.largest {
					own.miss.largest = math.Abs(short)
				}
			}
		}
	}
	own.moved, r.target, r.touched = moved || own.miss.largest > 0, target, touched
	r.work += 2*count + 4*len(own.arcs)*len(touched)
}

// addMarginal adds what a factor's entries give to each label of a variable.
func (k *Kernel) addMarginal(a arc, mass []float64) {
	f := &k.factors[a.factor]
	arity, first := len(f.ties)/len(f.active), a.firstTie-f.firstTie
	for at := range f.active {
		mass[f.ties[at*arity+int(a.slot)]-first] += f.active[at].y
	}
}

// simplexShift returns the τ for which Σ max(value − τ, 0) is 1, by Michelot's method: solve for it as
// if all values above a lower bound were positive, and repeat with that as the bound. The greatest value
// less 1 is the first bound, which leaves so few that the time is linear but for contrived input.
func simplexShift(values []float64) float64 {
	shift := math.Inf(-1)
	for _, value := range values {
		if value > shift {
			shift = value
		}
	}
	shift--
	for before := len(values) + 1; ; {
		sum, count := -1.0, 0
		for _, value := range values {
			if value > shift {
				sum, count = sum+value, count+1
			}
		}
		if count >= before || count == 0 {
			return shift
		}
		if shift, before = sum/float64(count), count; count == 1 {
			return shift
		}
	}
}
