package presolve

import (
	"math"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

// mixedOptimum solves an LP for each choice of the binary columns, and calls visit with each answer.
func mixedOptimum(t *testing.T, p *lp.Problem, visit func(x []float64)) float64 {
	best, fixed := math.Inf(1), *p
	fixed.Lower, fixed.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	var free []int
	for j, binary := range p.Binary {
		if binary && p.Lower[j] < p.Upper[j] {
			free = append(free, j)
		}
	}
	for choice := range 1 << len(free) {
		for at, j := range free {
			fixed.Lower[j], fixed.Upper[j] = float64(choice>>at&1), float64(choice>>at&1)
		}
		exact := simplex.New(&fixed)
		if exact.Run(t.Context(), math.Inf(1)) == simplex.Optimal && p.Check(exact.Point()) == nil {
			best = min(best, p.Objective(exact.Point()))
			visit(exact.Point())
		}
	}
	return best
}

func TestProbingAndTighteningKeepTheOptimumWithContinuousColumns(t *testing.T) {
	for name, rule := range map[string]func(*draft){"probing": probe, "tightening": tightenRows} {
		changed := 0
		for seed := range uint64(700) {
			p := sample.Weighted(seed, 5, 3)
			d, r := newDraft(t.Context(), p, Thorough), Unchanged(p)
			rule(d)
			got := math.Inf(1)
			if d.clash < 0 {
				r.apply(d)
			}
			if d.clash < 0 && !r.Infeasible {
				got = mixedOptimum(t, r.Problem, func(x []float64) {
					if err := p.Check(r.Restore(x)); err != nil {
						t.Fatalf("%s, seed %d: %v", name, seed, err)
					}
				})
			}
			if want := mixedOptimum(t, p, func([]float64) {}); got != want && !(math.Abs(got-want) < 1e-6) {
				t.Fatalf("%s, seed %d: the optimum %v became %v", name, seed, want, got)
			}
			if r.Changes(p) {
				changed++
			}
		}
		if changed < 100 {
			t.Errorf("%s changed only %d problems", name, changed)
		}
	}
}
