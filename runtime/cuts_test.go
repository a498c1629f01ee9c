package runtime_test

import (
	"math"
	"testing"

	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

// One site serves everyone. The rows as written let the LP open a thousandth of each, and the problem is too large for the proof search.
func TestTheCutLoopGivesASummedModelTheBoundOfItsStrongForm(t *testing.T) {
	const head = `set C = 0..1499 set S = 0..39 var open[S] binary var x[C, S] binary simplex one[c in C]: sum(s in S) x[c, s] == 1
		minimize sum(s in S) (90000 + s * s * 77 % 5000) * open[s] + sum(c in C, s in S) ((c + 3) * (c + s * 17) * (s + 5) % 97) * x[c, s] `
	weak := compile(t, head+`require gated[s in S]: sum(c in C) x[c, s] <= 1500 * open[s]`)
	strong := compile(t, head+`require gated[c in C, s in S]: x[c, s] <= open[s]`)
	relaxed, err := runtime.Solve(t.Context(), strong, runtime.Options{Relax: true, Gap: 1e-3, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	result, err := runtime.Solve(t.Context(), weak, runtime.Options{Available: stdlib.Schemes(), Gap: 0.1, Threads: 1})
	if err != nil || result.LP.Bound > 0.7*relaxed.Bound || math.Abs(result.Bound-relaxed.Bound) > 0.12*relaxed.Bound {
		t.Errorf("got %v, and the bound %v from the LP's %v, where the strong form has %v", err, result.Bound, result.LP.Bound, relaxed.Bound)
	}
}
