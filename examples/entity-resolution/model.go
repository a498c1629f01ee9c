package main

import (
	"context"
	_ "embed"
	"math"

	"github.com/thetis-lp/thetis/examples/internal/decide"
	"github.com/thetis-lp/thetis/runtime"
)

var (
	//go:embed cluster.thx
	clusterModel []byte
	//go:embed match.thx
	matchModel []byte
)

// candidateTable gives each pair the gain by which its log-odds pass the threshold. It leaves out
// pairs that a best answer does without: a matching takes none that loses, and a cluster that
// gaining pairs do not hold together can be split at no loss.
func candidateTable(d *dataset, candidates []candidate, threshold float64) decide.Table {
	component := components(len(d.records), above(candidates, threshold))
	table := decide.NewTable("candidate", "a", "b", "gain")
	for _, c := range candidates {
		a, b := c.pair[0], c.pair[1]
		if c.logOdds > threshold || !d.matching && component[a] == component[b] {
			// With gains on a grid, Thetis can tighten its bound to the next step.
			table.Add(a, b, math.Round(100*(c.logOdds-threshold))/100)
		}
	}
	return table
}

// resolve lets the model choose among the candidates. The outcome is nil if no pair gains.
func resolve(ctx context.Context, d *dataset, candidates []candidate, threshold float64, options runtime.Options) ([]pair, *decide.Outcome, error) {
	if len(above(candidates, threshold)) == 0 {
		return nil, nil, nil
	}
	model := clusterModel
	if d.matching {
		model = matchModel
	}
	outcome, err := decide.Solve(ctx, model, []decide.Table{candidateTable(d, candidates, threshold)}, options)
	if err != nil {
		return nil, nil, err
	}
	pairs, err := outcome.Chosen("same")
	return pairs, outcome, err
}

// bestModelThreshold returns the threshold at which the model's answer has the best F1. Each
// trial is a solve, so it walks away from even odds only for as long as that has lately helped.
func bestModelThreshold(ctx context.Context, d *dataset, candidates []candidate, options runtime.Options) (float64, error) {
	const step, patience = 0.5, 3
	best, bestF1 := 0.0, 0.0
	for _, walk := range []struct{ from, step float64 }{{0, step}, {-step, -step}} {
		for threshold, idle := walk.from, 0; idle < patience; threshold, idle = threshold+walk.step, idle+1 {
			pairs, _, err := resolve(ctx, d, candidates, threshold, options)
			if err != nil {
				return 0, err
			}
			if f1 := d.count(pairs).F1(); f1 > bestF1 {
				best, bestF1, idle = threshold, f1, -1
			}
		}
	}
	return best, nil
}
