package scd

import (
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Update implements Kernel.
func (k *General[T]) Update() Progress {
	if k.stale++; k.stale >= k.period && !k.core.inUse {
		k.recomputeInTime()
	}
	k.x.Advance()
	k.center.Advance()
	parts := team.SizeFor(k.Workers.Size(), len(k.working)+len(k.columns))
	k.Workers.Deal(parts, parts, func(worker, part int) {
		tally := &k.tallies[worker]
		k.updateRows(len(k.working)*part/parts, len(k.working)*(part+1)/parts, tally)
		from, to := len(k.columns)*part/parts, len(k.columns)*(part+1)/parts
		k.x.Blend(from, to)
	})
	total := Total(k.tallies)
	return Progress{total.Residual * k.Scaling.Cost, (total.Objective + k.objective()) * k.Scaling.Cost}
}

func (k *General[T]) updateRows(from, to int, tally *Tally) {
	const stretch = 4096 // short enough for float32 sums, and to stay in cache for the average
	for ; from < to; from += stretch {
		end := min(from+stretch, to)
		working, center := k.working[from:end], k.center.Live[from:end]
		if k.limits == nil {
			tally.Residual += vector.Update(working, center) / float64(k.penalty)
		} else {
			residual, absCost := updateGeneral(working, center, k.limits[from:end], k.Form.Kind[from:end])
			tally.Residual, tally.Objective = tally.Residual+float64(residual/k.penalty), tally.Objective+float64(absCost/k.penalty)
		}
		k.center.Blend(from, end)
	}
}

// objective returns the columns' cost. It is only for scale, so it is worked out only after a sweep of everything.
func (k *General[T]) objective() float64 {
	if k.schedule == &k.everything {
		k.cost = 0
		for _, part := range team.Gather(k.Workers, len(k.columns), func(from, to int) (cost float64) {
			for j, x := range k.x.Live[from:to] {
				cost += float64(k.columns[from+j].cost * x)
			}
			return cost
		}) {
			k.cost += part
		}
	}
	return k.cost
}

// updateGeneral returns β·Σ |u·(b − a·x)|, and β times the cost of the abs rows.
func updateGeneral[T vector.Real](working, center []T, limits [][2]T, kinds []lp.RowKind) (residual, absCost T) {
	for i, r := range working {
		price, pull := min(max(r, limits[i][0]), limits[i][1]), r-center[i]
		working[i], center[i] = price+pull, price
		if kinds[i] == lp.Abs {
			cost := limits[i][1] * abs(pull)
			residual, absCost = residual+cost-price*pull, absCost+cost
		} else {
			residual += abs(price * pull)
		}
	}
	return residual, absCost
}

// recomputeInTime recomputes the working values, and sets the time to the next
// by how far they had drifted. With many workers on few rows, that is every update.
func (k *General[T]) recomputeInTime() {
	const tolerated, longest = 1e-3, 256 // the former is a ratio of squares
	if drift, pull := k.recompute(); drift > tolerated*pull {
		k.period = max(k.period/2, 1)
	} else {
		k.period = min(k.period*4, longest)
	}
}

// recompute sets the working values from x. It returns the squared norms of
// their correction and of their next move.
func (k *General[T]) recompute() (drift, pull float64) {
	k.stale = 0
	for _, part := range team.Lines(k.Workers, k.Form.Rows.Start, k.recomputeRows) {
		drift, pull = drift+part[0], pull+part[1]
	}
	return drift, pull
}

func (k *General[T]) recomputeRows(from, to int) (squares [2]float64) {
	rows, x, center, penalty := k.Form.Rows, k.x.Live, k.center.Live, float64(k.penalty)
	for i := from; i < to; i++ {
		if kind := k.Form.Kind[i]; kind == lp.Simplex || kind == lp.Bound {
			continue
		}
		var activity float64
		if first, end := rows.Span(i); k.sign != 0 { // no x is negative
			activity = float64(vector.SumPositive(x, rows.Index[first:end]))
		} else {
			for e := first; e < end; e++ {
				activity += rows.At(e) * float64(x[rows.Index[e]])
			}
		}
		side, _, _ := k.Form.Row(i)
		r := center[i] + T(penalty*(side-activity)*k.Scaling.row(i))
		price := -min(-r, 0)
		if k.limits != nil {
			price = min(max(r, k.limits[i][0]), k.limits[i][1])
		}
		drift, pull := float64(r-k.working[i]), float64(price-center[i])
		k.working[i], squares[0], squares[1] = r, squares[0]+drift*drift, squares[1]+pull*pull
	}
	return squares
}
