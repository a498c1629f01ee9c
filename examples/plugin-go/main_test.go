package main

import (
	"math"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/conformance"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

func TestTakesTheBetterOfTwo(t *testing.T) {
	p := &lp.Problem{
		Maximize: true, Cost: []float64{-1, -5}, Lower: []float64{0, 0}, Upper: []float64{1, 1}, Binary: []bool{true, true},
		Rows: lp.Matrix{Start: []int32{0, 2}, Index: []int32{0, 1}},
		Kind: []lp.RowKind{lp.Pack}, RowLower: []float64{math.Inf(-1)}, RowUpper: []float64{1},
	}
	var got []float64
	request := &scheme.Request{Problem: p, Answer: []float64{1, 0}, Options: scheme.Options{"passes": "1"}}
	_, err := swap{}.Run(t.Context(), request, func(x []float64) error {
		got = slices.Clone(x)
		return nil
	})
	if err != nil || !slices.Equal(got, []float64{0, 1}) {
		t.Fatalf("got %v, %v", got, err)
	}
	if _, err := conformance.Check(t.Context(), swap{}); err != nil {
		t.Fatal(err)
	}
}
