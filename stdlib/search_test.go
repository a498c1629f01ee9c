package stdlib_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib"
)

// searchModels each write a model of 12 binaries, which between them reach every local search.
var searchModels = map[string]func(random *rand.Rand) string{
	"sparse graph": func(random *rand.Rand) string {
		return "minimize " + costs(random) + rowsOf(random, 16, 2, "cover", ">= 1")
	},
	"dense packing": func(random *rand.Rand) string {
		return "maximize " + costs(random) + rowsOf(random, 9, 4, "pack", "<= 1")
	},
	"set cover": func(random *rand.Rand) string {
		return "minimize " + costs(random) + rowsOf(random, 14, 3, "cover", ">= 1")
	},
	"double cover": func(random *rand.Rand) string {
		return "minimize " + costs(random) + rowsOf(random, 8, 5, "cover", ">= 2")
	},
	"equalities": func(random *rand.Rand) string {
		return "minimize " + costs(random) + rowsOf(random, 3, 5, "require", "== 2")
	},
	"labelling": labelling,
	"limited labelling": func(random *rand.Rand) string {
		return labelling(random) + "\npack few: x[0] + x[3] + x[6] + x[9] <= 1"
	},
}

func costs(random *rand.Rand) string {
	text := "0"
	for j := range 12 {
		text += fmt.Sprintf(" + %d * x[%d]", random.IntN(12)-1, j)
	}
	return text
}

func rowsOf(random *rand.Rand, count, length int, claim, side string) (text string) {
	for i := range count {
		text += fmt.Sprintf("\n%s r%d: 0", claim, i)
		for _, j := range random.Perm(12)[:length] {
			text += fmt.Sprintf(" + x[%d]", j)
		}
		text += " " + side
	}
	return text
}

func labelling(random *rand.Rand) string {
	text := "minimize " + costs(random)
	for range 5 {
		ends := random.Perm(4)
		text += fmt.Sprintf(" + sum(l in L) %d * abs(x[%d + l] - x[%d + l])", 1+random.IntN(3), 3*ends[0], 3*ends[1])
	}
	return text + "\nset B = 0..3 simplex one[b in B]: sum(l in L) x[3 * b + l] == 1"
}

// extremes returns the best objective and the worst answer, which is nil if there is none.
func extremes(p *lp.Problem) (best float64, worst []float64) {
	best, x := math.Inf(1), make([]float64, p.NumColumns())
	for choice := range 1 << len(x) {
		for j := range x {
			x[j] = float64(choice >> j & 1)
		}
		broken := false
		for i := 0; i < p.NumRows() && !broken; i++ {
			broken = p.Breaks(i, x, false)
		}
		if !broken {
			if best = min(best, p.Objective(x)); worst == nil || p.Objective(x) > p.Objective(worst) {
				worst = slices.Clone(x)
			}
		}
	}
	return best, worst
}

func TestSearchGoesFromTheWorstAnswerToTheBest(t *testing.T) {
	search := stdlib.Schemes()[slices.IndexFunc(stdlib.Schemes(), func(s scheme.Scheme) bool { return s.Info().Name == "search" })]
	options, _ := search.Info().Resolve(nil)
	for name, write := range searchModels {
		for seed := range uint64(20) {
			if testing.Short() && seed == 4 {
				break
			}
			random := rand.New(rand.NewPCG(seed, 6))
			source := "set J = 0..11 set L = 0..2 var x[J] binary " + write(random)
			if seed%4 == 0 {
				source += fmt.Sprintf("\nrequire fixed: x[4] == %d", seed/4%2)
			}
			p := compile(t, source)
			best, start := extremes(p)
			if start == nil {
				continue
			}
			reached := p.Objective(start)
			if seed%5 == 1 { // it must also find an answer by itself
				start, reached = nil, math.Inf(1)
			}
			point := make([]float64, p.NumColumns())
			for j := range point {
				point[j] = min(max(random.Float64(), p.Lower[j]), p.Upper[j])
			}
			request := &scheme.Request{Problem: p, Point: point, Multipliers: make([]float64, p.NumRows()), Answer: start, Bound: best, Options: options, Seed: seed, Threads: 1 + int(seed%2)}
			_, err := search.Run(t.Context(), request, func(x []float64) error {
				if p.Objective(x) >= reached {
					return fmt.Errorf("%v is no better than %v", p.Objective(x), reached)
				}
				reached = p.Objective(x)
				return p.Check(x)
			})
			if err != nil || reached != best {
				t.Errorf("%s, seed %d: reached %v, and the best is %v: %v", name, seed, reached, best, err)
			}
		}
	}
}
