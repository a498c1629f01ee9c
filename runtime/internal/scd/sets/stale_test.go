package sets_test

import (
	"math/rand/v2"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/scd/sets"
)

// Two cores never show how stale a read can be on 64.
func TestStaleReadsStillCloseTheGap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 19))
	for name, p := range map[string]*lp.Problem{
		"cover": sample.Sets(random, lp.Cover, 200, 400, 8, 200), "pack": sample.Sets(random, lp.Pack, 200, 400, 8, 200), "path": sample.Build(t, "path", 200),
	} {
		fresh := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3})
		for _, workers := range []int{32, 64} {
			wrapped := false
			r := relax.Solve(t.Context(), p, relax.Options{Gap: 1e-3, Brief: true, Wrap: func(k scd.Kernel) scd.Kernel {
				wrapped = true
				return sets.Stale(k.(*sets.Kernel), workers)
			}})
			t.Logf("%s on %d: %d epochs, against %d", name, workers, r.Epochs, fresh.Epochs)
			if r.Outcome != relax.Closed || !wrapped || r.Epochs > 10*fresh.Epochs {
				t.Errorf("%s on %d workers: outcome %d after %d epochs, against %d alone", name, workers, r.Outcome, r.Epochs, fresh.Epochs)
			}
		}
	}
}
