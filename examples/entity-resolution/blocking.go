package main

import (
	"maps"
	"slices"
)

const (
	// outliers is the share of the true pairs that are too unlike to set the cutoff.
	outliers = 0.005
	// commonWord is the most records that a word can be in and still suggest a pair.
	// It keeps the work linear in the records.
	commonWord = 500
)

// blockingCutoff returns half the cosine that all but a few true pairs reach. The margin is for
// unseen entities, whose records may be less alike: one lost pair splits a whole cluster.
func blockingCutoff(d *dataset, vectors []vector) float64 {
	var cosines []float64
	for p := range d.truePairs() {
		cosine, _ := compare(vectors[p[0]], vectors[p[1]])
		cosines = append(cosines, cosine)
	}
	slices.Sort(cosines)
	return cosines[int(outliers*float64(len(cosines)))] / 2
}

// block returns the pairs that are worth scoring: those that share a word that is
// not common, and whose cosine reaches the cutoff.
func block(d *dataset, vectors []vector, cutoff float64) (candidates []pair) {
	recordsWith := map[int][]int{}
	for i, v := range vectors {
		for _, e := range v {
			recordsWith[e.term] = append(recordsWith[e.term], i)
		}
	}
	for a, v := range vectors {
		partners := map[int]bool{}
		for _, e := range v {
			if records := recordsWith[e.term]; len(records) <= commonWord {
				for _, b := range records {
					if a < b && d.mayPair(pair{a, b}) {
						partners[b] = true
					}
				}
			}
		}
		for _, b := range slices.Sorted(maps.Keys(partners)) {
			if cosine, _ := compare(v, vectors[b]); cosine >= cutoff {
				candidates = append(candidates, pair{a, b})
			}
		}
	}
	return candidates
}
