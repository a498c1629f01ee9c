package store

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// eachReduced calls test with random graph problems, and views of them that have lost columns.
func eachReduced(t *testing.T, test func(seed uint64, random *rand.Rand, given *lp.Problem, v *view.View)) {
	t.Helper()
	found := 0
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 2))
		p := sample.Graph(random, 200, 6)
		reduction := presolve.Reduce(t.Context(), p, presolve.Quick)
		if !reduction.Solved() && reduction.Problem.NumColumns() < p.NumColumns() {
			found++
			test(seed, random, p, view.New(reduction, view.Presolved))
		}
	}
	if found < 4 {
		t.Fatalf("only %d problems are partly reduced", found)
	}
}

// randomAnswer flips columns of a covering or a packing, from the point that is always an answer.
func randomAnswer(random *rand.Rand, p *lp.Problem) []float64 {
	x := slices.Clone(p.Upper)
	if p.Check(x) != nil {
		x = slices.Clone(p.Lower)
	}
	for _, j := range random.Perm(len(x))[:random.IntN(min(len(x), 30))] {
		x[j] = 1 - x[j]
		if p.Check(x) != nil {
			x[j] = 1 - x[j]
		}
	}
	return x
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func TestPointsOfAViewBecomeAnswersOfTheGivenProblem(t *testing.T) {
	eachReduced(t, func(seed uint64, random *rand.Rand, given *lp.Problem, v *view.View) {
		s := storeFor(given)
		lens, least := s.In(v), math.Inf(1)
		for range 10 {
			x := randomAnswer(random, v.Problem)
			least = min(least, v.Problem.Objective(x))
			objective, err := lens.Offer(t.Context(), x, Finder{})
			if err != nil || !near(objective, v.Problem.Objective(x)) {
				t.Fatalf("seed %d: %v gives %v and %v", seed, x, objective, err)
			}
			incumbent := s.State().Incumbent
			best, objective := lens.Best()
			if given.Check(incumbent.X) != nil || !near(incumbent.Objective, least) || v.Problem.Check(best) != nil || !near(objective, least) {
				t.Fatalf("seed %d: the least is %v, the incumbent %+v, and the view's best %v at %v", seed, least, incumbent, best, objective)
			}
		}
	})
}

func TestALensRefusesWhatIsNoAnswer(t *testing.T) {
	eachReduced(t, func(seed uint64, random *rand.Rand, given *lp.Problem, v *view.View) {
		x, broken := randomAnswer(random, v.Problem), v.Problem.Lower
		if v.Problem.Check(broken) == nil {
			broken = v.Problem.Upper
		}
		s := storeFor(given)
		for _, wrong := range [][]float64{broken, append(x, 0), x[1:]} {
			objective, err := s.In(v).Offer(t.Context(), wrong, Finder{})
			if err == nil || !math.IsInf(objective, 1) || s.State().Incumbent != nil {
				t.Fatalf("seed %d: %v passes for %d columns", seed, wrong, len(x))
			}
		}
	})
}

// Presolve's fixings can make an answer better on its way into the view. A worker that
// starts from that point offers only what beats it, so the store must have it already.
func TestTheBestPointOfAViewIsNeverBetterThanTheIncumbent(t *testing.T) {
	improved := 0
	eachReduced(t, func(seed uint64, random *rand.Rand, given *lp.Problem, v *view.View) {
		for range 10 {
			s := storeFor(given)
			answer := s.Keep(randomAnswer(random, given), "test")
			best, objective := s.In(v).Best()
			if best == nil {
				t.Fatalf("seed %d: %v has no point in the view", seed, answer.X)
			}
			if objective < answer.Objective-1e-9 {
				improved++
			}
			incumbent := s.State().Incumbent
			if v.Problem.Check(best) != nil || objective != v.Problem.Objective(best) || objective < incumbent.Objective-1e-9 || given.Check(incumbent.X) != nil {
				t.Fatalf("seed %d: the view has a point at %v, beside an incumbent at %v", seed, objective, incumbent.Objective)
			}
		}
	})
	if improved == 0 {
		t.Error("no answer got better in the view")
	}
}

// withFixed returns a view with one more column fixed.
func withFixed(v *view.View, column int, value float64) *view.View {
	return v.WithFixings(sample.WithFixed(v.Problem, column, value))
}

func TestALensFallsBackOnThePoolAndOnWhatItWasOffered(t *testing.T) {
	p, point := counter(8)
	s := storeFor(p)
	odd := withFixed(view.New(presolve.Unchanged(p), view.Given), 0, 1)
	expect := func(when string, v *view.View, want float64) {
		t.Helper()
		best, objective := s.In(v).Best()
		if objective != want || (best == nil) != math.IsInf(want, 1) {
			t.Errorf("%s, the best is %v at %v, not at %v", when, best, objective, want)
		}
	}
	s.Keep(point(100), "test")
	expect("with no answer in the view", odd, math.Inf(1))
	s.Keep(point(111), "test")
	s.Keep(point(103), "test")
	expect("with answers in the pool", odd, 103)
	for n := range poolAnswers {
		s.Keep(point(2*n), "test")
	}
	expect("once they have left the pool", odd, 103)
	for _, n := range []int{55, 51, 53} {
		_, _ = s.In(odd).Offer(t.Context(), point(n), Finder{})
	}
	expect("with offers too poor for the pool", odd, 51)
	expect("after a further fixing", withFixed(odd, 1, 1), 51)
	expect("after a fixing that rules it out", withFixed(odd, 1, 0), math.Inf(1))
}

func TestOnlyTheLatestViewsKeepTheirLenses(t *testing.T) {
	p, _ := counter(8)
	s := storeFor(p)
	first := view.New(presolve.Unchanged(p), view.Given)
	lens := s.In(first)
	s.In(withFixed(first, 0, 0))
	if s.In(first.At(view.Ready)) != lens {
		t.Error("the same problem has another lens")
	}
	s.In(withFixed(first, 1, 0))
	if len(s.lenses) != keptLenses || slices.Contains(s.lenses, lens) {
		t.Errorf("%d lenses are kept", len(s.lenses))
	}
}

func TestConcurrentWorkersShareLenses(t *testing.T) {
	p, point := counter(8)
	s := storeFor(p)
	odd := withFixed(view.New(presolve.Unchanged(p), view.Given), 0, 1)
	var group sync.WaitGroup
	for worker := range 4 {
		v := withFixed(odd, 7, 0)
		if worker < 2 {
			v = odd
		}
		group.Go(func() {
			for n := 127 - 2*worker; n > 0; n -= 8 {
				lens := s.In(v)
				_, err := lens.Offer(t.Context(), point(n), Finder{})
				best, objective := lens.Best()
				if err != nil || objective > float64(n) || v.Problem.Check(best) != nil {
					t.Errorf("after %d, the best is %v at %v, with %v", n, best, objective, err)
				}
			}
		})
	}
	group.Wait()
	if _, objective := s.In(odd).Best(); objective != 1 {
		t.Errorf("the best is %v", objective)
	}
}
