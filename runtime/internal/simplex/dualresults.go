package simplex

// Objective returns that of the present point. Up to the perturbation of the costs, it is a lower bound.
func (d *Dual) Objective() float64 {
	objective := d.offset
	for k, cost := range d.cost[:d.firstLogical] {
		objective += cost * d.x[k]
	}
	d.Work += float64(d.firstLogical) / 2
	return objective
}

// Point writes the values of the free columns into a point of the given problem.
func (d *Dual) Point(x []float64) {
	for k, j := range d.columnOf {
		x[j] = min(max(d.x[k], d.lower[k]), d.upper[k]) * d.scale[k]
	}
}

// Multipliers writes one for each given row, which is positive where the lower side binds. They are those of the true costs.
func (d *Dual) Multipliers(u []float64) {
	for i, k := range d.basis {
		d.tau[i] = d.cost[k]
	}
	d.factors.solveTransposed(d.tau)
	d.unscale(u, d.tau, 1)
}

// Ray writes, after Infeasible, multipliers that show it.
func (d *Dual) Ray(u []float64) { d.unscale(u, d.rho, d.ray) }

// RowOf writes the multipliers of the given rows whose sum is a basic column's row of the tableau. It reports false for a nonbasic one.
func (d *Dual) RowOf(j int32, u []float64) bool {
	for r, k := range d.basis {
		if k == d.place[j] {
			clear(d.tau)
			d.tau[r] = 1
			d.factors.solveTransposed(d.tau)
			d.unscale(u, d.tau, d.scale[k])
			return true
		}
	}
	return false
}

func (d *Dual) unscale(u, scaled []float64, times float64) {
	clear(u)
	for i, given := range d.rowOf {
		u[given] = times * scaled[i] * d.rowScale[i]
	}
	d.Work += float64(d.factors.size() + 2*len(u))
}
