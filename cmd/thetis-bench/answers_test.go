package main

import (
	"math"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

func TestThePrimalIntegralIsTheMeanGapOverTime(t *testing.T) {
	h := history{Found: []improvement{{2, 200}, {6, 100}, {30, 90}}}
	if got := h.integral(100, 10, false); math.Abs(got-0.4) > 1e-12 {
		t.Errorf("got %v for 2 s without an answer and 4 s at a half", got)
	}
	if primalGap(90, 100, false) != 0 || primalGap(90, 100, true) != 0.1 || primalGap(5, -5, false) != 1 || (history{}).integral(1, 10, false) != 1 {
		t.Error("a gap is wrong")
	}
}

// objectivesOf returns those of all answers, in order.
func objectivesOf(p *lp.Problem) (all []float64) {
	x := make([]float64, p.NumColumns())
	for choice := range 1 << len(x) {
		for j := range x {
			x[j] = float64(choice >> j & 1)
		}
		if p.Check(x) == nil {
			all = append(all, p.Objective(x))
		}
	}
	slices.Sort(all)
	return all
}

func TestARewrittenProblemHasTheSameAnswers(t *testing.T) {
	p, err := compiler.Build(t.Context(), []byte(`set C = 1..3 set S = 1..2 var open[S] binary var x[C, S] binary
		minimize sum(s in S) 7 * s * open[s] + sum(c in C, s in S) c * c * s * x[c, s]
		simplex one[c in C]: sum(s in S) x[c, s] == 1 require from_open[c in C, s in S]: x[c, s] <= open[s]`), compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	mixed, summed, limited := shuffled(p, 1), summedByHub(p), withLimit(p, 5)
	for _, q := range []*lp.Problem{mixed, summed, limited} {
		if !slices.Equal(objectivesOf(q), objectivesOf(p)) {
			t.Errorf("%+v has other answers", q)
		}
	}
	if slices.Equal(mixed.Cost, p.Cost) || summed.NumRows() != 5 || len(objectivesOf(withLimit(p, 4))) != 2 {
		t.Errorf("a problem has not changed as it should: %+v\n%+v", mixed, summed)
	}
}
