// Package conflict shrinks a set of rows that cannot all hold to a minimal one, in which every row is needed.
package conflict

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/greedy"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/tree"
)

const (
	// allWork, in entries visited, is a few seconds. One question gets at most questionWork of it.
	allWork      = 2e9
	questionWork = 2e8
	// Setting up a question takes setUpPasses over its entries, and leastQuestionWork.
	setUpPasses       = 100
	leastQuestionWork = 50_000
	// mostNonzeros is the size of conflict that leaves work for some twenty questions.
	mostNonzeros = 1_000_000
)

// Minimise returns some of a conflict's rows that still cannot all hold, and whether they are known to be minimal.
// With relaxed, every column counts as continuous.
//
// It is a deletion filter that drops stretches of rows, and halves their length when that fails. A
// stretch goes only with a proof, and a row counts as needed only with a checked answer to all the others.
func Minimise(ctx context.Context, p *lp.Problem, rows []int, relaxed bool) (kept []int, minimal bool) {
	nonzeros := 0
	for _, i := range rows {
		nonzeros += len(p.Rows.Indexes(i))
	}
	if nonzeros > mostNonzeros {
		return rows, false
	}
	f := newFilter(ctx, p, relaxed)
	kept = f.withBoundRows(rows)
	for length := (len(kept) + 1) / 2; length > 0; length /= 2 {
		minimal = true
		for at := 0; at < len(kept); {
			if f.work > allWork || ctx.Err() != nil {
				return f.orGiven(kept, rows), false
			}
			rest := slices.Concat(kept[:at], kept[min(at+length, len(kept)):])
			switch f.decide(rest) {
			case infeasible:
				kept, f.proven = rest, true
				continue
			case undecided:
				minimal = false
			case feasible:
			}
			at += length
		}
	}
	// A continuous column's own bound is lost behind a row that tightens it, and might do as well as that row.
	hidesBound := func(i int) bool { return p.Kind[i] == lp.Bound && !p.Binary[p.Rows.Indexes(i)[0]] }
	return kept, minimal && (len(kept) == 1 || !slices.ContainsFunc(kept, hidesBound))
}

type verdict int

const (
	undecided verdict = iota
	feasible
	infeasible
)

// filter decides whether some rows can hold together.
type filter struct {
	*lp.Problem
	ctx     context.Context
	relaxed bool
	// lower and upper are the columns' bounds without the rows of one column.
	lower, upper []float64
	proven       bool // some rows have been dropped
	work         float64
}

func newFilter(ctx context.Context, p *lp.Problem, relaxed bool) *filter {
	f := &filter{Problem: p, ctx: ctx, relaxed: relaxed, lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper)}
	for i, kind := range p.Kind {
		if kind != lp.Bound {
			continue
		}
		e, _ := p.Rows.Span(i)
		j, a := p.Rows.Index[e], p.Rows.At(e)
		low, high := min(p.RowLower[i]/a, p.RowUpper[i]/a), max(p.RowLower[i]/a, p.RowUpper[i]/a)
		switch {
		case p.Binary[j]:
			f.lower[j], f.upper[j] = 0, 1
		default:
			if low >= p.Lower[j] {
				f.lower[j] = math.Inf(-1)
			}
			if high <= p.Upper[j] {
				f.upper[j] = math.Inf(1)
			}
		}
	}
	return f
}

// withBoundRows adds to some rows those that bound their columns, on which their conflict may rest.
func (f *filter) withBoundRows(rows []int) []int {
	inRows := make([]bool, f.NumColumns())
	for _, i := range rows {
		for _, j := range f.Rows.Indexes(i) {
			inRows[j] = true
		}
	}
	all := slices.Clone(rows)
	for i, kind := range f.Kind {
		if kind == lp.Bound && inRows[f.Rows.Indexes(i)[0]] {
			all = append(all, i)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (f *filter) orGiven(kept, given []int) []int {
	if f.proven && len(kept) <= len(given) {
		return kept
	}
	return given
}

// part returns the problem of some rows and their columns, without costs.
func (f *filter) part(rows []int) *lp.Problem {
	p := &lp.Problem{Rows: lp.Matrix{Start: []int32{0}, Value: []float64{}}}
	placeOf := map[int32]int32{}
	for _, i := range rows {
		kind := f.Kind[i]
		switch kind {
		case lp.Abs:
			continue
		case lp.Bound, lp.Simplex, lp.Partition: // the bounds that these promise may be gone
			kind = lp.General
		default:
		}
		for e, to := f.Rows.Span(i); e < to; e++ {
			j := f.Rows.Index[e]
			place, known := placeOf[j]
			if !known {
				place = int32(len(p.Cost))
				placeOf[j] = place
				p.Cost, p.Binary = append(p.Cost, 0), append(p.Binary, f.Binary[j] && !f.relaxed)
				p.Lower, p.Upper = append(p.Lower, f.lower[j]), append(p.Upper, f.upper[j])
			}
			p.Rows.Index, p.Rows.Value = append(p.Rows.Index, place), append(p.Rows.Value, f.Rows.At(e))
		}
		p.Rows.Start, p.Kind = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Kind, kind)
		p.RowLower, p.RowUpper = append(p.RowLower, f.RowLower[i]), append(p.RowUpper, f.RowUpper[i])
	}
	return p
}

func (f *filter) decide(rows []int) verdict {
	p := f.part(rows)
	size := float64(len(p.Rows.Index) + p.NumRows())
	f.work += leastQuestionWork + setUpPasses*size
	if p.Check(greedy.Trivial(p, false)) == nil {
		return feasible
	}
	reduction := presolve.Reduce(f.ctx, p, presolve.Quick)
	f.work += float64(reduction.Work)
	if reduction.Infeasible {
		return infeasible
	}
	found, left := &witness{problem: p, postsolve: reduction}, reduction.Problem
	built, work := greedy.Build(f.ctx, left, greedy.Guide{})
	f.work += work
	found.Offer(built)
	if !found.seen && slices.Contains(left.Binary, true) && tree.Suits(left, questionWork) {
		bound, _ := tree.Search(f.ctx, left, tree.Options{Incumbent: found, Work: questionWork, Spend: func(work float64) { f.work += work }})
		if math.IsInf(bound, 1) && !found.seen {
			return infeasible
		}
	}
	if !found.seen {
		solved := relax.Solve(f.ctx, left, relax.Options{Gap: 1, Brief: true, Vertex: true, Passes: questionWork / size, Threads: 1})
		f.work += solved.Work
		if solved.Outcome == relax.Infeasible {
			return infeasible
		}
		found.Offer(solved.Feasible)
	}
	if found.seen {
		return feasible
	}
	return undecided
}

// witness implements [tree.Incumbent]. Any answer will do.
type witness struct {
	problem   *lp.Problem
	postsolve *presolve.Reduction
	seen      bool
}

func (w *witness) Offer(x []float64) {
	w.seen = w.seen || len(x) == w.postsolve.Problem.NumColumns() && w.problem.Check(w.postsolve.Restore(x)) == nil
}

func (w *witness) Objective() float64 { return math.Inf(1) }

func (w *witness) Prunes(bound float64) bool { return w.seen || math.IsInf(bound, 1) }
