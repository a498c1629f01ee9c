package factors

import "math"

// Blend adds the current point to the average since the last restart.
func (k *Kernel) Blend() {
	if k.meanU == nil {
		k.meanX, k.meanU = make([]float64, len(k.x)), make([]float64, len(k.U))
	}
	k.points++
	weight := 1 / float64(k.points)
	for at, x := range k.x {
		k.meanX[at] += weight * (x - k.meanX[at])
	}
	for tie, u := range k.U {
		k.meanU[tie] += weight * (u - k.meanU[tie])
	}
	for f := range k.factors {
		for at := range k.factors[f].active {
			e := &k.factors[f].active[at]
			e.mean += weight * (e.y - e.mean)
		}
	}
	k.rooms[0].work += len(k.x) + len(k.U)
}

// Restart goes on from the average, if any point has been blended into it: a run that circles its
// goal has it near the middle. It returns how far x and the multipliers have come since the last
// restart, in norms whose ratio is a penalty that would balance the two.
func (k *Kernel) Restart() (primal, dual float64) {
	if k.points > 0 {
		k.takeAverage()
	}
	for tie, u := range k.U {
		moved := k.x[k.labelOf[tie]] - k.oldX[k.labelOf[tie]]
		primal, dual = primal+moved*moved, dual+(u-k.oldU[tie])*(u-k.oldU[tie])
	}
	copy(k.oldX, k.x)
	copy(k.oldU, k.U)
	return math.Sqrt(primal), math.Sqrt(dual)
}

func (k *Kernel) takeAverage() {
	k.points = 0
	copy(k.x, k.meanX)
	for tie, u := range k.meanU {
		k.belief[k.labelOf[tie]] += u - k.U[tie]
		k.U[tie] = u
	}
	for f := range k.factors {
		own := &k.factors[f]
		own.moved, own.stale = true, true
		for at := range own.active {
			own.active[at].y, own.active[at].mean = own.active[at].mean, 0
		}
	}
	for v := range k.variables {
		own := &k.variables[v]
		own.moved, own.support = true, own.support[:0]
		for label := range int32(len(k.graph.Variables[v].Columns)) {
			if k.x[own.first+label] > 0 {
				own.support = append(own.support, label)
			}
		}
	}
}
