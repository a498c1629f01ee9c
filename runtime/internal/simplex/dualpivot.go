package simplex

import (
	"cmp"
	"math"
	"slices"
)

// chooseRow returns the row whose basic column is furthest outside its bounds for the length of its edge, or −1.
func (d *Dual) chooseRow() int {
	best, most := -1, 0.0
	for i, k := range d.basis {
		miss := d.lower[k] - d.x[k]
		if miss <= 0 {
			miss = d.x[k] - d.upper[k]
		}
		if miss > dualPrimalTolerance && miss*miss > most*d.weight[k] {
			best, most = i, miss*miss/d.weight[k]
		}
	}
	d.Work += 2 * float64(d.rows)
	return best
}

// pivot takes the basic column of row r to the bound that it misses. It returns the gain in the objective, and Unfinished if all went well.
func (d *Dual) pivot(r int) (gain float64, status Status) {
	leaving := d.basis[r]
	target, sign := d.upper[leaving], 1.0
	if d.x[leaving] < d.lower[leaving] {
		target, sign = d.lower[leaving], -1
	}
	d.computeRow(r)
	defer d.clearRow()
	entering, flipped := d.chooseColumn(sign, math.Abs(d.x[leaving]-target))
	if entering < 0 {
		d.ray = sign
		return 0, Infeasible
	}
	clear(d.column)
	d.addColumnTo(d.column, entering, 1)
	d.factors.solve(d.column)
	pivot := d.column[r]
	if math.Abs(pivot-d.row[entering]) > pivotDoubt*math.Abs(pivot) {
		return 0, Failed
	}
	gain = d.flip(flipped)
	d.updateWeights(r, entering)
	move := (d.x[leaving] - target) / pivot
	for i, k := range d.basis {
		if math.Abs(d.column[i]) < negligible {
			d.column[i] = 0
		}
		d.x[k] -= move * d.column[i]
	}
	d.x[entering] += move
	d.x[leaving] = target
	gain += move * d.reduced[entering]
	step := sign * max(sign*d.reduced[entering]/d.row[entering], 0)
	for _, k := range d.inRow {
		d.reduced[k] -= step * d.row[k]
	}
	d.reduced[entering], d.reduced[leaving] = 0, -step
	d.basis[r], d.isBasic[entering], d.isBasic[leaving] = entering, true, false
	d.factors.update(r, d.column)
	d.updates++
	d.Work += float64(3*d.factors.size() + 6*d.rows + 4*len(d.inRow))
	return gain, Unfinished
}

// computeRow computes row r of the basis's inverse, and from it the pivot row over the nonbasic columns.
func (d *Dual) computeRow(r int) {
	clear(d.rho)
	d.rho[r] = 1
	d.factors.solveTransposed(d.rho)
	for i, value := range d.rho {
		if math.Abs(value) < negligible {
			d.rho[i] = 0
			continue
		}
		from, to := d.byRow.Span(i)
		values := d.byRow.Value[from:to]
		for e, k := range d.byRow.Index[from:to] {
			if d.isBasic[k] {
				continue
			}
			if d.row[k] == 0 {
				d.inRow = append(d.inRow, k)
			}
			d.row[k] += value * values[e]
			if d.row[k] == 0 { // it must not be listed again
				d.row[k] = negligible * negligible
			}
		}
		d.Work += 2 * float64(to-from)
	}
}

func (d *Dual) clearRow() {
	for _, k := range d.inRow {
		d.row[k] = 0
	}
	d.inRow = d.inRow[:0]
}

// chooseColumn is the ratio test. It passes the columns that can flip to their other bounds while the leaving one
// still misses its own, and takes the largest pivot near where that ends. It returns −1 if nothing mends the miss.
func (d *Dual) chooseColumn(sign, miss float64) (entering int32, flipped []breakpoint) {
	points := d.breakpoints[:0]
	for _, k := range d.inRow {
		size, reduced := sign*d.row[k], d.reduced[k]
		if d.x[k] != d.lower[k] {
			size, reduced = -size, -reduced
		}
		if size > leastDualPivot && d.lower[k] < d.upper[k] {
			points = append(points, breakpoint{k, max(reduced, 0) / size, size})
		}
	}
	d.breakpoints = points
	for passed := 0; passed < len(points); {
		group := d.nextGroup(points[passed:])
		for _, point := range group {
			miss -= point.size * (d.upper[point.column] - d.lower[point.column])
		}
		if miss <= dualPrimalTolerance {
			return slices.MaxFunc(group, func(a, b breakpoint) int { return cmp.Compare(a.size, b.size) }).column, points[:passed]
		}
		passed += len(group)
	}
	return -1, nil
}

// nextGroup moves to the front the breakpoints that a step reaches before any reduced cost is wrong by the tolerance, and returns them.
func (d *Dual) nextGroup(points []breakpoint) []breakpoint {
	limit := math.Inf(1)
	for _, point := range points {
		if point.ratio < limit {
			limit = min(limit, point.ratio+d.tolerance/point.size)
		}
	}
	count := 0
	for at, point := range points {
		if !(point.ratio > limit) {
			points[at], points[count] = points[count], point
			count++
		}
	}
	d.Work += float64(len(points))
	return points[:count]
}

// flip moves some nonbasic columns to their other bounds, and returns what that adds to the objective.
func (d *Dual) flip(points []breakpoint) (gain float64) {
	if len(points) == 0 {
		return 0
	}
	clear(d.flips)
	for _, point := range points {
		k, to := point.column, d.upper[point.column]
		if d.x[k] == to {
			to = d.lower[k]
		}
		gain += (to - d.x[k]) * d.reduced[k]
		d.addColumnTo(d.flips, k, to-d.x[k])
		d.x[k] = to
	}
	d.factors.solve(d.flips)
	for i, k := range d.basis {
		d.x[k] -= d.flips[i]
	}
	return gain
}

// updateWeights is Forrest and Goldfarb's recurrence for the squared norms of the rows of the basis's inverse.
func (d *Dual) updateWeights(r int, entering int32) {
	norm := 0.0
	for i, value := range d.rho {
		norm += value * value
		d.tau[i] = value
	}
	d.factors.solve(d.tau)
	pivot := d.column[r]
	for i, k := range d.basis {
		if ratio := d.column[i] / pivot; ratio != 0 {
			d.weight[k] = max(d.weight[k]+ratio*(ratio*norm-2*d.tau[i]), leastEdgeWeight)
		}
	}
	d.weight[entering] = max(norm/(pivot*pivot), leastEdgeWeight)
}
