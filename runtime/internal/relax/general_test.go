package relax

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
	"github.com/thetis-lp/thetis/runtime/internal/team"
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

// The few columns that the first multipliers suggest are soon the wrong ones.
func TestAWorkingSetIsRenewedOnceItsMultipliersStray(t *testing.T) {
	p := sample.Compile(t, `set N = 0..149 var x[N, N] binary var open[N] binary
		minimize sum(a in N, b in N) (1 + (a * a * 31 + b * b * 17 + a * b * 7) % 211) * x[a, b]
		simplex one[a in N]: sum(b in N) x[a, b] == 1 require from_open[a in N, b in N]: x[a, b] <= open[b]
		require count: sum(b in N) open[b] == 5`)
	closesWithin(t, 125, p, Options{Gap: 1e-3})
}

func TestLongRowsDoNotShortenEveryStep(t *testing.T) {
	p := sample.Compile(t, `set N = 0..1999 set K = 0..29 var x[N] binary maximize sum(v in N) (10 + v * v % 37) * x[v]
		require short[v in N]: 2 * x[v] + 3 * x[(v * 7 + 1) % 2000] - x[(v * 11 + 5) % 2000] <= 3
		require long[k in K]: sum(v in N) (1 + (v * v + k * v + k) % 9) * x[v] <= 2000`)
	closesWithin(t, 52, p, Options{Gap: 1e-3})
}

// generalOn returns the general method before its first round.
func generalOn(t *testing.T, p *lp.Problem, options Options) *general {
	t.Helper()
	s := newSolver(t.Context(), p, options)
	s.workers = team.New(1)
	t.Cleanup(s.workers.Close)
	s.prepare(func() { s.buildForm(p) }, s.findMissingBounds, s.prepareChecks)
	s.point = s.form.NewPoint()
	return s.newGeneral(0)
}

// Stale reads make steps too long, as this does.
func TestStepsThatGrowAreDamped(t *testing.T) {
	g := generalOn(t, sample.Build(t, "general", 300), Options{Gap: 1e-4, Passes: 5000})
	g.kernel.Share = 2.5
	g.drive(g)
	if g.Outcome != Closed {
		t.Errorf("outcome %d with the share %v of a step", g.Outcome, g.kernel.Share)
	}
}

func TestOnlyASolveWithoutProgressTurnsToMoreSweeps(t *testing.T) {
	for _, c := range []struct {
		p      *lp.Problem
		stalls bool
	}{{sample.Build(t, "general", 300), false}, {stiffChain(t), true}} {
		g := generalOn(t, c.p, Options{Gap: 1e-6, Brief: true, Passes: 50_000})
		g.pivoting.over = true
		g.drive(g)
		if (g.kernel.Sweeps > 1) != c.stalls {
			t.Errorf("outcome %d with %d sweeps to an update", g.Outcome, g.kernel.Sweeps)
		}
	}
}

// These are the shapes that run in float32, with a long row or two of each sense.
func TestUniformModelsWithSideRowsCloseTheGap(t *testing.T) {
	sample.EachSeed(t, func(seed uint64, random *rand.Rand) {
		for name, core := range foldedCores(t, random, 4000) {
			free := Solve(t.Context(), core, Options{Gap: 1e-2, Threads: 2, Seed: seed, Graph: core.FactorGraph()})
			p := withSideRow(core, free.Feasible, 0.9+0.1*random.Float64(), math.Inf(1))
			p = withSideRow(p, free.Feasible, math.Inf(-1), 1+0.1*random.Float64())
			result := Solve(t.Context(), p, Options{Gap: 1e-3, Threads: 2, Seed: seed, Passes: 10_000})
			if result.Outcome != Closed || p.CheckRelaxed(result.Feasible) != nil {
				t.Errorf("%s, seed %d: outcome %d in [%v, %v]", name, seed, result.Outcome, result.Bound, result.Objective)
			}
		}
	})
}
