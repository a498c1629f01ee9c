package runtime

import (
	"log/slog"
	"math"
	"sync"
	"time"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/subsolver"
)

// reporter calls [Options.Progress], from one goroutine at a time, and never once the solve has returned.
type reporter struct {
	problem *lp.Problem
	started time.Time
	log     *slog.Logger

	lock  sync.Mutex
	tell  func(Progress) // or nil
	begun map[string]bool
	phase string
	// These are minimised. Updates may arrive out of order, so each only ever gets better.
	objective, bound float64
}

func newReporter(p *lp.Problem, options Options) *reporter {
	r := &reporter{problem: p, started: time.Now(), log: options.Log, tell: options.Progress, begun: map[string]bool{}, objective: math.Inf(1), bound: math.Inf(-1)}
	if options.Start != nil {
		r.objective = p.Objective(options.Start)
	}
	return r
}

// beginStep tells of a step's phase, unless the step only fills in.
func (r *reporter) beginStep(step *schedule.Step) {
	if step.Phase != "" && (step.Priority != schedule.Spare || step.Threads > 0) {
		r.begin(step.Phase)
	}
}

// begin tells of a phase the first time that it begins. Phases that take turns would otherwise flicker.
func (r *reporter) begin(phase string) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if !r.begun[phase] {
		r.begun[phase], r.phase = true, phase
		r.send()
	}
}

// update tells of a better answer or bound.
func (r *reporter) update(state store.State) {
	r.lock.Lock()
	defer r.lock.Unlock()
	objective := min(r.objective, state.Objective)
	bound := min(max(r.bound, state.Bound), objective)
	if objective < r.objective {
		r.log.Debug("found an answer", "objective", subsolver.ModelFigure(r.problem, objective), "by", state.Incumbent.By, "seconds", time.Since(r.started).Seconds())
	}
	if objective != r.objective || bound != r.bound {
		r.objective, r.bound = objective, bound
		r.send()
	}
}

func (r *reporter) send() {
	if r.tell != nil {
		r.tell(Progress{r.phase, time.Since(r.started), subsolver.ModelFigure(r.problem, r.objective), subsolver.ModelFigure(r.problem, r.bound)})
	}
}

// finish tells of the result's figures if they are news, as they are when it has a verdict.
func (r *reporter) finish(result *Result) {
	r.lock.Lock()
	defer r.lock.Unlock()
	same := func(told, final float64) bool {
		figure := subsolver.ModelFigure(r.problem, told)
		return figure == final || math.IsNaN(figure) && math.IsNaN(final)
	}
	if r.tell != nil && !(same(r.objective, result.Objective) && same(r.bound, result.Bound)) {
		r.tell(Progress{r.phase, time.Since(r.started), result.Objective, result.Bound})
	}
	r.tell = nil
}

func (r *reporter) close() {
	r.lock.Lock()
	defer r.lock.Unlock()
	r.tell = nil
}
