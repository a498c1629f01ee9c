package scd

import "github.com/thetis-lp/thetis/runtime/internal/vector"

// Sweep implements Kernel.
func (k *General[T]) Sweep() (nonzeros int, dualError float64) {
	workers := k.workersFor(k.schedule)
	s := k.beginSweep(workers)
	k.Workers.Deal(workers, len(s.runs), func(worker, number int) {
		k.tallies[worker].Regret += float64(k.stepRun(s, s.runs[number], worker))
	})
	return s.size.nonzeros, Total(k.tallies).Regret * k.Scaling.Cost
}

func (k *General[T]) stepRun(s *schedule, run Run, worker int) (regret T) {
	switch list := s.list[run.From:run.To]; {
	case run.From >= s.firstBlock:
		return k.stepBlocks(list, &k.scratch[worker])
	case k.sign != 0:
		return k.stepUniform(list)
	default:
		return k.stepGeneral(list)
	}
}

// beginSweep orders the runs, and sets the stride for so many steps at once.
func (k *General[T]) beginSweep(atOnce int) *schedule {
	Shuffle(k.schedule.runs, k.random)
	k.stride = k.share * T(Damping(atOnce, k.everything.size.entries, k.Scaling.overlap)) / k.penalty
	return k.schedule
}

func abs[T vector.Real](value T) T { return -min(value, -value) }

// step returns where a gradient takes a column, and what the column loses by
// not being at the bound that the gradient points to.
func (k *General[T]) step(j int32, gradient T) (x, regret T) {
	c, old := &k.columns[j], k.x.Live[j]
	limit, push := c.lower, gradient
	if gradient < 0 {
		limit, push = c.upper, -gradient
	}
	if old == limit {
		k.resting[j] = k.rests(j, push)
		return old, 0
	}
	k.resting[j] = false
	return min(max(old-gradient*c.reach*k.stride, c.lower), c.upper), push * min(abs(old-limit), 1+abs(old))
}

// stepUniform serves cover or pack rows of ones, on columns within [0, 1]. It
// has no values and no limits to read, and is step with fewer branches.
func (k *General[T]) stepUniform(list []int32) (regret T) {
	working, start, index, columns, xs, resting := k.working, k.start, k.index, k.columns, k.x.Live, k.resting
	sign, stride, signedPenalty := k.sign, k.stride, k.sign*k.penalty
	var hot []int32
	if k.core.inUse {
		index, hot = k.core.index, k.core.hot
	}
	for _, j := range list {
		rows := index[start[j]:start[j+1]]
		if hot != nil {
			rows = rows[:hot[j]]
		}
		c, old := &columns[j], xs[j]
		gradient := c.cost - sign*vector.SumPositive(working, rows)
		lost := -min(gradient*(c.lower-old), gradient*(c.upper-old))
		if lost == 0 {
			resting[j] = k.rests(j, gradient)
			continue
		}
		reach := c.reach
		if hot != nil {
			reach = max(1/T(len(rows)+1), reach) // the one more allows for a row that has since become tight
		}
		x := min(-min(gradient*reach*stride-old, -c.lower), c.upper)
		regret, xs[j], resting[j] = regret+lost, x, false
		vector.Add(working, rows, signedPenalty*(old-x))
	}
	return regret
}

func (k *General[T]) stepGeneral(columns []int32) (regret T) {
	for _, j := range columns {
		x, lost := k.step(j, k.gradient(j))
		regret += lost
		k.move(j, x)
	}
	return regret
}

func (k *General[T]) gradient(j int32) T {
	from, to := k.start[j], k.start[j+1]
	return k.columns[j].cost - vector.SumClamped(k.working, k.limits, k.index[from:to], k.value[from:to])
}

func (k *General[T]) move(j int32, x T) {
	if old := k.x.Live[j]; x != old {
		from, to := k.start[j], k.start[j+1]
		k.x.Live[j] = x
		vector.AddScaled(k.working, k.index[from:to], k.value[from:to], k.penalty*(old-x))
	}
}
