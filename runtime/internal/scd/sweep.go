package scd

import (
	"sync/atomic"

	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// margin is how hard, relative to its cost, a column must be pushed against its bound to rest.
const margin = 0.05

// Sweep steps once in every active column and block, on all workers at once.
// It returns the nonzeros visited, and what the gradients that it met suggest
// for certify.Measure.DualError.
func (k *Kernel[T]) Sweep() (nonzeros int, dualError float64) {
	runs := k.schedule.runs
	k.random.Shuffle(len(runs), func(a, b int) { runs[a], runs[b] = runs[b], runs[a] })
	var taken atomic.Int64
	for _, regret := range team.Gather(k.workers, int(k.workers), func(worker, _ int) (regret float64) {
		for next := int(taken.Add(1)) - 1; next < len(runs); next = int(taken.Add(1)) - 1 {
			switch run := runs[next]; {
			case run.blocks:
				regret += float64(k.stepBlocks(k.schedule.blocks[run.from:run.to], &k.scratch[worker]))
			case k.sign != 0:
				regret += float64(k.stepUniform(k.schedule.singles[run.from:run.to]))
			default:
				regret += float64(k.stepGeneral(k.schedule.singles[run.from:run.to]))
			}
		}
		return regret
	}) {
		dualError += regret
	}
	return k.schedule.nonzeros, dualError * k.scaling.cost
}

func abs[T Real](value T) T { return -min(value, -value) }

// step returns where a gradient takes a column, and what the column loses by
// not being at the bound that the gradient points to.
func (k *Kernel[T]) step(j int32, gradient, inversePenalty T) (x, regret T) {
	c, old := &k.columns[j], k.x[j]
	limit := c.lower
	if gradient < 0 {
		limit = c.upper
	}
	if old == limit {
		k.resting[j] = abs(gradient) > margin*abs(c.cost)
		return old, 0
	}
	k.resting[j] = false
	return min(max(old-gradient*c.reach*inversePenalty, c.lower), c.upper), abs(gradient) * min(abs(old-limit), 1+abs(old))
}

// stepUniform serves cover or pack rows of ones, on columns within [0, 1]. It
// has no values and no limits to read, and is step without the branches.
func (k *Kernel[T]) stepUniform(list []int32) (regret T) {
	const decisive = 1e30 // any regret at all keeps a column from resting
	working, start, index, columns, xs, resting := k.working, k.start, k.index, k.columns, k.x, k.resting
	sign, inverse, signedPenalty := k.sign, k.stride/k.penalty, k.sign*k.penalty
	for _, j := range list {
		rows := index[start[j]:start[j+1]]
		c, old := &columns[j], xs[j]
		gradient := c.cost - sign*sumPositive(working, rows)
		x := min(-min(gradient*c.reach*inverse-old, -c.lower), c.upper)
		lost := -min(gradient*(c.lower-old), gradient*(c.upper-old))
		regret, xs[j] = regret+lost, x
		resting[j] = gradient*gradient > margin*margin*c.cost*c.cost+decisive*lost
		if change := signedPenalty * (x - old); change != 0 {
			for _, i := range rows {
				store(&working[i], load(&working[i])-change)
			}
		}
	}
	return regret
}

func (k *Kernel[T]) stepGeneral(columns []int32) (regret T) {
	inverse := k.stride / k.penalty
	for _, j := range columns {
		x, lost := k.step(j, k.gradient(j), inverse)
		regret += lost
		k.move(j, x)
	}
	return regret
}

func (k *Kernel[T]) gradient(j int32) T {
	working, limits := k.working, k.limits
	rows, values := k.index[k.start[j]:k.start[j+1]], k.value[k.start[j]:k.start[j+1]]
	gradient := k.columns[j].cost
	for e, i := range rows {
		limit := &limits[i]
		gradient -= values[e] * min(max(load(&working[i]), limit[0]), limit[1])
	}
	return gradient
}

func (k *Kernel[T]) move(j int32, x T) {
	if x == k.x[j] {
		return
	}
	working, change := k.working, k.penalty*(x-k.x[j])
	rows, values := k.index[k.start[j]:k.start[j+1]], k.value[k.start[j]:k.start[j+1]]
	k.x[j] = x
	for e, i := range rows {
		store(&working[i], load(&working[i])-values[e]*change)
	}
}
