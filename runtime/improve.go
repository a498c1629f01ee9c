package runtime

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/dive"
)

// improve takes turns between the improve scheme and dives. Each hands the other its answer.
//
// Dives come first where answers are hard to find at all, and second where local search is strong. With a
// deadline, the scheme gets a second turn with all the time that is left. One that is not a standard scheme
// gets all the time in a single turn, after dives only if it would have no answer to begin with.
func (r *pipeline) improve(s step, request scheme.Request) error {
	standard := r.isAvailable(s.info)
	if standard {
		r.adoptPresolved()
	}
	r.tighten()
	if r.mayNarrow(s) {
		done := r.timed("presolve")
		r.narrow()
		done()
	}
	dives := r.chooseDives(s)
	search := func(ctx context.Context) error {
		if r.isOver(ctx) {
			return nil
		}
		if request.Problem.NumColumns() != r.problem.NumColumns() { // it has been narrowed
			request.Point, request.Multipliers = r.relaxed.X, r.relaxed.Multipliers
		}
		if request.Problem = r.problem; r.reducedAnswer() != nil { // with none to keep, the fixings might leave the scheme no answer at all
			request.Problem = dive.FixByPrice(r.problem, r.relaxed.Forcing, r.hopeless, r.reducedAnswer())
		}
		request.Point = within(request.Problem, request.Point)
		_, err := r.runStage(ctx, s, request)
		request.Seed++
		return err
	}
	local := r.graph != nil || hasAny(r.problem, lp.Monotone, lp.Labelling)
	_, limited := r.ctx.Deadline()
	if standard && !local || r.result.Answer == nil {
		r.dive(dives, 0.5, 1)
	}
	if !limited || !standard {
		err := search(r.ctx)
		if err == nil && local && standard {
			r.dive(dives, 1, 1)
		}
		return err
	}
	ctx, cancel := leaving(r.ctx, 0.8)
	defer cancel()
	if dives == nil {
		ctx = r.ctx
	}
	if err := search(ctx); err != nil || dives == nil {
		return err
	}
	if local {
		r.dive(dives, 0.4, 4)
	} else {
		r.dive(dives, 0.8, math.Inf(1))
	}
	return search(r.ctx)
}

func hasAny(p *lp.Problem, wanted ...lp.Structure) bool {
	return slices.ContainsFunc(p.Structures(), func(s lp.Structure) bool { return slices.Contains(wanted, s) })
}

func (r *pipeline) isOver(ctx context.Context) bool {
	return ctx.Err() != nil || r.settled() || r.result.Status == Infeasible
}

// within returns x, or a copy if it must be moved into a problem's bounds.
func within(p *lp.Problem, x []float64) []float64 {
	moved := x
	for j, value := range x {
		if inside := min(max(value, p.Lower[j]), p.Upper[j]); inside != value {
			if &moved[0] == &x[0] {
				moved = slices.Clone(x)
			}
			moved[j] = inside
		}
	}
	return moved
}
