package vector

import (
	"unsafe"

	"github.com/thetis-lp/thetis/runtime/internal/racy"
)

// StepPairs steps the bundles from one up to another.
func StepPairs(p *Pairs, from, to int, sums *PairSums) {
	if assembly {
		stepPairsAVX2(p, from, to, sums)
	} else {
		stepPairs(p, from, to, sums)
	}
}

// StepPotts steps the nodes from one up to another. room has a Quad for each of a node's.
func StepPotts(p *Potts, from, to int, room []Quad, sums *PottsSums) {
	if assembly {
		stepPottsAVX2(p, from, to, room[:p.Quads], sums)
	} else {
		stepPotts(p, from, to, room, sums)
	}
}

func base[T any](list []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(list)) }

// Sum adds up the values at the indexes.
func Sum(shared []float64, indexes []int32) float64 {
	switch {
	case len(indexes) == 2:
		return racy.Load(&shared[indexes[0]]) + racy.Load(&shared[indexes[1]])
	case assembly:
		return sum64(base(shared), base(indexes), len(indexes))
	}
	return sum(shared, indexes)
}

// SumPositive adds up the positive values at the indexes.
func SumPositive[T Real](shared []T, indexes []int32) (total T) {
	switch {
	case !assembly:
		return sumPositive(shared, indexes)
	case unsafe.Sizeof(total) == 4:
		return T(sumPositive32(base(shared), base(indexes), len(indexes)))
	}
	return T(sumPositive64(base(shared), base(indexes), len(indexes)))
}

// SumClamped is the product of a sparse line and the shared values, each clamped to its limits.
func SumClamped[T Real](shared []T, limits [][2]T, indexes []int32, values []T) (total T) {
	switch {
	case !assembly:
		return sumClamped(shared, limits, indexes, values)
	case unsafe.Sizeof(total) == 4:
		return T(sumClamped32(base(shared), base(indexes), len(indexes), base(values), base(limits)))
	}
	return T(sumClamped64(base(shared), base(indexes), len(indexes), base(values), base(limits)))
}

// Add adds a change at each index.
func Add[T Real](shared []T, indexes []int32, change T) {
	switch {
	case !assembly:
		add(shared, indexes, change)
	case unsafe.Sizeof(change) == 4:
		add32(base(shared), base(indexes), len(indexes), float32(change))
	default:
		add64(base(shared), base(indexes), len(indexes), float64(change))
	}
}

// AddScaled adds a multiple of a sparse line.
func AddScaled[T Real](shared []T, indexes []int32, values []T, change T) {
	switch {
	case !assembly:
		addScaled(shared, indexes, values, change)
	case unsafe.Sizeof(change) == 4:
		addScaled32(base(shared), base(indexes), len(indexes), base(values), float32(change))
	default:
		addScaled64(base(shared), base(indexes), len(indexes), base(values), float64(change))
	}
}
