package scd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheVectorUpdateEqualsThePortableOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 15))
	for length := range 70 {
		working, center := make([]float32, length), make([]float32, length)
		for i := range working {
			working[i], center[i] = float32(random.NormFloat64()), random.Float32()
		}
		wantWorking, wantCenter := slices.Clone(working), slices.Clone(center)
		want := updateUniform(wantWorking, wantCenter)
		got, done := updateBulk(working, center)
		got += updateUniform(working[done:], center[done:])
		if !slices.Equal(working, wantWorking) || !slices.Equal(center, wantCenter) || math.Abs(float64(got-want)) > 1e-4 {
			t.Fatalf("length %d: got %v, want %v", length, got, want)
		}
	}
}

// At the projection, all positive entries have moved by the same multiple of
// their reach, and the others would have needed more.
func TestProjectionMeetsItsConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 16))
	for range 500 {
		given := make([]blockEntry, 1+random.IntN(8))
		for e := range given {
			given[e] = blockEntry{int32(e), random.NormFloat64(), math.Exp(3 * random.NormFloat64())}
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

func TestSumPositive(t *testing.T) {
	indexes := []int32{4, 0, 1, 2, 3, 4}
	single := sumPositive([]float32{-1, 2, float32(math.Copysign(0, -1)), -1e-30, 0.25}, indexes)
	if double := sumPositive([]float64{-1, 2, 0, -1e-30, 0.25}, indexes); single != 2.5 || double != 2.5 {
		t.Errorf("got %v and %v", single, double)
	}
}
