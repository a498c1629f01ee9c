package main

import (
	"context"
	"slices"
	"strconv"

	"github.com/thetis-lp/thetis/examples/internal/decide"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

// tables states the graph as std:map takes it. The variables are the tokens' numbers.
func (g *graph) tables() []decide.Table {
	k, factorNames := len(g.tags), [...]string{chainFactor: "chain", skipFactor: "skip"}
	unary := decide.NewTable("unary", "variable", "label", "cost")
	for i, cost := range g.unary {
		unary.Add(i/k, g.tags[i%k], cost)
	}
	edges := decide.NewTable("edge", "u", "v", "factor")
	for _, e := range g.edges {
		edges.Add(e.u, e.v, factorNames[e.factor])
	}
	pairwise := decide.NewTable("pairwise", "factor", "a", "b", "cost")
	for factor, costs := range g.factors {
		for i, cost := range costs {
			pairwise.Add(factorNames[factor], g.tags[i/k], g.tags[i%k], cost)
		}
	}
	return []decide.Table{unary, edges, pairwise}
}

// solve has Thetis label the whole graph as one problem.
func solve(ctx context.Context, g *graph, options runtime.Options) ([]int, *decide.Outcome, error) {
	model, _ := stdlib.Model("map")
	outcome, err := decide.Solve(ctx, model, g.tables(), options)
	if err != nil {
		return nil, nil, err
	}
	labels := make([]int, g.tokens())
	for x := range outcome.Problem.Nonzero(outcome.Answer) {
		if x.Name != "x" {
			continue
		}
		v, err := strconv.Atoi(x.Keys[0])
		if err != nil {
			return nil, nil, err
		}
		labels[v] = slices.Index(g.tags, x.Keys[1])
	}
	return labels, outcome, nil
}
