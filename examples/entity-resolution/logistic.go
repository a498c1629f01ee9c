package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// fitLogistic returns the weights under which an example's features give the log-odds
// that its label is true. They have a standard normal prior, which keeps them finite
// when the examples can be told apart without error.
func fitLogistic(examples [][]float64, labels []bool) ([]float64, error) {
	sign := map[bool]float64{true: 1, false: -1}
	problem := optimize.Problem{
		Func: func(weights []float64) float64 {
			loss := floats.Dot(weights, weights) / 2
			for i, x := range examples {
				margin := sign[labels[i]] * floats.Dot(weights, x)
				loss += max(-margin, 0) + math.Log1p(math.Exp(-math.Abs(margin)))
			}
			return loss
		},
		Grad: func(gradient, weights []float64) {
			copy(gradient, weights)
			for i, x := range examples {
				s := sign[labels[i]]
				floats.AddScaled(gradient, -s/(1+math.Exp(s*floats.Dot(weights, x))), x)
			}
		},
	}
	// The loss is a sum, so the gradient that rounding lets it reach grows with the examples.
	settings := &optimize.Settings{GradientThreshold: 1e-5 * float64(len(examples))}
	result, err := optimize.Minimize(problem, make([]float64, len(examples[0])), settings, &optimize.BFGS{})
	if err != nil {
		return nil, fmt.Errorf("fitting the scores: %w", err)
	}
	return result.X, nil
}
