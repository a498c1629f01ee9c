package tree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// best is an incumbent, which finds the continuous values itself.
type best struct {
	*testing.T
	problem         *lp.Problem
	objective, step float64
}

func (b *best) Offer(x []float64) { b.objective = min(b.objective, valueOf(b.T, b.problem, x)) }

func (b *best) Objective() float64 { return b.objective }

func (b *best) Prunes(bound float64) bool { return bound >= b.objective-b.step }

// valueOf returns the least objective with the binary values of x, or +∞.
func valueOf(t *testing.T, p *lp.Problem, x []float64) float64 {
	if !slices.Contains(p.Binary, false) {
		if p.Check(x) != nil {
			return math.Inf(1)
		}
		return p.Objective(x)
	}
	fixed := *p
	fixed.Lower, fixed.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	for j, binary := range p.Binary {
		if binary {
			fixed.Lower[j], fixed.Upper[j] = x[j], x[j]
		}
	}
	exact := simplex.New(&fixed)
	if exact.Run(t.Context(), math.Inf(1)) != simplex.Optimal || p.Check(exact.Point()) != nil {
		return math.Inf(1)
	}
	return p.Objective(exact.Point())
}

func optimumOf(t *testing.T, p *lp.Problem) float64 {
	binaries := slices.Index(p.Binary, false)
	if binaries < 0 {
		return sample.Optimum(p, nil)
	}
	least, x := math.Inf(1), make([]float64, p.NumColumns())
	for choice := range 1 << binaries {
		for j := range binaries {
			x[j] = float64(choice >> j & 1)
		}
		least = min(least, valueOf(t, p, x))
	}
	return least
}

func TestASearchIsRightWhereverItStops(t *testing.T) {
	proven, all := 0, 0
	for seed := range uint64(400) {
		for _, p := range []*lp.Problem{sample.Random(seed, 13), sample.Weighted(seed, 12, 0), sample.Weighted(seed, 6, 5)} {
			want := optimumOf(t, p)
			for _, work := range []float64{float64(seed%40) * 2000, math.Inf(1)} {
				got := &best{T: t, problem: p, objective: math.Inf(1), step: 1e-6}
				options := Options{Incumbent: got, Work: work, Spend: func(float64) {}}
				check := func(bound float64) {
					if min(bound, got.objective) > want+1e-5 {
						t.Fatalf("seed %d: it proves %v, but the optimum is %v\n%+v", seed, min(bound, got.objective), want, p)
					}
				}
				if seed%3 > 0 {
					options.OnBound = check
				}
				bound, complete := Search(t.Context(), p, options)
				check(bound)
				if math.IsInf(work, 1) && (!complete || got.objective > want+1e-4) {
					t.Fatalf("seed %d: it ends at %v, but the optimum is %v\n%+v", seed, got.objective, want, p)
				}
				if math.IsInf(work, 1) {
					all++
					if got.Prunes(bound) {
						proven++
					}
				}
			}
		}
	}
	if proven < all*95/100 {
		t.Errorf("only %d of %d were proven", proven, all)
	}
}

func provesWithin(t *testing.T, work float64, p *lp.Problem) float64 {
	t.Helper()
	got, taken := &best{T: t, problem: p, objective: math.Inf(1), step: 1 - 1e-6}, 0.0
	bound, _ := Search(t.Context(), p, Options{Incumbent: got, Work: work, Spend: func(spent float64) { taken += spent }, OnBound: func(float64) {}})
	t.Logf("it took %.2g", taken)
	if !got.Prunes(bound) {
		t.Errorf("the optimum is in [%v, %v] after the work %v", bound, got.objective, work)
	}
	return got.objective
}

func TestAKnapsackIsProven(t *testing.T) {
	p, optimum := sample.Knapsack(rand.New(rand.NewPCG(0, 14)), 300, 200, 300)
	if got := provesWithin(t, 1e7, p); got != optimum {
		t.Errorf("got %v, and the optimum is %v", got, optimum)
	}
}

// Without cuts, the gaps of these forty parts would multiply into the size of the tree.
func TestCutsCloseManySmallGapsAtTheRoot(t *testing.T) {
	provesWithin(t, 3e7, sample.Compile(t, `set P = 0..39 set N = 0..4 var x[P, N] binary var y[P, N] binary
		maximize sum(p in P, v in N) (x[p, v] + (9 + v) * y[p, v])
		pack ring[p in P, v in N]: x[p, v] + x[p, (v + 1) % 5] <= 1
		pack room[p in P]: sum(v in N) (10 + v) * y[p, v] <= 29`))
}
