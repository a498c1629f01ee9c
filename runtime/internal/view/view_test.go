package view

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
)

func triangle() *lp.Problem {
	return sample.Pairs(lp.Cover, []float64{1, 2, 3}, [][2]int{{0, 1}, {1, 2}, {2, 0}})
}

func TestANewViewDescribesItsProblem(t *testing.T) {
	p := sample.WithFixed(triangle(), 0, 1)
	v := New(presolve.Unchanged(p), Presolved)
	if v.Problem != p || v.Free != 2 || v.Size() != 9 || v.Stage != Presolved || v.Relaxation != nil || !v.Structure.Has(lp.Covering) {
		t.Errorf("the view is %+v", v)
	}
}

func TestADerivedViewChangesOnlyWhatItIsForAndLeavesItsSource(t *testing.T) {
	fixed, relaxation := sample.WithFixed(triangle(), 1, 0), &Relaxation{Known: true}
	for stage := Given; stage <= Ready; stage++ {
		source := func() *View {
			v := New(presolve.Unchanged(triangle()), stage)
			v.Relaxation, v.Solved, v.ForSchemes = Neutral(v.Problem), 1, true
			return v
		}
		for name, c := range map[string]struct {
			derive func(*View) *View
			change func(*View)
		}{
			"At": {
				func(v *View) *View { return v.At(Rounded) },
				func(v *View) { v.Stage = max(stage, Rounded) },
			},
			"WithRelaxation": {
				func(v *View) *View { return v.WithRelaxation(relaxation) },
				func(v *View) { v.Stage, v.Relaxation = max(stage, Relaxed), relaxation },
			},
			"WithFixings": {
				func(v *View) *View { return v.WithFixings(fixed) },
				func(v *View) { v.Problem, v.Free = fixed, 2 },
			},
		} {
			v, want := source(), source()
			got := c.derive(v)
			if got == v || !reflect.DeepEqual(v, want) {
				t.Errorf("%s at stage %d has changed its source, or returned it", name, stage)
			}
			c.change(want)
			if !reflect.DeepEqual(got, want) || got.Postsolve != v.Postsolve {
				t.Errorf("%s at stage %d gives %+v, not %+v", name, stage, got, want)
			}
		}
	}
}

func TestPostsolveLeadsBackFromAViewWithFixings(t *testing.T) {
	reduced := 0
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 2))
		given := sample.Graph(random, 200, 6)
		reduction := presolve.Reduce(t.Context(), given, presolve.Quick)
		if reduction.Solved() || reduction.Problem.NumColumns() == given.NumColumns() {
			continue
		}
		reduced++
		v := New(reduction, Presolved)
		x := v.Problem.Upper
		if v.Problem.Check(x) != nil {
			x = v.Problem.Lower
		}
		v = v.WithFixings(sample.WithFixed(v.Problem, 0, x[0])).At(Ready)
		restored := v.Postsolve.Restore(x)
		if given.Check(restored) != nil || math.Abs(given.Objective(restored)-v.Problem.Objective(x)) > 1e-9 || !slices.Equal(v.Postsolve.Carry(restored, false), x) {
			t.Errorf("seed %d: %v leads back to %v", seed, x, restored)
		}
	}
	if reduced < 4 {
		t.Errorf("only %d problems are partly reduced", reduced)
	}
}

func TestTheNeutralPointKeepsToTheBounds(t *testing.T) {
	p := sample.Pairs(lp.Cover, make([]float64, 5), [][2]int{{0, 1}})
	p.Lower, p.Upper = []float64{0, 1, 0, math.Inf(-1), 3}, []float64{1, 1, 0, -2, math.Inf(1)}
	got := Neutral(p)
	if !slices.Equal(got.X, []float64{0.5, 1, 0, -2, 3}) || !slices.Equal(got.Multipliers, []float64{0}) || got.Known {
		t.Errorf("it is %+v", got)
	}
}

func TestABoardLosesNoPublicationAndNeverGoesBack(t *testing.T) {
	const workers, each = 4, 2000
	first := New(presolve.Unchanged(triangle()), Given)
	board := NewBoard(first)
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			for range each {
				board.Publish(func(latest *View) *View {
					next := *latest
					next.Solved++
					return &next
				})
				board.Advance(Stage(worker))
				if got := board.Latest().Stage; got < Stage(worker) {
					t.Errorf("stage %d follows stage %d", got, worker)
					return
				}
			}
		})
	}
	group.Wait()
	if got := board.Latest(); got.Solved != workers*each || got.Stage != workers-1 || first.Stage != Given {
		t.Errorf("the first view is %+v, and the last %+v", first, got)
	}
}

func TestTheBoardTellsWhenPresolveIsOver(t *testing.T) {
	board := NewBoard(&View{})
	if board.Advance(Given); board.UntilPresolved().Err() != nil {
		t.Error("it told too soon")
	}
	if board.Advance(Relaxed); board.UntilPresolved().Err() == nil {
		t.Error("it did not tell")
	}
}
