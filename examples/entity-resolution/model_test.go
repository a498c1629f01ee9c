package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/examples/internal/score"
	"github.com/thetis-lp/thetis/runtime"
)

func mustResolve(t *testing.T, d *dataset, candidates []candidate) []pair {
	t.Helper()
	pairs, _, err := resolve(t.Context(), d, candidates, 0, runtime.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return pairs
}

// gain is the worth of putting the records in these groups, or −∞ if a group has a pair that is no candidate.
func gain(groups []int, gains map[pair]float64) (total float64) {
	for b := range groups {
		for a := range b {
			if g, known := gains[pair{a, b}]; groups[a] == groups[b] {
				if !known {
					return math.Inf(-1)
				}
				total += g
			}
		}
	}
	return total
}

// bestGain tries every way to group n records that starts like this.
func bestGain(groups []int, n int, gains map[pair]float64) (best float64) {
	if len(groups) == n {
		return gain(groups, gains)
	}
	for group := range slices.Max(groups) + 2 {
		best = max(best, bestGain(append(groups, group), n, gains))
	}
	return best
}

// A matching is a clustering in which only pairs across the lists are candidates, so one search serves both.
func TestModelsAgainstEnumeration(t *testing.T) {
	const n = 7
	random := rand.New(rand.NewPCG(1, 0))
	for trial := range 60 {
		d := &dataset{records: make([]record, n), matching: trial%3 == 0}
		for i := n / 2; i < n; i++ {
			d.records[i].list = 1
		}
		gains := map[pair]float64{}
		var candidates []candidate
		for b := range n {
			for a := range b {
				if p := (pair{a, b}); d.mayPair(p) && random.Float64() < 0.75 {
					gains[p] = float64(random.IntN(11) - 4)
					candidates = append(candidates, candidate{p, gains[p]})
				}
			}
		}
		pairs := mustResolve(t, d, candidates)
		groups := components(n, pairs)
		if got, want := gain(groups, gains), bestGain([]int{0}, n, gains); got != want {
			t.Errorf("%v gain %g, but %g is possible with %v", pairs, got, want, candidates)
		}
		for i, group := range groups {
			d.records[i].entity = group
		}
		if closure := d.count(nil).True; closure != len(pairs) {
			t.Errorf("%v are not transitive", pairs)
		}
	}
}

func TestHalvesShareNoEntity(t *testing.T) {
	all, err := load(t.Context(), []string{"sample/shops.csv"}, "sample/same-shops.csv")
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(10) {
		training, test := all.split(seed)
		if records, pairs := len(training.records)+len(test.records), training.count(nil).True+test.count(nil).True; records != 41 || pairs != 45 {
			t.Errorf("the halves have %d records and %d true pairs, want 41 and 45", records, pairs)
		}
	}
}

func TestBestThresholdCountsPairsThatBlockingLost(t *testing.T) {
	d := &dataset{records: []record{{entity: 0}, {entity: 0}, {entity: 0}, {entity: 3}, {entity: 4}}}
	candidates := []candidate{{pair{0, 3}, 2}, {pair{0, 1}, 3}, {pair{3, 4}, -1}, {pair{1, 2}, 1}}
	threshold := bestThreshold(d, candidates)
	if got := d.count(above(candidates, threshold)); threshold != 0 || got != (score.Counts{Found: 3, True: 3, Right: 2}) {
		t.Errorf("got %#v at %g", got, threshold)
	}
}

func TestLogisticFindsTheLogOdds(t *testing.T) {
	var examples [][]float64
	var labels []bool
	for i := range 4000 {
		examples, labels = append(examples, []float64{1}), append(labels, i%4 > 0)
	}
	if weights, err := fitLogistic(examples, labels); err != nil || math.Abs(weights[0]-math.Log(3)) > 0.01 {
		t.Errorf("got %v and %v, want ln 3", weights, err)
	}
}
