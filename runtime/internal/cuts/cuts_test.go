package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/simplex"
)

func solve(t *testing.T, p *lp.Problem) (x []float64) {
	exact := simplex.New(p)
	if exact.Run(t.Context(), math.Inf(1)) != simplex.Optimal {
		return nil
	}
	return exact.Point()
}

// cutsOf separates an LP's optimum, a point near it and a sum of rows.
func cutsOf(t *testing.T, p *lp.Problem, seed uint64) (found []Cut) {
	x := solve(t, p)
	if x == nil {
		return nil
	}
	s, random := NewSeparator(p), rand.New(rand.NewPCG(seed, 1))
	found = s.Separate(t.Context(), x)
	multipliers := make([]float64, p.NumRows())
	for round := 0; round < 4 && len(multipliers) > 0; round++ {
		multipliers[random.IntN(len(multipliers))] = random.NormFloat64()
		found = append(found, s.Round(p, multipliers, x)...)
	}
	for j := range x {
		x[j] = min(max(x[j]+random.NormFloat64()/4, p.Lower[j]), p.Upper[j])
	}
	return append(found, s.Separate(t.Context(), x)...)
}

func TestNoCutLosesAnAnswer(t *testing.T) {
	count := 0
	for seed := range uint64(2000) {
		for _, p := range []*lp.Problem{sample.Random(seed, 10), sample.Weighted(seed, 9, 0)} {
			found := cutsOf(t, p, seed)
			count += len(found)
			with := Append(p, found)
			sample.Optimum(p, func(x []float64) {
				if err := with.Check(x); err != nil {
					t.Fatalf("seed %d: %v is cut off: %v\n%+v", seed, x, err, with)
				}
			})
		}
	}
	if count < 5000 {
		t.Errorf("there were only %d cuts", count)
	}
}

// For each choice of the binary columns, an LP finds the answer that is furthest towards the cut.
func TestNoCutLosesAnAnswerWithContinuousValues(t *testing.T) {
	const binaries = 4
	count := 0
	for seed := range uint64(700) {
		p := sample.Weighted(seed, binaries, 4)
		for _, c := range cutsOf(t, p, seed) {
			count++
			q := *p
			q.Cost, q.Lower, q.Upper = make([]float64, p.NumColumns()), slices.Clone(p.Lower), slices.Clone(p.Upper)
			for e, j := range c.Index {
				q.Cost[j] = -c.Value[e]
			}
			for choice := range 1 << binaries {
				for j := range binaries {
					q.Lower[j], q.Upper[j] = float64(choice>>j&1), float64(choice>>j&1)
				}
				if x := solve(t, &q); x != nil && p.Check(x) == nil && c.Violation(x) > 1e-12 {
					t.Fatalf("seed %d: %+v cuts off %v\n%+v", seed, c, x, p)
				}
			}
		}
	}
	if count < 500 {
		t.Errorf("there were only %d cuts", count)
	}
}

// Each model's gap is closed by one kind of cut, in one round.
func TestEachKindOfCutClosesItsGap(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		bound float64
	}{
		"implied bounds": {`set N = 0..9 var x[N] binary var y binary minimize 20 * y - sum(v in N) x[v]
			require room: sum(v in N) (1 + v % 2) * x[v] <= 100 * y`, 0},
		"implied continuous bounds": {`set N = 0..9 var x[N] real in [0, 1] var y binary minimize 20 * y - sum(v in N) x[v]
			require room: sum(v in N) x[v] <= 100 * y`, 0},
		"cliques":       {`set N = 0..7 var x[N] binary maximize sum(v in N) x[v] pack apart[u in N, v in N where u < v]: x[u] + x[v] <= 1`, -1},
		"odd holes":     {`set N = 0..6 var x[N] binary maximize sum(v in N) x[v] pack apart[v in N]: x[v] + x[(v + 1) % 7] <= 1`, -3},
		"odd rings":     {`set N = 0..6 var x[N] binary minimize sum(v in N) x[v] cover near[v in N]: x[v] + x[(v + 1) % 7] >= 1`, 4},
		"lifted covers": {`set N = 0..7 var x[N] binary maximize sum(v in N) x[v] pack room: sum(v in N) (10 + v) * x[v] <= 32`, -2},
		"rounding": {`set N = 0..2 var x[N] binary var s real in [0, inf] minimize 3 * s - sum(v in N) 20 * x[v]
			require room: sum(v in N) 10 * x[v] <= 15 + s`, -25},
	} {
		p := sample.Compile(t, c.model)
		with := Append(p, Select(NewSeparator(p).Separate(t.Context(), solve(t, p)), p.NumColumns(), 100))
		before, after := p.Objective(solve(t, p)), p.Objective(solve(t, with))
		if before > c.bound-0.1 || math.Abs(after-c.bound) > 1e-3 {
			t.Errorf("%s: the LP went from %v to %v, and not to %v", name, before, after, c.bound)
		}
	}
}
