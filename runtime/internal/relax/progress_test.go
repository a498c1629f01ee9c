package relax

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
)

type trial struct {
	problem *lp.Problem
	options Options
}

// everyMethod returns a solve for each method, and for each kind of solve within a solve.
func everyMethod(t *testing.T) map[string]trial {
	t.Helper()
	graph := randomGraph(t)
	shifted := sample.Build(t, "path", 300)
	shifted.Binary = make([]bool, shifted.NumColumns())
	shifted.Lower, shifted.Upper = slices.Clone(shifted.Lower), slices.Clone(shifted.Upper)
	shifted.Lower[0], shifted.Upper[0] = 1e5, 2e5
	return map[string]trial{
		"tuned":   {sample.Build(t, "sets", 300), Options{Gap: 1e-4}},
		"plain":   {sample.Build(t, "cover", 300), Options{Gap: 1e-2, Plain: true}},
		"graph":   {graph, Options{Gap: 1e-4, Graph: graph.FactorGraph()}},
		"region":  {sample.Build(t, "cut", 30_000), Options{Gap: 1e-3}},
		"shifted": {shifted, Options{Gap: 1e-6}},
		"simplex": {sample.Build(t, "sets", 600), Options{Gap: 1e-4, Vertex: true}},
	}
}

func TestListeningDoesNotChangeASolve(t *testing.T) {
	for name, c := range everyMethod(t) {
		t.Run(name, func(t *testing.T) {
			c.options.Threads = 1
			silent := Solve(t.Context(), c.problem, c.options)
			var pauses, bounds []float64
			var work float64
			c.options.OnBound = func(bound float64) { bounds = append(bounds, bound) }
			c.options.Pause = func(slice float64) {
				if len(bounds) == 0 {
					t.Error("it paused before it told a bound")
				}
				pauses = append(pauses, slice)
				work += slice
			}
			heard := Solve(t.Context(), c.problem, c.options)
			if heard.Work != silent.Work || !slices.Equal(heard.X, silent.X) {
				t.Errorf("the work is %v, and without listeners %v", heard.Work, silent.Work)
			}
			if len(pauses) < 3 || work < heard.Work/2 || slices.Min(pauses) <= 0 {
				t.Errorf("%d pauses told of %v of the work %v", len(pauses), work, heard.Work)
			}
			if !slices.IsSorted(bounds) || math.IsInf(bounds[0], 0) || slices.Max(bounds) > heard.Bound {
				t.Errorf("it told %v, and ended with %v", bounds, heard.Bound)
			}
			if name == "graph" && len(slices.Compact(bounds)) < 4 {
				t.Errorf("it told only %v", bounds)
			}
		})
	}
}

func TestCancellingInAPauseEndsTheSolve(t *testing.T) {
	for name, c := range everyMethod(t) {
		for last := 1; last <= 3; last++ {
			ctx, cancel := context.WithCancel(t.Context())
			pauses := 0
			c.options.Threads = 1
			c.options.Pause = func(float64) {
				pauses++
				if pauses == last {
					cancel()
				}
			}
			result := Solve(ctx, c.problem, c.options)
			cancel()
			if pauses != last || result.Outcome != Cancelled || math.IsInf(result.Bound, 0) {
				t.Errorf("%s, cancelled in pause %d: outcome %d and the bound %v after %d pauses", name, last, result.Outcome, result.Bound, pauses)
			}
		}
	}
}

// countdown is a context that ends at a given look at it, so that a test can cancel a solve at every place.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestASolveThatIsCancelledAnywhereClaimsNothingFalse(t *testing.T) {
	cases := everyMethod(t)
	cases["region"] = trial{sample.Build(t, "cut", 3000), Options{Gap: 1e-3}}
	cases["simplex"] = trial{sample.Build(t, "sets", 60), Options{Gap: 1e-4, Vertex: true}}
	cases["polish"] = trial{sample.Sets(instanceSource(), lp.Partition, 20, 200, 4, 20), Options{Gap: 1e-2, Patient: true}}
	for name, c := range cases {
		c.options.Threads = 1
		whole := Solve(t.Context(), c.problem, c.options)
		for looks := 0; ; looks += 1 + looks/8 {
			ctx := &countdown{t.Context(), looks}
			result := Solve(ctx, c.problem, c.options)
			ended := result.Outcome == Cancelled || result.Outcome == Closed || result.Outcome == whole.Outcome && ctx.left >= 0
			if !ended || result.Bound > whole.Objective || result.Feasible != nil && c.problem.CheckRelaxed(result.Feasible) != nil {
				t.Fatalf("%s, cancelled at look %d: outcome %d in [%v, %v]", name, looks, result.Outcome, result.Bound, result.Objective)
			}
			if result.X != nil && result.Epsilon == 0 && c.problem.CheckRelaxed(result.X) != nil {
				t.Fatalf("%s, cancelled at look %d: the point misses a row, but not by its Epsilon", name, looks)
			}
			if ctx.left >= 0 {
				break
			}
		}
	}
}

// watchedKernel notes the calls that take a pass.
type watchedKernel struct {
	scd.Kernel
	note func(call string)
}

func (k watchedKernel) Sweep() (int, float64) {
	k.note("sweep")
	return k.Kernel.Sweep()
}

func (k watchedKernel) Update() scd.Progress {
	k.note("update")
	return k.Kernel.Update()
}

func (k watchedKernel) Read(average bool, into form.Point) {
	k.note("read")
	k.Kernel.Read(average, into)
}

func TestACancelledSolveOnlyReadsItsPoint(t *testing.T) {
	p := sample.Sets(instanceSource(), lp.Cover, 300, 1000, 8, 300)
	for _, last := range []int{1, 4, 5, 100} {
		ctx, cancel := context.WithCancel(t.Context())
		var sweeps int
		var after []string
		note := func(call string) {
			if ctx.Err() != nil {
				after = append(after, call)
			}
			if call == "sweep" {
				sweeps++
			}
			if sweeps == last {
				cancel()
			}
		}
		result := Solve(ctx, p, Options{Gap: 1e-9, Threads: 1, Wrap: func(k scd.Kernel) scd.Kernel { return watchedKernel{k, note} }})
		cancel()
		if !slices.Equal(after, []string{"read"}) || result.Feasible == nil || math.IsInf(result.Bound, 0) {
			t.Errorf("cancelled in sweep %d, it went on to %v and ended in [%v, %v]", last, after, result.Bound, result.Objective)
		}
	}
}
