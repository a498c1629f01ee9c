package relax

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang"
)

// Problems over n nodes that take the kernel down each of its paths.
const start = `set N = 0..n - 1 set K = 1..4 set L = 1..3 var x[N] binary var s[N, L] binary `

var paths = map[string]string{
	"cover": `minimize sum(v in N) (1 + v * v % 7) * x[v] cover c[v in N, k in K]: x[v] + x[(v + 1 + v * k * 37 % (n - 1)) % n] >= 1`,
	"pack":  `maximize sum(v in N) (1 + v * v % 7) * x[v] pack c[v in N, k in K]: x[v] + x[(v + 1 + v * k * 37 % (n - 1)) % n] <= 1`,
	"general": `minimize sum(v in N) (1 + v * v % 7) * x[v]
		require c[v in N, k in K]: k * x[v] + 3 * x[(v + 1 + v * k * 37 % (n - 1)) % n] - 0.5 * x[(v + k) % n] >= 1`,
	"path": `minimize sum(v in N) x[v] cover c[v in N where v < n - 2]: x[v] + x[v + 1] + x[v + 2] >= 1`,
	"blocks": `minimize sum(v in N, l in L) (v * v * l % 11) * s[v, l] + sum(v in N, l in L, k in K where k < 3) abs(s[v, l] - s[(v * 7 + k) % n, l])
		simplex one[v in N]: sum(l in L) s[v, l] == 1`,
}

func build(t *testing.T, path string, nodes int) *lp.Problem {
	model, err := lang.Parse(path, fmt.Appendf(nil, "param n = %d %s%s", nodes, start, paths[path]))
	if err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile(context.Background(), model, nil, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return compiled.Problem
}

// This is the test that the race detector must pass.
func TestManyWorkersCloseTheGap(t *testing.T) {
	for path := range paths {
		p := build(t, path, 500)
		alone := Solve(t.Context(), p, Options{Gap: 1e-3, Workers: 1})
		for _, workers := range []int{2, 32} {
			together := Solve(t.Context(), p, Options{Gap: 1e-3, Workers: workers})
			if together.Outcome != Closed || together.Bound > alone.Objective || together.Objective < alone.Bound || p.CheckRelaxed(together.Feasible) != nil {
				t.Errorf("%s on %d workers: outcome %d in [%v, %v], but alone [%v, %v]", path, workers, together.Outcome, together.Bound, together.Objective, alone.Bound, alone.Objective)
			}
		}
	}
}

func TestFloat32GivesWayToFloat64(t *testing.T) {
	result := Solve(t.Context(), build(t, "cover", 13_000), Options{Gap: 1e-8, Workers: 2})
	if result.Outcome != Closed || result.Objective-result.Bound > 1e-8*result.Objective {
		t.Errorf("outcome %d in [%v, %v]", result.Outcome, result.Bound, result.Objective)
	}
}

// With full steps, the kernel swings back and forth on this.
func TestARegularProblemSettles(t *testing.T) {
	if result := Solve(t.Context(), build(t, "path", 12_000), Options{Gap: 1e-3, Workers: 1}); result.Outcome != Closed || result.Epochs > 1000 {
		t.Errorf("outcome %d after %d epochs", result.Outcome, result.Epochs)
	}
}

func TestOneWorkerIsReproducible(t *testing.T) {
	for path := range paths {
		p := build(t, path, 300)
		solve := func(seed uint64) []float64 {
			return Solve(t.Context(), p, Options{Gap: 1e-2, Threads: 1, Seed: seed}).Multipliers
		}
		if !slices.Equal(solve(1), solve(1)) || slices.Equal(solve(1), solve(2)) {
			t.Errorf("%s: the result must depend on the seed, and on nothing else", path)
		}
	}
}
