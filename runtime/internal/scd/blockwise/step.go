package blockwise

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

func (l *layout) stepRun(r run, t *tally) {
	if r.kind == single {
		vector.StepSingles(&l.Matrix, int(r.from), int(r.to), &t.steps)
		return
	}
	for at := r.from; at < r.to; at++ {
		b := &l.blocks[at]
		first, columns := int(b.from), l.Columns[b.from:b.to]
		t.targets = resized(t.targets, len(columns))
		vector.Aim(&l.Matrix, first, t.targets)
		if r.kind == inGroup {
			shift := shiftOfGroup(columns, t.targets, b.least, b.most, b.multiplier*l.Stride)
			b.multiplier = shift / l.Stride
			vector.Move(&l.Matrix, first, t.targets, shift, infinity, &t.steps)
		} else {
			level := levelOfStar(columns, t.targets)
			vector.Move(&l.Matrix, first, t.targets[:1], 0, infinity, &t.steps)
			vector.Move(&l.Matrix, first+1, t.targets[1:], 0, level, &t.steps)
		}
	}
}

// levelOfStar returns where a step takes the hub: to the weighted mean of its own target and those of the leaves that press against it.
// Each such mean is a step of Newton's method on a convex piecewise quadratic.
// It sets the hub's target to that, or beyond a bound by as far as the whole star is held back there.
func levelOfStar(columns []vector.Column, targets []float64) float64 {
	hub := &columns[0]
	curvature := float64(1 / hub.Reach)
	level, mean, weight := hub.X, 0.0, 0.0
	for range mostNewtonSteps {
		sum, pressing := vector.Press(columns[1:], targets[1:], level)
		sum += curvature * targets[0]
		pressing += curvature
		if pressing == weight {
			break
		}
		mean, weight = sum/pressing, pressing
		before := level
		level = min(max(mean, hub.Lower), hub.Upper)
		if level == before {
			break
		}
	}
	targets[0] = level + (mean-level)*math.Sqrt(weight/curvature)
	return level
}

// projectBlocks moves x, which is within its bounds, into the blocks.
func (k *Kernel) projectBlocks() {
	w := &k.whole
	k.workers.Split(w.firstStar, func(from, to int) {
		var columns []vector.Column
		var targets []float64
		for _, b := range w.blocks[from:to] {
			columns, targets = append(columns[:0], w.Columns[b.from:b.to]...), targets[:0]
			for at := range columns {
				columns[at].Reach = 1
				targets = append(targets, columns[at].X)
			}
			shift := shiftOfGroup(columns, targets, b.least, b.most, 0)
			for at := range columns {
				w.Columns[int(b.from)+at].X = valueAt(&columns[at], targets[at], shift)
			}
		}
	})
	for _, star := range w.blocks[w.firstStar:] {
		for j := star.from + 1; j < star.to; j++ {
			w.Columns[j].X = min(w.Columns[j].X, w.Columns[star.from].X)
		}
	}
}
