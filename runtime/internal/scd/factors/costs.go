package factors

import "github.com/thetis-lp/thetis/runtime/internal/scd/sides"

// Point returns the share of each label, variable by variable.
func (k *Kernel) Point() []float64 { return k.x }

// PointOf returns that for a labelling.
func (k *Kernel) PointOf(labels []int32) []float64 {
	x := make([]float64, len(k.x))
	for v, label := range labels {
		x[k.variables[v].first+label] = 1
	}
	return x
}

// Host lets side rows of labels fold their prices into the kernel's problem, whose costs must be its own. Wake must follow each change.
func (k *Kernel) Host() sides.Host[float64] {
	columnOf := make([]int32, 0, len(k.x))
	labels := make(map[int32]label, len(k.x))
	for _, v := range k.graph.Variables {
		for _, j := range v.Columns {
			labels[j] = label{place: int32(len(columnOf)), factors: int32(len(v.Factors))}
			columnOf = append(columnOf, j)
		}
	}
	return sides.Host[float64]{
		Workers: k.workers, CostScale: 1,
		Column: func(j int32) (int32, float64) { return labels[j].place, 1 / float64(max(labels[j].factors, 1)) },
		AddCosts: func(places []int32, values []float64, multiple float64) {
			for e, place := range places {
				k.problem.Cost[columnOf[place]] += multiple * values[e]
				k.belief[place] += multiple * values[e]
			}
		},
	}
}

type label struct{ place, factors int32 }

// Wake makes every variable step in the next epoch.
func (k *Kernel) Wake() {
	for v := range k.variables {
		k.variables[v].moved = true
	}
}
