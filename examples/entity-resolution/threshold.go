package main

import (
	"cmp"
	"slices"
)

// above is the baseline: it takes each pair on its own score.
func above(candidates []candidate, threshold float64) (pairs []pair) {
	for _, c := range candidates {
		if c.logOdds > threshold {
			pairs = append(pairs, c.pair)
		}
	}
	return pairs
}

// bestThreshold returns the one with the best F1 of all, halfway between two scores.
func bestThreshold(d *dataset, candidates []candidate) float64 {
	sorted := slices.SortedFunc(slices.Values(candidates), func(a, b candidate) int { return cmp.Compare(b.logOdds, a.logOdds) })
	counts := d.count(nil)
	best, bestF1 := 0.0, 0.0
	for i, c := range sorted {
		counts.Found++
		if d.isTrue(c.pair) {
			counts.Right++
		}
		next := c.logOdds - 1
		if i+1 < len(sorted) {
			next = sorted[i+1].logOdds
		}
		if next < c.logOdds && counts.F1() > bestF1 {
			best, bestF1 = (c.logOdds+next)/2, counts.F1()
		}
	}
	return best
}
