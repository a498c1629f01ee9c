package main

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/thetis-lp/thetis/examples/internal/score"
)

// A scorer finds candidate pairs and says how likely each is.
type scorer struct {
	cutoff  float64
	weights []float64
}

// A candidate is a pair with the log-odds that it is true.
type candidate struct {
	pair    pair
	logOdds float64
}

func trainScorer(d *dataset) (*scorer, error) {
	v := newViews(d)
	s := &scorer{cutoff: blockingCutoff(d, v[0])}
	var examples [][]float64
	var labels []bool
	for _, p := range block(d, v[0], s.cutoff) {
		examples, labels = append(examples, v.features(p)), append(labels, d.isTrue(p))
	}
	if len(examples) == 0 {
		return nil, errors.New("no two records in the training half have an uncommon word in common")
	}
	var err error
	s.weights, err = fitLogistic(examples, labels)
	return s, err
}

// candidates does not look at the truth.
func (s *scorer) candidates(d *dataset) (candidates []candidate) {
	v := newViews(d)
	for _, p := range block(d, v[0], s.cutoff) {
		candidates = append(candidates, candidate{p, floats.Dot(s.weights, v.features(p))})
	}
	return candidates
}

// count holds the pairs that a method found against all the true ones.
func (d *dataset) count(found []pair) score.Counts {
	counts := score.Counts{Found: len(found), True: len(slices.Collect(d.truePairs()))}
	for _, p := range found {
		if d.isTrue(p) {
			counts.Right++
		}
	}
	return counts
}
