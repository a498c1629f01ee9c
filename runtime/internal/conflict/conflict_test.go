package conflict

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
)

func allRows(p *lp.Problem) (rows []int) {
	for i := range p.Kind {
		rows = append(rows, i)
	}
	return rows
}

// canHold is brute force.
func canHold(p *lp.Problem, rows []int) bool {
	q := *p
	q.Kind, q.RowLower, q.RowUpper = slices.Clone(p.Kind), slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for i, kind := range q.Kind {
		if kind != lp.Abs && !slices.Contains(rows, i) {
			q.Kind[i], q.RowLower[i], q.RowUpper[i] = lp.General, math.Inf(-1), math.Inf(1)
		}
	}
	return !math.IsInf(sample.Optimum(&q, nil), 1)
}

func TestAConflictClashesAndNeedsEveryRow(t *testing.T) {
	several := 0
	for seed := range uint64(1500) {
		for _, p := range []*lp.Problem{sample.Random(seed, 9), sample.Weighted(seed, 8, 0)} {
			if canHold(p, allRows(p)) {
				continue
			}
			rows, minimal := Minimise(t.Context(), p, allRows(p), false)
			if !minimal || canHold(p, rows) {
				t.Fatalf("seed %d: %v, minimal %v\n%+v", seed, rows, minimal, p)
			}
			for at := range rows {
				if !canHold(p, slices.Concat(rows[:at], rows[at+1:])) {
					t.Fatalf("seed %d: %v does not need row %d", seed, rows, rows[at])
				}
			}
			several += min(len(rows)-1, 1)
		}
	}
	if several < 100 {
		t.Errorf("only %d conflicts had several rows", several)
	}
}

const pinned = `set N = 0..19 var x[N] binary minimize sum(v in N) x[v]
	require on: x[3] == 1 require off: x[5] == 0 require idle: x[9] == 1 require step[v in N where v < 19]: x[v] <= x[v + 1]`

func TestTheRowsBehindBoundsCount(t *testing.T) {
	p := sample.Compile(t, pinned)
	for _, relaxed := range []bool{false, true} {
		rows, minimal := Minimise(t.Context(), p, allRows(p)[3:], relaxed)
		var names []string
		for _, i := range rows {
			names = append(names, p.RowName(i))
		}
		if !minimal || !slices.Equal(names, []string{"on", "off", "step[3]", "step[4]"}) {
			t.Errorf("got %v, minimal %v", names, minimal)
		}
	}
}

func TestWithoutTimeAConflictStaysAsItIs(t *testing.T) {
	p := sample.Compile(t, pinned)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if rows, minimal := Minimise(ctx, p, allRows(p), false); minimal || !slices.Equal(rows, allRows(p)) {
		t.Errorf("got %v, minimal %v", rows, minimal)
	}
}
