package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/thetis-lp/thetis/cmd/thetis-bench/internal/chart"
	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/stdlib"
)

func TestTheHalvesShareOutTheSet(t *testing.T) {
	list := []instance{{name: "a"}, {name: "b"}, {name: "c"}}
	if got := fmt.Sprint(halfOf(list, "tune"), halfOf(list, "check"), halfOf(list, "both")); got != "[a c] [b] [a b c]" {
		t.Error(got)
	}
}

func TestAKeptPeerIsNotTriedAgain(t *testing.T) {
	path, want := filepath.Join(t.TempDir(), "peers.json"), fastestPeer{Method: lpMethods()[3], Seconds: 1.5}
	for _, find := range []func() (fastestPeer, error){
		func() (fastestPeer, error) { return want, nil },
		func() (fastestPeer, error) { return fastestPeer{}, errors.New("it was tried again") },
	} {
		times, err := loadKept[fastestPeer](path)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := times.of("some LP", find); got != want || err != nil {
			t.Errorf("got %v: %v", got, err)
		}
	}
}

func TestASolverThatDoesNotFinishCountsAsTakingTheLimit(t *testing.T) {
	finished, unfinished := fastestPeer{Method: lpMethods()[0], Seconds: 4}, fastestPeer{Seconds: 20}
	for _, c := range []struct {
		seconds float64
		peer    fastestPeer
		want    chart.Bar
	}{
		{2, finished, chart.Bar{Value: 2}}, {2, unfinished, chart.Bar{Value: 10, AtLeast: true}},
		{math.Inf(1), finished, chart.Bar{Value: 0.2}}, {math.Inf(1), unfinished, chart.Bar{Value: 1}},
	} {
		var ours measured
		ours.Seconds.Solve = c.seconds
		if got := (lpBenchmark{Limit: 20}).printComparison(instance{}, usualGap, []measured{ours}, c.peer); got != c.want {
			t.Errorf("%v s against %v gives %v", c.seconds, c.peer, got)
		}
	}
}

func TestTheSideRowFitsEachStandardModel(t *testing.T) {
	for _, name := range []string{"vertex-cover", "independent-set", "set-cover", "set-packing", "multiway-cut"} {
		source, _ := stdlib.Model(name)
		declarations, _ := sideRowOf(name)
		if _, err := lang.Parse(name, append(source, declarations...)); err != nil {
			t.Error(err)
		}
	}
}
