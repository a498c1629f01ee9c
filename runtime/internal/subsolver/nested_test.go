package subsolver

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// pairsWithBudget is 60 pairs that need one column each. A budget, if there is one, joins them.
func pairsWithBudget(t *testing.T, budget bool) *lp.Problem {
	source := `set N = 1..60 var x[N] binary var y[N] binary minimize sum(v in N) (x[v] + y[v]) cover c[v in N]: x[v] + y[v] >= 1`
	if budget {
		source += ` require budget: sum(v in N) (2 * x[v] - y[v]) >= 10`
	}
	return sample.Compile(t, source)
}

// readySetting returns a setting whose searches may begin. Its incumbent has every column.
func readySetting(p *lp.Problem, nested Nested) *Setting {
	s := &Setting{
		Given: p, Views: view.NewBoard(view.New(presolve.Unchanged(p), view.Ready)), Journal: &Journal{},
		Store:  store.New(store.Config{Problem: p, Lattice: presolve.LatticeOf(p)}),
		Lineup: Lineup{Improve: &Scheme{Info: scheme.Info{Cooperative: true}}}, Nested: nested, Threads: 1, Effort: 1,
	}
	s.Store.Keep(slices.Clone(p.Upper), "start")
	return s
}

// solveOnceClosed pauses until it is closed, and then has the first half of the columns as an answer.
func solveOnceClosed(ctx context.Context, sub Subproblem) (store.State, error) {
	for ctx.Err() == nil {
		sub.Spend(schedule.SliceWork)
	}
	x := slices.Clone(sub.Problem.Upper)
	clear(x[len(x)/2:])
	answer := &store.Answer{X: x, Objective: sub.Problem.Objective(x)}
	state := store.State{Incumbent: answer, Objective: answer.Objective, Bound: math.Inf(-1)}
	if sub.OnChange != nil {
		sub.OnChange(state)
	}
	return state, nil
}

// pause takes steps until one is left paused.
func pause(t *testing.T, subsolver schedule.Subsolver) {
	t.Helper()
	for paused := false; !paused; {
		outcome, err := subsolver.Next(schedule.Clock{}).Run(t.Context(), schedule.Grant{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		paused = outcome.Paused
	}
}

func TestWhatASubproblemHasWhenClosedCounts(t *testing.T) {
	for _, method := range []string{componentsMethod, coreMethod} {
		s := readySetting(pairsWithBudget(t, method == coreMethod), solveOnceClosed)
		subsolver := newComponents(s)[0]
		if method == coreMethod {
			subsolver = &core{Setting: s}
		}
		pause(t, subsolver)
		err := subsolver.Close()
		got := s.Store.State().Incumbent.By
		if err != nil || got != method {
			t.Errorf("%s: the incumbent is by %q: %v", method, got, err)
		}
	}
}

func TestACoresAnswerThatBreaksASideRowIsRepaired(t *testing.T) {
	p := pairsWithBudget(t, true)
	x := slices.Clone(p.Upper)
	clear(x[:len(x)/2])
	s := readySetting(p, func(context.Context, Subproblem) (store.State, error) {
		return store.State{Incumbent: &store.Answer{X: x}}, nil
	})
	exhaust(t.Context(), t, &core{Setting: s})
	incumbent := s.Store.State().Incumbent
	if p.Check(x) == nil || incumbent.By != coreMethod {
		t.Errorf("the incumbent is by %q, at %v", incumbent.By, incumbent.Objective)
	}
}
