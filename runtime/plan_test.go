package runtime_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

// watched reports the columns of each problem that its scheme is given.
type watched struct {
	scheme.Scheme
	saw func(info scheme.Info, columns int)
}

func (w watched) Run(ctx context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	w.saw(w.Info(), request.Problem.NumColumns())
	return w.Scheme.Run(ctx, request, submit)
}

func TestASolveFollowsItsPreview(t *testing.T) {
	ran, presolved := 0, 0
	for _, name := range []string{"vertex-cover", "independent-set", "dominating-set"} {
		for _, nodes := range []int{4, 70} {
			for _, noPresolve := range []bool{false, true} {
				t.Run(fmt.Sprint(name, nodes, noPresolve), func(t *testing.T) {
					source, _ := stdlib.Model(name)
					problem, err := compiler.Build(t.Context(), source, compiler.Options{}, randomEdges(nodes))
					if err != nil {
						t.Fatal(err)
					}
					var plan *runtime.Plan
					saw := func(info scheme.Info, columns int) {
						if ran++; plan.Stages[info.Stage].Name != info.Name || info.Stage != scheme.Improve && plan.Problem.NumColumns() != columns {
							t.Errorf("%s %s ran on %d columns, but the plan is %+v", info.Stage, info.Name, columns, plan)
						}
					}
					options := runtime.Options{NoPresolve: noPresolve, Threads: 1}
					for _, s := range stdlib.Schemes() {
						options.Available = append(options.Available, watched{s, saw})
					}
					if plan, err = runtime.Preview(t.Context(), problem, options); err != nil {
						t.Fatal(err)
					}
					result, err := runtime.Solve(t.Context(), problem, options)
					if err != nil || plan.Status == runtime.Optimal && result.Status != runtime.Optimal {
						t.Errorf("the plan is %+v, and the solve ended as %s, %v", plan, result.Status, err)
					}
					if plan.Problem == nil {
						presolved++
					}
				})
			}
		}
	}
	if ran == 0 || presolved == 0 {
		t.Errorf("%d schemes ran and presolve ended %d solves, so a case is untested", ran, presolved)
	}
}
