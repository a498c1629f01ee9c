package main

import (
	"context"
	_ "embed"
	"math"

	"github.com/thetis-lp/thetis/examples/internal/decide"
	"github.com/thetis-lp/thetis/runtime"
)

//go:embed model.thx
var model []byte

// segment labels the pixels. A misfit is the negative log-likelihood of the pixel's colour under
// Gaussian noise, less that of its best label, and smoothness is on the same scale.
func segment(ctx context.Context, p *picture, palette []colour, variance, smoothness float64, options runtime.Options) ([]int, *decide.Outcome, error) {
	misfit, neighbour := decide.NewTable("misfit", "pixel", "label", "cost"), decide.NewTable("neighbour", "p", "q", "weight")
	for i, c := range p.pixels {
		least := c.squaredDistance(palette[nearest(palette, c)])
		for label := range palette {
			// With costs on a grid, Thetis can tighten its bound to the next step.
			misfit.Add(i, label, math.Round(100*(c.squaredDistance(palette[label])-least)/(2*variance))/100)
		}
		if i%p.width > 0 {
			neighbour.Add(i-1, i, smoothness)
		}
		if i >= p.width {
			neighbour.Add(i-p.width, i, smoothness)
		}
	}
	outcome, err := decide.Solve(ctx, model, []decide.Table{misfit, neighbour}, options)
	if err != nil {
		return nil, nil, err
	}
	chosen, err := outcome.Chosen("has")
	labels := make([]int, len(p.pixels))
	for _, keys := range chosen {
		labels[keys[0]] = keys[1]
	}
	return labels, outcome, err
}
