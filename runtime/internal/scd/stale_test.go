package scd_test

import (
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/scd/pairs"
	"github.com/thetis-lp/thetis/runtime/internal/scd/potts"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// deaf deals out the runs of a kernel of packages pairs or potts as if on so many workers, each of which
// hears of the others' steps only when all have ended a run.
func deaf[Own any](workers int, runs []scd.Run, x []Own, each int) func(step func(worker, number int)) {
	return func(step func(worker, number int)) {
		for first := 0; first < len(runs); first += workers {
			heard, told := slices.Clone(x), slices.Clone(x)
			for number := first; number < min(first+workers, len(runs)); number++ {
				step(0, number)
				from, to := int(runs[number].From)*each, int(runs[number].To)*each
				copy(told[from:to], x[from:to])
				copy(x[from:to], heard[from:to])
			}
			copy(x, told)
		}
	}
}

// A worker takes far less than a run to publish a step, so this is much staler than any machine.
func TestStaleNeighboursStillCloseTheGap(t *testing.T) {
	for name, nodes := range map[string]int{"cover": 13_000, "pack": 13_000, "potts": 7000} {
		p := sample.Build(t, name, nodes)
		fresh := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3})
		for _, workers := range []int{32, 64} {
			wrapped := 0
			r := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3, Brief: true, Wrap: func(k scd.Kernel) scd.Kernel {
				switch k := k.(type) {
				case *pairs.Kernel:
					wrapped, k.Deal = wrapped+1, deaf(workers, k.Runs, k.X, vector.Width)
				case *potts.Kernel:
					wrapped, k.Deal = wrapped+1, deaf(workers, k.Runs, k.X, k.Quads)
				}
				return k
			}})
			t.Logf("%s on %d: %d epochs, against %d", name, workers, r.Epochs, fresh.Epochs)
			if r.Outcome != relax.Closed || wrapped != 1 || r.Epochs > 4*fresh.Epochs {
				t.Errorf("%s on %d workers: outcome %d after %d epochs, against %d alone", name, workers, r.Outcome, r.Epochs, fresh.Epochs)
			}
		}
	}
}
