package relax

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
)

// solve also says which float32 kernels ran.
func solve(t *testing.T, p *lp.Problem, options Options) (result *Result, kernels string) {
	t.Helper()
	options.Wrap = func(k scd.Kernel) scd.Kernel {
		name, _, _ := strings.Cut(fmt.Sprintf("%T", k), ".")
		kernels += strings.TrimPrefix(name, "*")
		return k
	}
	result = Solve(t.Context(), p, options)
	if result.Outcome != Closed || p.CheckRelaxed(result.Feasible) != nil || math.Abs(p.Objective(result.Feasible)-result.Bound) > 1.001*options.Gap*math.Abs(result.Bound) {
		t.Fatalf("outcome %d in [%v, %v] after %d epochs of %s", result.Outcome, result.Bound, result.Objective, result.Epochs, kernels)
	}
	return result, kernels
}

func agree(t *testing.T, a, b *Result) {
	t.Helper()
	if a.Bound > b.Objective || a.Objective < b.Bound {
		t.Errorf("[%v, %v] and [%v, %v] cannot both hold the optimum", a.Bound, a.Objective, b.Bound, b.Objective)
	}
}

// teams returns the numbers of workers to try. The race detector needs only a few, and is slow on many.
func teams() []int {
	if testing.Short() {
		return []int{3}
	}
	return []int{2, 32, 64}
}

// This is the test that the race detector must pass.
func TestManyWorkersCloseTheGap(t *testing.T) {
	for name := range sample.Models() {
		t.Run(name, func(t *testing.T) {
			p := sample.Build(t, name, 500)
			alone, _ := solve(t, p, Options{Gap: 1e-3, Workers: 1})
			for _, workers := range teams() {
				together, _ := solve(t, p, Options{Gap: 1e-3, Workers: workers})
				agree(t, alone, together)
			}
		})
	}
}

func TestEachShapeGetsItsKernel(t *testing.T) {
	for _, c := range []struct {
		name          string
		nodes, labels int
		kernel        string
	}{
		{"cover", 13_000, 0, "pairs"}, {"pack", 13_001, 0, "pairs"}, {"sets", 13_000, 0, "sets"},
		{"potts", 7000, 3, "potts"}, {"potts", 2300, 9, "potts"}, {"blocks", 7000, 3, ""},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			if testing.Short() && c.name != "cover" && (c.name != "potts" || c.labels != 3) {
				return
			}
			p := sample.Build(t, c.name, c.nodes, max(c.labels, 1))
			alone, kernels := solve(t, p, Options{Gap: 1e-3, Workers: 1})
			if c.kernel != kernels {
				t.Errorf("it ran on %s", kernels)
			}
			together, _ := solve(t, p, Options{Gap: 1e-3, Workers: slices.Max(teams())})
			agree(t, alone, together)
		})
	}
}

func TestFloat32GivesWayToFloat64(t *testing.T) {
	for name, nodes := range map[string]int{"cover": 13_000, "potts": 7000} {
		if _, kernels := solve(t, sample.Build(t, name, nodes), Options{Gap: 1e-9, Workers: 2, Passes: 3000}); kernels == "" {
			t.Errorf("%s did not begin in float32", name)
		}
	}
}

func TestCostsOfEverySize(t *testing.T) {
	for _, name := range []string{"cover", "pack"} {
		p, random := sample.Build(t, name, 13_000), rand.New(rand.NewPCG(1, 17))
		for j, cost := range p.Cost {
			p.Cost[j] = math.Copysign(math.Pow(10, 15*random.Float64()-6), cost)
		}
		solve(t, p, Options{Gap: 1e-6, Workers: 2})
	}
}

func TestACutIsSolvedNearItsTerminals(t *testing.T) {
	p := sample.Build(t, "cut", 30_000)
	near, kernels := solve(t, p, Options{Gap: 1e-3, Workers: 2})
	if len(near.Multipliers) != p.NumRows() || len(slices.DeleteFunc(near.Multipliers, func(u float64) bool { return u == 0 })) > p.NumRows()/4 {
		t.Errorf("the multipliers reach too far, after %s", kernels)
	}
}

// With full steps, the kernel swings back and forth on this.
func TestARegularProblemSettles(t *testing.T) {
	if result, _ := solve(t, sample.Build(t, "path", 12_000), Options{Gap: 1e-3, Workers: 1, Passes: 2000}); result.Epochs > 1000 {
		t.Errorf("it took %d epochs", result.Epochs)
	}
}

func TestOneWorkerIsReproducible(t *testing.T) {
	for name := range sample.Models() {
		p := sample.Build(t, name, 300)
		solve := func(seed uint64) []float64 {
			return Solve(t.Context(), p, Options{Gap: 1e-2, Threads: 1, Seed: seed}).Multipliers
		}
		if !slices.Equal(solve(1), solve(1)) || slices.Equal(solve(1), solve(2)) {
			t.Errorf("%s: the result must depend on the seed, and on nothing else", name)
		}
	}
}
