package scd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// At the projection, all positive entries have moved by the same multiple of
// their reach, and the others would have needed more.
func TestProjectionMeetsItsConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 16))
	for range 500 {
		given := make([]blockEntry, 1+random.IntN(8))
		for e := range given {
			given[e] = blockEntry{column: int32(e), target: random.NormFloat64(), reach: math.Exp(3 * random.NormFloat64())}
		}
		entries := slices.Clone(given)
		project(entries, 1)
		shift, sum := (given[entries[0].column].target-entries[0].target)/entries[0].reach, 0.0
		for _, entry := range entries {
			if sum += entry.target; math.Abs(entry.target-max(given[entry.column].target-shift*entry.reach, 0)) > 1e-6 {
				t.Fatalf("%v became %v", given, entries)
			}
		}
		if math.Abs(sum-1) > 1e-9 {
			t.Fatalf("%v sums to %v", entries, sum)
		}
	}
}
