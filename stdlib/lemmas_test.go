package stdlib_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// exactQ is the paper's q(P), by trying every 0/1 point on every row.
func exactQ(p *lp.Problem) float64 {
	q := math.Inf(1)
	for i := range p.Kind {
		from, to := p.Rows.Span(i)
		for choice := range 1 << (to - from) {
			missed := p.RowLower[i]
			for e := from; e < to; e++ {
				missed -= p.Rows.At(e) * float64(choice>>(e-from)&1)
			}
			if missed > 1e-9 {
				q = min(q, missed)
			}
		}
	}
	return q
}

func nudged(random *rand.Rand, x []float64, by float64) []float64 {
	x = slices.Clone(x)
	for j := range x {
		x[j] = min(max(x[j]+by*random.Float64(), 0), 1)
	}
	return x
}

// uniformScale returns the factor s for which got is min(s·x, 1), or NaN if there is none.
func uniformScale(x, got []float64) float64 {
	scale := 0.0
	for j := range x {
		if x[j] > 0 {
			scale = max(scale, got[j]/x[j])
		}
	}
	for j := range x {
		if math.Abs(min(scale*x[j], 1)-got[j]) > 1e-9 {
			return math.NaN()
		}
	}
	return scale
}

// The repair is one scaling, so the lemma itself made the point feasible. For
// whole data q ≥ 1, and the cost is within the lemma's 1/(1 − ε).
func TestCoveringLemma(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 5))
		data := [][2][]float64{{{1}, {1}}, {{1}, {1, 2, 3}}, {{1, 2, 5}, {2, 4, 7}}, {{0.25, 0.6, 1.5}, {1, 1.1}}}[seed%4]
		p, feasible := monotone(t, random, "cover", data[0], data[1])
		x := nudged(random, feasible, -0.003)
		got, _ := run(t, "covering", p, x, 1, 1, nil)
		divisor := map[bool]float64{true: 1, false: 0.05}[seed%4 < 3]
		if exactQ(p) < divisor-1e-9 {
			t.Fatalf("seed %d: q is %v", seed, exactQ(p))
		}
		if limit := 1/(1-shortfall(p, x)/divisor) + 1e-9; !(uniformScale(x, got) <= limit) || p.Objective(got) > limit*p.Objective(x) {
			t.Fatalf("seed %d: scaled by %v, and the lemma allows %v", seed, uniformScale(x, got), limit)
		}
		// Where α ≥ 1 the lemma does not apply, and run still checks the point.
		run(t, "covering", p, make([]float64, len(x)), 1, 1, nil)
	}
}

func TestPackingLemma(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 6))
		p, feasible := monotone(t, random, "pack", []float64{0.3, 1, 2}, []float64{1, 2.5})
		x, alpha := nudged(random, feasible, 0.3), 0.0
		for i := range p.Kind {
			alpha = max(alpha, p.Rows.Dot(i, x)/p.RowUpper[i]-1)
		}
		if got, _ := run(t, "packing", p, x, 1, 1, nil); !(math.Abs(uniformScale(x, got)*(1+alpha)-1) < 1e-9) {
			t.Fatalf("seed %d: scaled by %v, want 1/(1 + %v)", seed, uniformScale(x, got), alpha)
		}
	}
}

func TestLocalRepairPaysOnlyForBrokenRows(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 7))
		p, feasible := monotone(t, random, []string{"cover", "pack"}[seed%2], []float64{1, 2}, []float64{1, 2})
		x := nudged(random, feasible, []float64{-0.1, 0.1}[seed%2])
		got, _ := run(t, "local", p, x, 1, 1, nil)
		var missed, moved float64
		mayMove := make([]bool, len(x))
		for i := range p.Kind {
			if by := max(p.RowLower[i]-p.Rows.Dot(i, x), p.Rows.Dot(i, x)-p.RowUpper[i]); by > 0 {
				missed += by
				for _, j := range p.Rows.Indexes(i) {
					mayMove[j] = true
				}
			}
		}
		for j := range x {
			if moved += math.Abs(got[j] - x[j]); got[j] != x[j] && !mayMove[j] || moved > missed+1e-9 {
				t.Fatalf("seed %d: moved %v to %v for rows missed by %v", seed, x, got, missed)
			}
		}
	}
}

// A projection y of x has (x − y)·(v − y) ≤ 0 for every vertex v.
func TestSimplexProjection(t *testing.T) {
	p := compile(t, "set L = 1..5 var x[L] binary minimize 0 simplex one: sum(l in L) x[l] == 1")
	for seed := range uint64(300) {
		x := nudged(rand.New(rand.NewPCG(seed, 8)), make([]float64, 5), float64(seed%4)/3)
		y, _ := run(t, "simplex", p, x, 1, 1, nil)
		inner := 0.0
		for j := range x {
			inner += (x[j] - y[j]) * y[j]
		}
		for j := range x {
			if x[j]-y[j] > inner+1e-12 || p.CheckRelaxed(y) != nil {
				t.Fatalf("%v is not the projection of %v", y, x)
			}
		}
	}
}
