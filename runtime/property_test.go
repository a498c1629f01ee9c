package runtime_test

import (
	"math"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

// judge holds a result against the true optimum of the minimised objective.
func judge(t *testing.T, m *model, result *runtime.Result, optimum, tolerance float64) {
	t.Helper()
	objective, bound := m.sign()*result.Objective, m.sign()*result.Bound
	fault := ""
	switch {
	case result.Status == runtime.Infeasible && (!math.IsInf(optimum, 1) || len(result.Conflict) == 0):
		fault = "it is called infeasible"
	case result.Status == runtime.Unbounded:
		fault = "it is called unbounded"
	case bound > optimum+1e-9:
		fault = "the bound crosses the optimum"
	case result.Answer == nil && !math.IsInf(optimum, 1):
		fault = "there is no answer"
	case result.Answer == nil:
	case math.Abs(m.value(result.Answer[:len(m.cost)], tolerance)-objective) > 1e-9:
		fault = "the answer is infeasible, or has another objective"
	case result.Status == runtime.Optimal && objective > optimum+100*tolerance:
		fault = "it is called optimal"
	}
	if fault != "" {
		t.Fatalf("%s: the optimum is %v, and the result %+v\n%s", fault, m.sign()*optimum, result, m)
	}
}

func TestAnswersAndBoundsAgainstBruteForce(t *testing.T) {
	statuses := map[runtime.Status]int{}
	for seed := range uint64(600) {
		m := randomModel(seed, 0)
		options := runtime.Options{Available: stdlib.Schemes(), Seed: seed, NoPresolve: seed%2 == 0, Plain: seed%7 == 0}
		if seed%3 == 0 {
			options.Stages = map[scheme.Stage]runtime.Choice{scheme.Improve: {}}
		}
		result, err := runtime.Solve(t.Context(), compile(t, m.String()), options)
		if err != nil {
			t.Fatalf("%v\n%s", err, m)
		}
		judge(t, m, result, m.optimum(), 1e-9)
		if slices.ContainsFunc(result.Answer, func(x float64) bool { return x != 0 && x != 1 }) {
			t.Fatalf("a fraction in %v", result.Answer)
		}
		statuses[result.Status]++
	}
	if statuses[runtime.Optimal] < 300 || statuses[runtime.Feasible] < 10 || statuses[runtime.Infeasible] < 10 {
		t.Errorf("the models do not reach every outcome: %v", statuses)
	}
}

func TestMixedModelsAgainstBruteForce(t *testing.T) {
	for seed := range uint64(120) {
		if m := randomModel(seed, 2); m.binaries <= 5 {
			result, err := runtime.Solve(t.Context(), compile(t, m.String()), runtime.Options{Available: stdlib.Schemes()})
			if err != nil {
				t.Fatalf("%v\n%s", err, m)
			}
			if optimum := m.optimum(); !math.IsNaN(optimum) {
				judge(t, m, result, optimum, 1e-6)
			}
		}
	}
}

func TestBothMethodsConvergeToTheExactLP(t *testing.T) {
	compared := 0
	for seed := range uint64(300) {
		m := randomModel(seed, int(seed%3))
		optimum := m.exactLP(m.lower, m.upper)
		if math.IsNaN(optimum) {
			continue
		}
		compared++
		for _, plain := range []bool{false, true} {
			result, err := runtime.Solve(t.Context(), compile(t, m.String()), runtime.Options{Relax: true, Gap: 1e-6, Plain: plain, Seed: seed})
			if err != nil {
				t.Fatalf("%v\n%s", err, m)
			}
			judge(t, m, result, optimum, 1e-6)
			if math.IsInf(optimum, 1) != (result.Status == runtime.Infeasible) || math.Abs(result.Objective-result.Bound) > 1e-6*(1+math.Abs(optimum)) {
				t.Fatalf("plain=%v did not converge to %v: %+v\n%s", plain, m.sign()*optimum, result, m)
			}
		}
	}
	if compared < 280 {
		t.Errorf("the oracle solved only %d", compared)
	}
}
