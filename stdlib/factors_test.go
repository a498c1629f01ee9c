package stdlib_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// These switch off pruning and refilling, which would hide a fault in the proven part.

func TestThresholdFactor(t *testing.T) {
	for seed := range uint64(400) {
		data := [][2][]float64{{{1}, {1}}, {{1}, {1, 2, 3}}, {{1, 2, 5}, {2, 4, 7}}, {{0.25, 0.5}, {0.5, 0.6}}}[seed%4]
		p, point := monotone(t, rand.New(rand.NewPCG(seed, 9)), "cover", data[0], data[1])
		x, guarantee := run(t, "threshold", p, point, 1, 1, map[string]string{"prune": "false"})
		for j := range x {
			if (x[j] == 1) != (point[j]*guarantee.Factor >= 1-1e-6) {
				t.Fatalf("seed %d: %v is not %v at the threshold 1/%v", seed, x, point, guarantee.Factor)
			}
		}
		if guarantee.Expected || p.Objective(x) > guarantee.Factor*p.Objective(point)*(1+1e-6) || seed%4 < 2 && guarantee.Factor > 5 {
			t.Fatalf("seed %d: %v from %v with %+v", seed, p.Objective(x), p.Objective(point), guarantee)
		}
	}
	triangle := compile(t, "vertex-cover", "u,v\n1,2\n2,3\n3,1")
	if x, _ := run(t, "threshold", triangle, []float64{0.5, 0.5, 0.5 - 1e-9}, 1, 1, map[string]string{"prune": "false"}); !slices.Equal(x, []float64{1, 1, 1}) {
		t.Errorf("at one half everywhere, got %v", x)
	}
}

func TestRandomizedFactor(t *testing.T) {
	for seed := range uint64(40) {
		p, point := monotone(t, rand.New(rand.NewPCG(seed, 10)), "cover", []float64{1}, []float64{1})
		columns, widest := p.Columns(), 0
		for j := range point {
			widest = max(widest, len(columns.Indexes(j)))
		}
		average, doubt, guarantee := mean(t, "randomized", p, point, map[string]string{"prune": "false"})
		if guarantee.Factor != 1+math.Log(float64(widest)) || average-doubt > guarantee.Factor*p.Objective(point) {
			t.Fatalf("seed %d: %v from %v with %+v", seed, average, p.Objective(point), guarantee)
		}
	}
}

func TestAlterationFactor(t *testing.T) {
	for seed := range uint64(60) {
		sizes := [][]float64{{1}, {0.6, 0.7, 0.9}, {0.1, 0.3, 0.5, 0.6, 1.2}}[seed%3]
		p, point := monotone(t, rand.New(rand.NewPCG(seed, 11)), "pack", sizes, []float64{1})
		average, doubt, guarantee := mean(t, "alteration", p, point, map[string]string{"refill": "false", "theta": []string{"0", "3"}[seed%2]})
		if fractional := -p.Objective(point); (average+doubt)*guarantee.Factor < fractional {
			t.Fatalf("seed %d: %v from %v with %+v", seed, average, fractional, guarantee)
		}
	}
}

func TestAlterationCountsEqualAndLargerSizes(t *testing.T) {
	p := compile(t, "set-packing", "subset,element,size\n1,e,0.6\n2,e,0.3\n3,e,0.3\n4,e,0.05\n")
	all := map[string]string{"theta": "1e-9", "trials": "1", "refill": "false"}
	if x, guarantee := run(t, "alteration", p, []float64{.5, .5, .5, .5}, 1, 1, all); !slices.Equal(x, []float64{1, 0, 0, 0}) || guarantee != nil {
		t.Errorf("got %v and %+v", x, guarantee)
	}
	all["refill"] = "true"
	if x, _ := run(t, "alteration", p, []float64{.5, .5, .5, .5}, 1, 1, all); !slices.Equal(x, []float64{1, 1, 0, 1}) {
		t.Errorf("with refilling, got %v", x)
	}
}

// randomCut returns a multiway cut with a feasible point. Neighbours get near
// values, which is where the factor is tight.
func randomCut(t *testing.T, random *rand.Rand, terminals int) (*lp.Problem, []float64) {
	const nodes = 12
	edges, ends := "u,v,weight\n", "node\n"
	for v := range nodes - 1 {
		edges += fmt.Sprintf("%d,%d,%d\n", v, v+1, 1+random.IntN(3)+50*min(v/terminals, 1))
	}
	for v := range terminals {
		ends += fmt.Sprintln(v)
	}
	p := compile(t, "multiway-cut", edges, ends)
	point := slices.Clone(p.Lower)
	for v := terminals; v < nodes; v++ {
		block := point[v*terminals : (v+1)*terminals]
		copy(block, point[(v-1)*terminals:])
		from, to := slices.Index(block, slices.Max(block)), random.IntN(terminals)
		moved := block[from] * random.Float64() / 2
		block[from] -= moved
		block[to] += moved
	}
	return p, point
}

func TestMultiwayFactor(t *testing.T) {
	for seed := range uint64(40) {
		terminals := 2 + int(seed%5)
		p, point := randomCut(t, rand.New(rand.NewPCG(seed, 12)), terminals)
		average, doubt, guarantee := mean(t, "multiway", p, point, map[string]string{})
		if guarantee.Factor != 1.5-1/float64(terminals) || average-doubt > guarantee.Factor*p.Objective(point) {
			t.Fatalf("seed %d: %v from %v with %+v", seed, average, p.Objective(point), guarantee)
		}
	}
}

func TestNoFactorWithoutItsConditions(t *testing.T) {
	const start = "set J = 1..4 var x[J] binary "
	const blocks = " simplex a: x[1] + x[2] == 1 simplex b: x[3] + x[4] == 1"
	for _, c := range [][2]string{
		{"threshold", "minimize x[1] - x[2] cover c: x[1] + x[2] >= 1"},
		{"threshold", "minimize x[1] + x[2] - 1 cover c: x[1] + x[2] >= 1"},
		{"threshold", "minimize x[1] cover c: x[1] / 3 + x[2] / 7 >= 1 / 7"},
		{"randomized", "minimize x[1] cover c: x[1] + x[2] + x[3] + x[4] >= 2"},
		{"randomized", "minimize x[1] cover c: 9 * x[1] + x[2] >= 1"},
		{"alteration", "maximize x[1] + x[2] - 1 pack c: x[1] + x[2] <= 1"},
		{"multiway", "minimize abs(x[1] - x[3]) + 2 * abs(x[2] - x[4])" + blocks},
		{"multiway", "minimize abs(x[1] - x[4]) + abs(x[2] - x[3])" + blocks},
		{"multiway", "minimize x[1] + abs(x[1] - x[3]) + abs(x[2] - x[4])" + blocks},
	} {
		if _, guarantee := run(t, c[0], compile(t, start+c[1]), []float64{.5, .5, .5, .5}, 1, 1, nil); guarantee != nil {
			t.Errorf("%s claims %+v for %s", c[0], guarantee, c[1])
		}
	}
}

func TestTrialsDependOnTheSeedAndNotOnTheThreads(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 13))
		for _, name := range []string{"randomized", "alteration", "multiway", "propagate"} {
			p, point := monotone(t, random, map[bool]string{false: "cover", true: "pack"}[name == "alteration"], []float64{1, 2}, []float64{2})
			if name == "multiway" {
				p, point = randomCut(t, random, 3)
			}
			one, _ := run(t, name, p, point, seed, 1, nil)
			many, _ := run(t, name, p, point, seed, 4, nil)
			single, _ := run(t, name, p, point, seed, 1, map[string]string{"trials": "1"})
			if !slices.Equal(one, many) || p.Objective(one) > p.Objective(single) {
				t.Fatalf("%s with seed %d: %v on one thread, %v on four, %v from one trial", name, seed, one, many, single)
			}
		}
	}
}
