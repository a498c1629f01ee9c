package propagate

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Trail fixes binary columns one at a time, propagates each through the rows, and can take fixings back.
// Continuous columns keep their whole range. No answer that passes a check is ever cut off.
type Trail struct {
	// Lower and Upper are the columns' bounds, and Fixed lists those that have changed, in order. All are read-only.
	Lower, Upper []float64
	Fixed        []int32
	// Work counts the entries visited.
	Work int

	problem *lp.Problem
	columns lp.Matrix
	// Row i has the sides 2i, its upper, and 2i + 1. slack is what the least activity leaves of each.
	slack  []float64
	widest []float64 // by row: its largest coefficient on a binary column
	undo   []change
	starts []int32 // by fixed column: its first change
	queue  []int32 // sides
}

type change struct {
	side  int32
	slack float64
}

// NewTrail starts from a problem's own bounds. Propagate must follow.
func NewTrail(p *lp.Problem) *Trail {
	t := &Trail{
		Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), problem: p, columns: p.Columns(lp.Abs, lp.Bound),
		slack: make([]float64, 2*p.NumRows()), widest: make([]float64, p.NumRows()),
	}
	for i, kind := range p.Kind {
		if kind == lp.Abs || kind == lp.Bound {
			continue
		}
		for e, to := p.Rows.Span(i); e < to; e++ {
			if p.Binary[p.Rows.Index[e]] {
				t.widest[i] = max(t.widest[i], math.Abs(p.Rows.At(e)))
			}
		}
		t.slack[2*i], t.slack[2*i+1] = Room(p, i, 1), Room(p, i, -1)
		t.queue = append(t.queue, int32(2*i), int32(2*i+1))
	}
	return t
}

// Assign fixes a binary column, and reports whether it could have that value. Propagate must follow.
func (t *Trail) Assign(j int32, value float64) bool {
	if t.Lower[j] == t.Upper[j] {
		return t.Lower[j] == value
	}
	t.Lower[j], t.Upper[j] = value, value
	t.Fixed, t.starts = append(t.Fixed, j), append(t.starts, int32(len(t.undo)))
	from, to := t.columns.Span(int(j))
	for e := from; e < to; e++ {
		i, a := t.columns.Index[e], t.columns.At(e)
		side := 2 * i
		if (a > 0) != (value == 1) {
			side++
		}
		if math.IsInf(t.slack[side], 1) {
			continue
		}
		t.undo = append(t.undo, change{side, t.slack[side]})
		t.slack[side] -= math.Abs(a)
		if t.slack[side] < t.widest[i] {
			t.queue = append(t.queue, side)
		}
	}
	t.Work += to - from + 1
	return true
}

// Propagate fixes what the rows force, and reports whether all of them can still hold.
func (t *Trail) Propagate() bool {
	rows := &t.problem.Rows
	for len(t.queue) > 0 {
		side := t.queue[len(t.queue)-1]
		t.queue = t.queue[:len(t.queue)-1]
		slack := t.slack[side]
		if slack < 0 {
			t.queue = t.queue[:0]
			return false
		}
		if slack >= t.widest[side/2] {
			continue
		}
		from, to := rows.Span(int(side / 2))
		t.Work += to - from
		for e := from; e < to; e++ {
			j, a := rows.Index[e], rows.At(e)
			if math.Abs(a) <= slack || t.Lower[j] == t.Upper[j] || !t.problem.Binary[j] {
				continue
			}
			value := 0.0
			if (a > 0) == (side%2 == 1) {
				value = 1
			}
			t.Assign(j, value)
		}
	}
	return true
}

// Backtrack frees all but so many of the fixed columns.
func (t *Trail) Backtrack(count int) {
	t.queue = t.queue[:0]
	if count >= len(t.Fixed) {
		return
	}
	for _, j := range t.Fixed[count:] {
		t.Lower[j], t.Upper[j] = 0, 1
	}
	first := t.starts[count]
	for _, c := range slices.Backward(t.undo[first:]) {
		t.slack[c.side] = c.slack
	}
	t.Work += len(t.undo) - int(first)
	t.Fixed, t.starts, t.undo = t.Fixed[:count], t.starts[:count], t.undo[:first]
}
