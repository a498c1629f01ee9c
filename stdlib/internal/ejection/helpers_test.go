package ejection

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// models has one for each role and each kind of chain. All have the param n.
func models() map[string]string {
	const location = `set C = 0..4 * n set S = 0..n var open[S] binary var x[C, S] binary
		simplex one[c in C]: sum(s in S) x[c, s] == 1
		minimize sum(s in S) (150 + s * s * 7 % 50) * open[s] + sum(c in C, s in S) ((c + 3) * (c + s * 17) * (s + 5) % 97) * x[c, s] `
	const jobs = `set J = 0..3 * n - 1 set M = 0..n - 1 var x[J, M] binary simplex one[j in J]: sum(m in M) x[j, m] == 1 `
	// Each three jobs in a row have sizes that add up to 100.
	const load = ` (sum(j in J where j % 3 == 0) (26 + j * j % 17) * x[j, m] + sum(j in J where j % 3 == 1) (20 + j * 5 % 11) * x[j, m]
		+ sum(j in J where j % 3 == 2) (54 - (j - 2) * (j - 2) % 17 - (j - 1) * 5 % 11) * x[j, m]) `
	return map[string]string{
		"location": location + `require gated[c in C, s in S]: x[c, s] <= open[s]`,
		"summed":   location + `require gated[s in S]: sum(c in C) x[c, s] <= 1000 * open[s]`,
		"median":   location + `require gated[c in C, s in S]: x[c, s] <= open[s] require count: sum(s in S) open[s] == 4`,
		"bins": `set J = 0..3 * n - 1 set M = 0..n + 3 var x[J, M] binary simplex one[j in J]: sum(m in M) x[j, m] == 1
			var used[M] binary minimize sum(m in M) used[m] require room[m in M]:` + load + `<= 100 * used[m]`,
		"makespan": jobs + `var end real in [0, inf] minimize end require done[m in M]:` + load + `<= end`,
		"loads": jobs + `var load[M] real in [0, inf] var gap[M] real in [0, inf] minimize sum(m in M) gap[m]
			require is[m in M]: load[m] ==` + load + `require over[m in M]: gap[m] >= load[m] - 100 require under[m in M]: gap[m] >= 100 - load[m]`,
		"slacks": jobs + `var over[M] real in [0, inf] var under[M] real in [0, 50] minimize sum(m in M) (2 * over[m] + under[m])
			require even[m in M]:` + load + `- over[m] + under[m] == 100`,
		"colouring": `set N = 0..5 * n - 1 set K = 0..9 var used[K] binary var x[N, K] binary minimize sum(k in K) used[k]
			simplex one[v in N]: sum(k in K) x[v, k] == 1
			require apart[u in N, v in N, k in K where u < v and u % 5 != v % 5 and (v < 5 or (u * u * 7 + v * v * 3 + u * v) % 101 < 25)]: x[u, k] + x[v, k] <= used[k]`,
		"cut": `set N = 0..10 * n - 1 set K = 0..2 var x[N] binary var cut[N, K] binary maximize sum(v in N, k in K) cut[v, k]
			require some[v in N, k in K]: cut[v, k] <= x[v] + x[(v + 1 + 2 * ((v * v * (k + 1) + k) % 23)) % (10 * n)]
			require both[v in N, k in K]: cut[v, k] <= 2 - x[v] - x[(v + 1 + 2 * ((v * v * (k + 1) + k) % 23)) % (10 * n)]`,
		"partition": `set N = 0..4 * n - 1 set P = 0..3 var x[N, P] binary simplex one[v in N]: sum(p in P) x[v, p] == 1
			minimize sum(u in N, v in N, p in P where u < v and u % 4 == v % 4 and v - u <= 16) 0.5 * abs(x[u, p] - x[v, p])
			pack even[p in P]: sum(v in N) x[v, p] <= n`,
		"coverage": `set S = 0..4 * n - 1 set E = 0..5 * n - 1 var x[S] binary var met[E] binary maximize sum(e in E) met[e]
			require by[e in E]: met[e] <= sum(s in S where s < n and e % n == s or s >= n and (e * e + s * s * 3 + e * s) % (2 * n + 1) < 2) x[s]
			pack few: sum(s in S) x[s] <= n`,
		"closure": `set C = 0..n set D = 0..9 var x[C, D] binary maximize sum(c in C) (10 + 2 * (c % 2) - 1) * x[c, 9] - sum(c in C, d in D) x[c, d]
			require above[c in C, d in D where d > 0]: x[c, d] <= x[c, d - 1]`,
	}
}

func build(t *testing.T, name string, n float64) *lp.Problem {
	t.Helper()
	p, err := compiler.Build(t.Context(), []byte("param n = 1 "+models()[name]), compiler.Options{Params: map[string]float64{"n": n}})
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return p
}

// shuffled returns a problem with its columns in a random order.
func shuffled(p *lp.Problem, random *rand.Rand) *lp.Problem {
	var order []int32
	for _, j := range random.Perm(p.NumColumns()) {
		order = append(order, int32(j))
	}
	return restrict(p, p.Lower, order)
}

// searchWith returns the best objective of two turns of each annealing, without the LP, and checks every point.
func searchWith(t *testing.T, p *lp.Problem, seed uint64, work int) float64 {
	t.Helper()
	point := make([]float64, p.NumColumns())
	for j := range point {
		point[j] = min(max(0.1, p.Lower[j]), p.Upper[j])
	}
	var best []float64
	lowest := math.Inf(1)
	offer := func(x []float64) {
		if err := p.Check(x); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if p.Objective(x) < lowest {
			best, lowest = slices.Clone(x), p.Objective(x)
		}
	}
	random := rand.New(rand.NewPCG(seed, 1))
	for _, newWalker := range slices.Repeat(Annealings(&scheme.Request{Problem: p, Point: point, Multipliers: make([]float64, p.NumRows())}), 2) {
		if x := newWalker().Walk(&walk.Turn{Context: t.Context(), Start: best, Enough: math.Inf(-1), Random: random, Offer: offer, Work: work / 4}); x != nil {
			offer(x)
		}
	}
	return lowest
}
