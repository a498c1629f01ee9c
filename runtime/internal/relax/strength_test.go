package relax

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
)

// Each test of strength allows a solve two or three times the work that it takes. Without the method that the test names, it takes far more.
// The work differs more between instances than between seeds, so each test keeps to one instance.

func instanceSource() *rand.Rand { return rand.New(rand.NewPCG(1, 14)) }

// closesWithin requires one thread to close the gap with the work of so many passes over the nonzeros.
func closesWithin(t *testing.T, passes float64, p *lp.Problem, options Options) {
	t.Helper()
	sample.EachSeed(t, func(seed uint64, _ *rand.Rand) {
		options.Threads, options.Seed, options.Passes = 1, seed, 4*passes
		result := Solve(t.Context(), p, options)
		taken := result.Work / float64(len(p.Rows.Index))
		if result.Outcome != Closed || p.CheckRelaxed(result.Feasible) != nil || taken > passes {
			t.Errorf("seed %d: outcome %d after %.0f passes, and it should close within %v", seed, result.Outcome, taken, passes)
		}
	})
}

func TestRestingColumnsAreSkipped(t *testing.T) {
	closesWithin(t, 150, sample.Sets(instanceSource(), lp.Cover, 100, 6000, 8, 100), Options{Gap: 1e-4})
}

func TestSlackRowsAreSkipped(t *testing.T) {
	const rows = 1000
	p := sample.Sets(instanceSource(), lp.Cover, rows, 200, 100, rows)
	clear(p.Upper[:rows])                       // the single rows would make every row tight
	closesWithin(t, 400, p, Options{Gap: 2e-4}) // in float32 to the end
	closesWithin(t, 1500, p, Options{Gap: 1e-5})
}

func TestRestartsFromTheAverageCalmALongPath(t *testing.T) {
	closesWithin(t, 1800, sample.Build(t, "path", 300), Options{Gap: 1e-4})
}

func TestRestartsGiveManyDigits(t *testing.T) {
	closesWithin(t, 4000, sample.Build(t, "sets", 300), Options{Gap: 1e-8})
}

func TestEquilibrationEvensOutRowsOfUnlikeScales(t *testing.T) {
	p, random := sample.Build(t, "general", 300), instanceSource()
	for i := range p.Kind {
		scale := math.Pow(10, 4*random.Float64())
		for e, to := p.Rows.Span(i); e < to; e++ {
			p.Rows.Value[e] *= scale
		}
		p.RowLower[i] *= scale
		p.RowUpper[i] *= scale
	}
	closesWithin(t, 3000, p, Options{Gap: 1e-4})
}

func TestThePenaltyFindsItsBalance(t *testing.T) {
	closesWithin(t, 80, sample.Sets(instanceSource(), lp.Partition, 60, 3000, 5, 60), Options{Gap: 1e-3})
}

func TestPolishingFindsAPointAmongEqualities(t *testing.T) {
	closesWithin(t, 100, sample.Sets(instanceSource(), lp.Partition, 300, 6000, 6, 20), Options{Gap: 1e-2})
}

// Polishing on all columns would give a little to half of them.
func TestPolishingKeepsToTheColumnsWithLowReducedCosts(t *testing.T) {
	p := sample.Sets(instanceSource(), lp.Partition, 30, 20_000, 10, 30)
	sample.EachSeed(t, func(seed uint64, _ *rand.Rand) {
		result := Solve(t.Context(), p, Options{Gap: 1e-2, Threads: 1, Seed: seed})
		used := len(slices.DeleteFunc(result.Feasible, func(value float64) bool { return value == 0 }))
		if result.Outcome != Closed || used > p.NumColumns()/10 {
			t.Errorf("seed %d: outcome %d with a point that uses %d of the %d columns", seed, result.Outcome, used, p.NumColumns())
		}
	})
}

func TestSimplexBlocksStepAsOne(t *testing.T) {
	closesWithin(t, 300, sample.Build(t, "blocks", 500), Options{Gap: 1e-4})
}

// Only a few of each block's fifty labels are ever worth taking.
func TestTheRestingColumnsOfABlockAreSkipped(t *testing.T) {
	p := sample.Compile(t, `set N = 0..199 set L = 0..49 var s[N, L] binary simplex one[v in N]: sum(l in L) s[v, l] == 1
		minimize sum(v in N, l in L) (l + (v * v * l + v * 31) % 17) * s[v, l]
		require c[l in L]: sum(v in N) (1 + (v + l) % 3) * s[v, l] <= 30`)
	closesWithin(t, 75, p, Options{Gap: 1e-5})
}

// Twenty columns of each block push the same rows the same way, so their full steps together overshoot.
func TestACoupledBlockShortensItsStep(t *testing.T) {
	p := sample.Compile(t, `set N = 0..49 set L = 0..39 var s[N, L] binary simplex one[v in N]: sum(l in L) s[v, l] == 1
		minimize sum(v in N, l in L where l < 20) (1 + v % 7) * s[v, l]
		require c[v in N]: sum(l in L where l < 20) (3 * s[v, l] + s[(v * 7 + 1) % 50, l]) >= 1 + (v % 5) / 4`)
	closesWithin(t, 600, p, Options{Gap: 1e-4})
}

// This needs the start on one label, the regional solve, and the snapping of its point.
func TestACutTakesLittleWorkOutsideItsRegion(t *testing.T) {
	closesWithin(t, 30, sample.Build(t, "cut", 5000), Options{Gap: 1e-3})
}

func TestTheFactorKernelStepsInFewEntriesOfALargeTable(t *testing.T) {
	p := sample.Field(t, instanceSource(), 4, 24)
	closesWithin(t, 500, p, Options{Gap: 1e-3, Graph: p.FactorGraph()})
}

func TestTheFactorKernelRecoversFromABadPenalty(t *testing.T) {
	p := sample.Field(t, instanceSource(), 6, 5)
	start := &Start{X: make([]float64, p.NumColumns()), Multipliers: make([]float64, p.NumRows()), Penalty: 1000}
	closesWithin(t, 1500, p, Options{Gap: 1e-3, Graph: p.FactorGraph(), Start: start})
}

// This needs the kernel's restarts, and the averaging that begins in a long run.
func TestTheFactorKernelGivesManyDigits(t *testing.T) {
	p := sample.Field(t, instanceSource(), 8, 5)
	closesWithin(t, 4000, p, Options{Gap: 1e-7, Graph: p.FactorGraph()})
}

// The LP of this field is tight, so a whole point ends the solve far inside the gap that it was given.
func TestTheFactorKernelSnapsToAnOptimalLabelling(t *testing.T) {
	p := sample.Field(t, instanceSource(), 2, 8)
	graph := p.FactorGraph()
	result := Solve(t.Context(), p, Options{Gap: 1e-2, Guide: true, Graph: graph, Threads: 1, Passes: 5000})
	x := make([]float64, p.NumColumns())
	if result.Labels == nil || !graph.Point(x, p.Cost, result.Labels) || p.Objective(x) > result.Bound+1e-8 {
		t.Errorf("the labels %v cost %v, and the bound is %v", result.Labels, p.Objective(x), result.Bound)
	}
}

func TestAWarmStartSavesMostOfTheWork(t *testing.T) {
	p := sample.Build(t, "sets", 1000)
	cold := Solve(t.Context(), p, Options{Gap: 1e-5, Threads: 1})
	closesWithin(t, 100, p, Options{Gap: 1e-4, Start: &Start{X: cold.X, Multipliers: cold.Multipliers, Penalty: cold.Penalty}})
}

// stiffChain fixes the second differences along a chain. Such rows are so badly conditioned that coordinate steps crawl.
func stiffChain(t *testing.T) *lp.Problem {
	return sample.Compile(t, `set N = 1..60 var x[N] binary minimize sum(v in N) x[v]
		require bend[v in N where v < 59]: x[v] - 2 * x[v + 1] + x[v + 2] == 0.0001
		require first: x[1] + x[2] == 0.6 require last: x[59] + x[60] == 0.7`)
}

func TestTheSimplexMethodTakesOverWherePolishingFails(t *testing.T) {
	closesWithin(t, 18_000, stiffChain(t), Options{Gap: 1e-6})
}

func TestTheSimplexMethodGoesFirstForAVertex(t *testing.T) {
	result := Solve(t.Context(), stiffChain(t), Options{Gap: 1e-6, Vertex: true, Threads: 1, Passes: 1000})
	if result.Outcome != Closed || result.Epochs > 0 {
		t.Errorf("outcome %d after %d epochs of the kernel", result.Outcome, result.Epochs)
	}
}
