package vector

import "github.com/thetis-lp/thetis/runtime/internal/racy"

// Real is a precision.
type Real interface{ float32 | float64 }

// The sums keep four running totals, so that no addition waits for the one
// before. Entries after the last whole four go to the first.

func totalOf(e, count int) int {
	if e >= count&^3 {
		return 0
	}
	return e & 3
}

func sum(shared []float64, indexes []int32) float64 {
	var totals [4]float64
	for e, i := range indexes {
		totals[totalOf(e, len(indexes))] += racy.Load(&shared[i])
	}
	return (totals[0] + totals[1]) + (totals[2] + totals[3])
}

func sumPositive[T Real](shared []T, indexes []int32) T {
	var a, b, c, d T
	for ; len(indexes) >= 4; indexes = indexes[4:] {
		a += max(racy.Load(&shared[indexes[0]]), 0)
		b += max(racy.Load(&shared[indexes[1]]), 0)
		c += max(racy.Load(&shared[indexes[2]]), 0)
		d += max(racy.Load(&shared[indexes[3]]), 0)
	}
	for _, i := range indexes {
		a += max(racy.Load(&shared[i]), 0)
	}
	return (a + b) + (c + d)
}

func sumClamped[T Real](shared []T, limits [][2]T, indexes []int32, values []T) T {
	var totals [4]T
	for e, i := range indexes {
		totals[totalOf(e, len(indexes))] += T(values[e] * min(max(racy.Load(&shared[i]), limits[i][0]), limits[i][1]))
	}
	return (totals[0] + totals[1]) + (totals[2] + totals[3])
}

func add[T Real](shared []T, indexes []int32, change T) {
	for _, i := range indexes {
		racy.Store(&shared[i], racy.Load(&shared[i])+change)
	}
}

func addScaled[T Real](shared []T, indexes []int32, values []T, change T) {
	for e, i := range indexes {
		racy.Store(&shared[i], racy.Load(&shared[i])+T(values[e]*change))
	}
}
