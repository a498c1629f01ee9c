package sets

import (
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Update implements scd.Kernel.
func (k *Kernel) Update() scd.Progress {
	k.stale++
	if k.stale >= k.period && !k.core.inUse {
		k.recomputeInTime()
	}
	k.x.Advance()
	k.center.Advance()
	m, n := len(k.Working), len(k.X)
	parts := team.SizeFor(k.Workers.Size(), m+n)
	k.Workers.Deal(parts, parts, func(worker, part int) {
		k.tallies[worker].Residual += k.updateRows(m*part/parts, m*(part+1)/parts)
		k.x.Blend(n*part/parts, n*(part+1)/parts)
	})
	return scd.Progress{PrimalError: scd.Total(k.tallies).Residual * k.Scaling.Cost, Objective: k.objective() * k.Scaling.Cost}
}

func (k *Kernel) updateRows(from, to int) (residual float64) {
	for ; from < to; from += updateStretch {
		end := min(from+updateStretch, to)
		residual += vector.Update(k.Working[from:end], k.center.Live[from:end])
		k.center.Blend(from, end)
	}
	return residual / float64(k.penalty)
}

// objective returns the columns' cost. It is only for scale, so it is worked out only after a sweep of everything.
func (k *Kernel) objective() float64 {
	if k.schedule != &k.everything {
		return k.cost
	}
	k.cost = 0
	for _, part := range team.Gather(k.Workers, len(k.X), func(from, to int) (cost float64) {
		for j, x := range k.X[from:to] {
			cost += float64(k.Columns[from+j].Cost * x)
		}
		return cost
	}) {
		k.cost += part
	}
	return k.cost
}

// recomputeInTime recomputes the working values, and sets the time to the next by how far they had drifted.
func (k *Kernel) recomputeInTime() {
	squares := k.recompute()
	if squares.drift > toleratedDrift*squares.move {
		k.period = max(k.period/2, 1)
	} else {
		k.period = min(k.period*4, longestPeriod)
	}
}

// norms are the squared lengths of the working values' correction, and of the multipliers' next move.
type norms struct{ drift, move float64 }

// recompute sets the working values from x.
func (k *Kernel) recompute() (squares norms) {
	k.stale = 0
	for _, part := range team.Lines(k.Workers, k.Form.Rows.Start, k.recomputeRows) {
		squares.drift += part.drift
		squares.move += part.move
	}
	return squares
}

func (k *Kernel) recomputeRows(from, to int) (squares norms) {
	f, center, dualStep := k.Form, k.center.Live, float64(k.Sign*k.penalty)
	for i := from; i < to; i++ {
		if !f.IsPenalised(i) {
			continue
		}
		activity := float64(vector.SumPositive(k.X, f.Rows.Indexes(i))) // no x is negative
		side, _, _ := f.Row(i)
		r := center[i] + float32(dualStep*(side-activity))
		drift, move := float64(r-k.Working[i]), float64(max(r, 0)-center[i])
		squares.drift += drift * drift
		squares.move += move * move
		k.Working[i] = r
	}
	return squares
}
