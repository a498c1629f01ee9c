package main

import (
	"fmt"
	"slices"
)

const usualGap = 0.001

type coresBenchmark struct{}

// Run times the LP on one thread and on all, in turn.
func (coresBenchmark) Run(s *settings) error {
	suite, err := s.suite()
	if err != nil {
		return err
	}
	large, err := s.generatedAll(4_000_000, "power-law vertex-cover", "grid vertex-cover", "sets set-cover", "auction", "depots")
	if err != nil {
		return err
	}
	printHeader("Instance", "Nonzeros", "1 thread", fmt.Sprint(s.Threads, " threads"), "Ratio")
	for _, in := range slices.Concat(suite, large) {
		runs, err := s.inTurn(
			func() (measured, error) { return s.relax(in, usualGap, "--threads", "1") },
			func() (measured, error) { return s.relax(in, usualGap) })
		if err != nil {
			return err
		}
		one, all := medianOf(runs[0], solving), medianOf(runs[1], solving)
		fmt.Printf("| %s | %s | %s | %s | %.2f× |\n", in.name, millions(runs[0][0].Size.Nonzeros), duration(one), duration(all), one/all)
	}
	return nil
}

type growthBenchmark struct {
	Nonzeros int `default:"2000000" help:"The size of the smaller instances."`
}

// Run solves the LP of each generated family at two sizes.
func (b growthBenchmark) Run(s *settings) error {
	small, err := s.families(b.Nonzeros)
	if err != nil {
		return err
	}
	large, err := s.families(10 * b.Nonzeros)
	if err != nil {
		return err
	}
	perEpoch := func(m measured) float64 { return m.Seconds.Solve / m.LP.Epochs }
	printHeader("Instance", "Time per epoch", "Load and compile", "Memory")
	for at := range min(len(small), len(large)) {
		runs, err := s.inTurn(
			func() (measured, error) { return s.relax(small[at], usualGap) },
			func() (measured, error) { return s.relax(large[at], usualGap) })
		if err != nil {
			return err
		}
		fmt.Printf("| %s |", large[at].name)
		for _, figure := range []func(measured) float64{perEpoch, building} {
			before, after := medianOf(runs[0], figure), medianOf(runs[1], figure)
			fmt.Printf(" %s to %s: %.1f× |", duration(before), duration(after), after/before)
		}
		before, after := medianOf(runs[0], megabytes), medianOf(runs[1], megabytes)
		fmt.Printf(" %.0f to %.0f MB: %.1f× |\n", before, after, after/before)
	}
	return nil
}
