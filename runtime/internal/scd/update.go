package scd

import (
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Progress is what an update sees of the current point, at no extra cost.
type Progress struct {
	// PrimalError is about certify.Measure.PrimalError.
	PrimalError float64
	// Objective is about the objective, without its constant.
	Objective float64
}

// Update moves the multipliers to the current prices, and adds the new point to the average.
func (k *Kernel[T]) Update() (p Progress) {
	if k.stale++; k.stale >= k.period {
		k.recomputeInTime()
	}
	k.averaged++
	for _, part := range team.Gather(k.workers, int(k.workers), func(worker, _ int) (part Progress) {
		const stretch = 4096 // short enough for float32 sums, and to stay in cache for the average
		for from, to := k.workers.Share(worker, len(k.working)); from < to; from += stretch {
			end := min(from+stretch, to)
			var residual, absCost T
			if k.limits == nil {
				bulk, done := updateBulk(k.working[from:end], k.center[from:end])
				residual = bulk + updateUniform(k.working[from+done:end], k.center[from+done:end])
			} else {
				residual, absCost = updateGeneral(k.working[from:end], k.center[from:end], k.limits[from:end], k.form.Kind[from:end])
			}
			part.PrimalError += float64(residual) / float64(k.penalty)
			part.Objective += float64(absCost) / float64(k.penalty)
			k.blend(k.meanU, k.center, from, end)
		}
		from, to := k.workers.Share(worker, len(k.x))
		for j := from; j < to; j++ {
			part.Objective += float64(k.columns[j].cost * k.x[j])
		}
		k.blend(k.meanX, k.x, from, to)
		return part
	}) {
		p.PrimalError, p.Objective = p.PrimalError+part.PrimalError*k.scaling.cost, p.Objective+part.Objective*k.scaling.cost
	}
	return p
}

// updateUniform returns β·Σ |u·(b − a·x)|.
func updateUniform[T Real](working, center []T) (residual T) {
	center = center[:len(working)]
	for i, r := range working {
		price, pull := -min(-r, 0), r-center[i]
		working[i], center[i] = price+pull, price
		residual -= min(price*pull, -price*pull)
	}
	return residual
}

// updateGeneral also returns β times the cost of the abs rows.
func updateGeneral[T Real](working, center []T, limits [][2]T, kinds []lp.RowKind) (residual, absCost T) {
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

func (k *Kernel[T]) blend(mean, latest []T, from, to int) {
	if mean == nil {
		return
	}
	weight := 1 / T(k.averaged)
	mean = mean[from:to]
	for i, value := range latest[from:to] {
		mean[i] += weight * (value - mean[i])
	}
}

// recomputeInTime recomputes the working values, and sets the time to the next
// by how far they had drifted. With many workers on few rows, that is every update.
func (k *Kernel[T]) recomputeInTime() {
	const tolerated, longest = 1e-3, 64 // the former is a ratio of squares
	if drift, pull := k.recompute(); drift > tolerated*pull {
		k.period = max(k.period/2, 1)
	} else {
		k.period = min(k.period*3, longest)
	}
}

// recompute sets the working values from x. It returns the squared norms of
// their correction and of their next move.
func (k *Kernel[T]) recompute() (drift, pull float64) {
	k.stale = 0
	for _, part := range team.Gather(k.workers, len(k.working), k.recomputeRows) {
		drift, pull = drift+part[0], pull+part[1]
	}
	return drift, pull
}

func (k *Kernel[T]) recomputeRows(from, to int) (squares [2]float64) {
	rows, x, penalty := k.form.Rows, k.x, float64(k.penalty)
	for i := from; i < to; i++ {
		if kind := k.form.Kind[i]; kind == lp.Simplex || kind == lp.Bound {
			continue
		}
		var activity float64
		if first, end := rows.Span(i); rows.Value == nil {
			for _, j := range rows.Index[first:end] {
				activity += float64(x[j])
			}
		} else {
			for e := first; e < end; e++ {
				activity += rows.Value[e] * float64(x[rows.Index[e]])
			}
		}
		r := k.center[i] + T(penalty*(float64(k.side[i])-activity*k.scaling.row(i)))
		price := -min(-r, 0)
		if k.limits != nil {
			price = min(max(r, k.limits[i][0]), k.limits[i][1])
		}
		drift, pull := float64(r-k.working[i]), float64(price-k.center[i])
		k.working[i], squares[0], squares[1] = r, squares[0]+drift*drift, squares[1]+pull*pull
	}
	return squares
}
