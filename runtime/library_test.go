package runtime_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

func randomEdges(nodes int) compiler.Input {
	random := rand.New(rand.NewPCG(1, 2))
	rows := [][]any{{"u", "v"}}
	for k := range 4 * nodes {
		rows = append(rows, []any{k % nodes, random.IntN(nodes)})
	}
	return compiler.Rows("edge", rows)
}

// Solves share an input, a problem and the schemes, and each gets what it gets alone.
func TestConcurrentSolves(t *testing.T) {
	edges, schemes := randomEdges(40), stdlib.Schemes()
	terminals := compiler.Rows("terminal", [][]string{{"node"}, {"0"}, {"1"}, {"2"}})
	brief := map[scheme.Stage]runtime.Choice{scheme.Improve: {Name: "search", Options: map[string]string{"patience": "0.02"}}}
	var solves sync.WaitGroup
	for name, inputs := range map[string][]compiler.Input{
		"vertex-cover": {edges}, "independent-set": {edges}, "dominating-set": {edges}, "multiway-cut": {edges, terminals},
	} {
		solves.Go(func() {
			source, _ := stdlib.Model(name)
			problem, err := compiler.Build(t.Context(), source, compiler.Options{}, inputs...)
			if err != nil {
				t.Error(err)
				return
			}
			solve := func(threads int) []float64 {
				result, err := runtime.Solve(t.Context(), problem, runtime.Options{Available: schemes, Stages: brief, Threads: threads, Seed: 1})
				if err = errors.Join(err, problem.Check(result.Answer)); err != nil {
					t.Errorf("%s: %v", name, err)
				}
				return result.Answer
			}
			first := solve(1)
			solves.Go(func() { solve(2) })
			for range 2 {
				solves.Go(func() {
					if !slices.Equal(solve(1), first) {
						t.Errorf("%s: a solve changed another's answer", name)
					}
				})
			}
		})
	}
	solves.Wait()
}

func coverNaming(t *testing.T, stages string) *lp.Problem {
	t.Helper()
	source, _ := stdlib.Model("vertex-cover")
	problem, err := compiler.Build(t.Context(), []byte(strings.Replace(string(source), "round threshold", stages, 1)), compiler.Options{}, randomEdges(20))
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestStagesComeFromTheOptionsThenTheModel(t *testing.T) {
	for _, c := range []struct{ inModel, override, want string }{
		{"", "", "randomized"}, {"round threshold", "", "threshold"}, {"round threshold", "randomized", "randomized"}, {"round mine", "threshold", "threshold"},
	} {
		options := runtime.Options{Available: stdlib.Schemes(), NoPresolve: true}
		if c.override != "" {
			options.Stages = map[scheme.Stage]runtime.Choice{scheme.Round: {Name: c.override}}
		}
		result, err := runtime.Solve(t.Context(), coverNaming(t, c.inModel+"\nimprove none"), options)
		if err != nil || result.Stages[scheme.Round] != c.want || result.Stages[scheme.Improve] != "" {
			t.Errorf("%+v: ran %v, %v", c, result.Stages, err)
		}
	}
}

func TestWhatIsForgottenIsNamed(t *testing.T) {
	type choices = map[scheme.Stage]runtime.Choice
	for _, c := range []struct {
		inModel string
		options runtime.Options
		want    string
	}{
		{"", runtime.Options{}, "stdlib.Schemes()"},
		{"round threshold", runtime.Options{}, "stdlib.Schemes()"},
		{"round mine", runtime.Options{Available: stdlib.Schemes()}, "no round scheme mine; it has randomized, threshold"},
		{"round randomized(tries = 2)", runtime.Options{Available: stdlib.Schemes()}, `no option "tries"`},
		{"", runtime.Options{Available: stdlib.Schemes(), Stages: choices{"rounding": {Name: "threshold"}}}, `no stage "rounding"`},
		{"", runtime.Options{Available: stdlib.Schemes(), Stages: choices{scheme.Improve: {Options: map[string]string{"a": "1"}}}}, "options but no scheme"},
	} {
		_, err := runtime.Solve(t.Context(), coverNaming(t, c.inModel), c.options)
		if !errors.As(err, &runtime.UsageError{}) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
