package ejection

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

func TestRolesComeFromTheMatrixInAnyOrder(t *testing.T) {
	type census struct{ gates, levels, followers, implicits, rows, movers int }
	for name, want := range map[string]census{
		"location":  {gates: 6},
		"summed":    {gates: 6},
		"median":    {gates: 6, rows: 1},
		"bins":      {gates: 9, rows: 9, movers: 135},
		"makespan":  {levels: 1, rows: 5, movers: 76},
		"loads":     {followers: 10, rows: 15, movers: 75},
		"slacks":    {implicits: 10, rows: 5, movers: 75},
		"colouring": {gates: 10, movers: 250},
		"cut":       {implicits: 150, movers: 50},
		"partition": {rows: 4, movers: 80},
	} {
		p := build(t, name, 5)
		for _, q := range []*lp.Problem{p, shuffled(p, rand.New(rand.NewPCG(1, 1)))} {
			m := newModel(q)
			var count [implicit + 1]int
			for _, c := range m.columns {
				count[c.role]++
			}
			if got := (census{count[gate], count[level], count[follower], count[implicit], len(m.rows), len(m.movers)}); got != want {
				t.Errorf("%s: got %+v, and not %+v", name, got, want)
			}
		}
	}
}

// After any moves, the running objective and faults must be those of the point in the problem itself.
func TestTheStateAgreesWithTheProblem(t *testing.T) {
	for name := range models() {
		p := build(t, name, 5)
		c, whole := &core{model: newModel(p)}, slices.Clone(p.Lower)
		s := newState(c.model, c.enter(whole), walk.Dice(1))
		read := func() {
			s.keepAsBest()
			c.leave(s.best, whole)
		}
		read()
		s.objective, s.floor = p.Objective(whole), s.typicalCost
		w := newWalker(s, []float64{0, 0.5, 3})
		w.ofMovers.temperature, w.ofGates.temperature = 3*s.typicalCost, 3*s.typicalCost
		accepted := 0
		for move := range 3000 {
			kind := &w.ofMovers
			if len(w.movers) == 0 || len(w.gates) > 0 && move%4 == 0 {
				kind = &w.ofGates
			}
			if w.move(kind) {
				accepted++
			}
			read()
			if err := p.Check(whole); math.Abs(s.objective-p.Objective(whole)) > 1e-5 || (err == nil) != (s.faults() == 0) {
				t.Fatalf("%s, move %d: it has %v and %d faults, but the point has %v and %v", name, move, s.objective, s.faults(), p.Objective(whole), err)
			}
		}
		if accepted < 50 {
			t.Errorf("%s: only %d moves were accepted", name, accepted)
		}
	}
}

// bestLocation tries every choice of sites.
func bestLocation(p *lp.Problem, sites, count int) float64 {
	best := math.Inf(1)
	for choice := 1; choice < 1<<sites; choice++ {
		cost, opened := 0.0, 0
		for s := range sites {
			cost += p.Cost[s] * float64(choice>>s&1)
			opened += choice >> s & 1
		}
		for routes := range slices.Chunk(p.Cost[sites:], sites) {
			least := math.Inf(1)
			for s, route := range routes {
				if choice>>s&1 == 1 {
					least = min(least, route)
				}
			}
			cost += least
		}
		if count == 0 || opened == count {
			best = min(best, cost)
		}
	}
	return best
}

// Each optimum is planted or enumerated.
func TestEachKindOfModelIsSolvedInAnyOrder(t *testing.T) {
	for _, c := range []struct {
		name    string
		n, want float64
		work    int
	}{
		{"location", 13, bestLocation(build(t, "location", 13), 14, 0), 1e6},
		{"summed", 13, bestLocation(build(t, "summed", 13), 14, 0), 1e6},
		{"median", 13, bestLocation(build(t, "median", 13), 14, 4), 2e6},
		{"bins", 12, 12, 2e7},
		{"makespan", 8, 100, 3e7},
		{"loads", 6, 0, 3e7},
		{"slacks", 8, 0, 3e7},
		{"colouring", 20, 5, 1e7},
		{"cut", 30, -900, 1e7},
		{"partition", 20, 0, 3e7},
		{"coverage", 20, -100, 1e7},
		{"closure", 39, -20, 8e6},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(3) {
				p := shuffled(build(t, c.name, c.n), rand.New(rand.NewPCG(seed, 2)))
				if got := searchWith(t, p, seed, c.work); math.Abs(got-c.want) > 1e-6 {
					t.Errorf("seed %d: got %v, and the optimum is %v", seed, got, c.want)
				}
			}
		})
	}
}

func TestABudgetWithoutAFloorEnds(t *testing.T) {
	p, err := compiler.Build(t.Context(), []byte(`var x binary var y binary var z real in [-inf, inf] minimize z require r: z <= x + y - 5`), compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := searchWith(t, p, 1, 1e5); !(got < -3) {
		t.Errorf("got %v", got)
	}
}
