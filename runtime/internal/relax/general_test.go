package relax

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// The largest are above the size from which a solve has several workers.
func TestMixedModelsCloseTheGap(t *testing.T) {
	sizes := map[int]int{20: 40, 300: 10, 5000: 4}
	if testing.Short() {
		sizes = map[int]int{20: 5}
	}
	for blocks, count := range sizes {
		for seed := range uint64(count) {
			p := sample.Mixed(rand.New(rand.NewPCG(seed, uint64(blocks))), blocks)
			result := Solve(t.Context(), p, Options{Gap: 1e-3, Threads: 2, Seed: seed, Passes: 10_000})
			if result.Outcome != Closed || p.CheckRelaxed(result.Feasible) != nil {
				t.Errorf("%d blocks, seed %d: outcome %d in [%v, %v] after %d epochs", blocks, seed, result.Outcome, result.Bound, result.Objective, result.Epochs)
			}
			if blocks == 20 {
				holdsOptimum(t, p, result)
			}
		}
	}
}

func holdsOptimum(t *testing.T, p *lp.Problem, result *Result) {
	t.Helper()
	exact := simplex.New(p)
	status := exact.Run(t.Context(), math.Inf(1))
	optimum := p.Objective(exact.Point())
	if near := 1e-6 * (1 + math.Abs(optimum)); status != simplex.Optimal || result.Bound > optimum+near || result.Objective < optimum-100*near {
		t.Errorf("[%v, %v] does not hold the optimum %v", result.Bound, result.Objective, optimum)
	}
}

func TestAStarStepsAsOne(t *testing.T) {
	closesWithin(t, 180, sample.Build(t, "location", 300), Options{Gap: 1e-4})
}

// The groups' multipliers differ fiftyfold, so in the Lagrangian no one penalty would suit them.
func TestAGroupThatTakesSeveralStepsAsOne(t *testing.T) {
	for _, relation := range []string{"<=", "=="} {
		p := sample.Compile(t, `set N = 0..299 set L = 0..19 var x[N, L] binary
			maximize sum(v in N, l in L) (1 + v * v % 50) * (20 + (v * 31 + l * l * 17 + v * l) % 23) * x[v, l]
			require some[v in N]: sum(l in L) x[v, l] `+relation+` 3
			require room[l in L]: sum(v in N) (2 + (v + l) % 3) * x[v, l] <= 150`)
		closesWithin(t, 110, p, Options{Gap: 1e-4})
	}
}

// Few of the triangles' rows are ever tight.
func TestSlackRowsLeaveTheWorkingSet(t *testing.T) {
	p := sample.Compile(t, `set N = 0..29 var apart[N, N] binary
		minimize sum(a in N, b in N where a < b) ((a * a * 7 + b * b * 3 + a * b) % 11 - 6.5) * apart[a, b]
		require path[a in N, b in N, c in N where a < b and b < c]: apart[a, c] <= apart[a, b] + apart[b, c]`)
	closesWithin(t, 140, p, Options{Gap: 1e-6})
}

// The even split costs nothing, while all nodes on one label would break the balance.
func TestABalancedCutStartsFromTheCentre(t *testing.T) {
	p := sample.Compile(t, `set N = 0..499 set L = 0..3 var s[N, L] binary simplex one[v in N]: sum(l in L) s[v, l] == 1
		minimize sum(v in N, l in L where v > 0) abs(s[v, l] - s[v - 1, l])
		pack balance[l in L]: sum(v in N) s[v, l] <= 130`)
	closesWithin(t, 45, p, Options{Gap: 1e-3})
}

// No relative gap closes at 0, and no step lands on it exactly.
func TestAnOptimumOfZeroEnds(t *testing.T) {
	p := sample.Compile(t, `set N = 0..99 var x[N] binary minimize sum(v in N where v > 0) abs(3 * x[v] - 3 * x[v - 1] - 0.01)
		require total: sum(v in N) (1 + v % 3) * x[v] >= 80`)
	result := Solve(t.Context(), p, Options{Gap: 1e-3, Threads: 1, Passes: 100_000})
	if result.Outcome != Converged && result.Outcome != Closed || p.CheckRelaxed(result.Feasible) != nil || result.Objective > 1e-9 || result.exact {
		t.Errorf("outcome %d in [%v, %v] after %d epochs", result.Outcome, result.Bound, result.Objective, result.Epochs)
	}
}
