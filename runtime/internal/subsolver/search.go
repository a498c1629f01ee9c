package subsolver

import (
	"context"
	"math"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// search runs a cooperative improve scheme, with a subsolver for each of its workers. It starts the scheme again on each
// view that has fewer free columns, and when it has been cut off. Before the LP has been rounded it runs unguided, on threads that would be idle.
type search struct {
	*Setting
	release func() // the hold for a scheme that is owed a run

	lock    sync.Mutex
	session *session // the latest, which may have ended
	starts  int
	cutOffs int // of the sessions before it; only the first worker touches it
}

// searchWorker is the subsolver for one worker.
type searchWorker struct {
	*search
	number int
}

func newSearch(s *Setting) (workers []schedule.Subsolver) {
	if !s.isOpen() {
		return nil
	}
	shared := &search{Setting: s, release: s.holdFor(s.Lineup.Improve)}
	for number := range s.Threads {
		workers = append(workers, searchWorker{shared, number})
	}
	return workers
}

func (s *search) latestSession() *session {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.session
}

func (w searchWorker) Next(now schedule.Clock) *schedule.Step {
	v, current := w.Views.Latest(), w.latestSession()
	guided := v.Stage == view.Ready
	step := &schedule.Step{
		Method: w.Lineup.Improve.method(), Phase: string(scheme.Improve), Foreign: true,
		Priority: schedule.Shared, Share: sharesFor(isLocal(v)).search, Memory: workerBytes.of(v.Problem),
	}
	if !guided {
		step.Priority = schedule.Spare
	}
	if w.number == 0 {
		step.Memory += schemeBytes.of(v.Problem)
	}
	isCurrent := current != nil && current.view.Problem == v.Problem && ((current.view.Stage == view.Ready) == guided || w.spurnsGuide(current, v, now))
	switch {
	case current != nil && !current.isOver() && isCurrent:
		if !current.isWaiting(w.number) {
			return nil
		}
		step.Run = func(context.Context, schedule.Grant) (schedule.Outcome, error) { return current.lend(w.number) }
	case w.number > 0 || isCurrent && !w.mayRestart(current, now):
		return nil
	case current != nil && !current.isOver():
		step.Run = func(context.Context, schedule.Grant) (schedule.Outcome, error) {
			return schedule.Outcome{}, current.windUp()
		}
	case guided || w.mayBeginEarly(v, now):
		step.Run = func(ctx context.Context, _ schedule.Grant) (schedule.Outcome, error) { return w.start(ctx, v) }
	default:
		return nil
	}
	return step
}

// spurnsGuide reports whether an unguided session should go on, as a new one would take long to set up and the LP is too weak to guide it.
func (s *search) spurnsGuide(current *session, v *view.View, now schedule.Clock) bool {
	state := s.Store.State()
	isWeak := state.Incumbent != nil && state.Objective-state.Bound > weakGap*math.Abs(state.Objective)
	return isWeak && !current.isOver() && setUpSeconds*float64(v.Size()) > now.Part(setUpTime).Seconds() && !s.Lineup.Improve.Named
}

// mayRestart reports whether a session that is over is to be followed by another on the same view.
func (s *search) mayRestart(over *session, now schedule.Clock) bool {
	return over.wasCutOff() && (now.Limited() || s.cutOffs < mostCutOffs)
}

// mayBeginEarly reports whether the search should take an idle thread before the rounding is over.
// Once the LP is solved, a long set-up keeps nothing waiting.
func (s *search) mayBeginEarly(v *view.View, now schedule.Clock) bool {
	afterLP := v.Stage >= view.Relaxed && s.Threads > 1 && s.Lineup.Improve.Standard
	return now.Past(idleTime) && (afterLP || s.fillsIn(v, now))
}

// fillsIn reports whether an unguided search will take any threads that the steps before the guided one leave.
func (s *Setting) fillsIn(v *view.View, now schedule.Clock) bool {
	setUp := setUpSeconds * float64(v.Size())
	allowed := setUpTime
	if !isLocal(v) {
		allowed = generalSetUpTime
	}
	return s.Threads > 1 && s.isOpen() && s.Lineup.Improve.Standard && setUp < now.Part(allowed).Seconds()
}

// Close is done by the first worker for all.
func (w searchWorker) Close() error {
	current := w.latestSession()
	if w.number > 0 || current == nil {
		return nil
	}
	return current.windUp()
}

// start runs the scheme up to its first pause.
func (s *search) start(ctx context.Context, v *view.View) (schedule.Outcome, error) {
	chosen := s.lineupFor(v).Improve
	relaxation := v.Relaxation
	if relaxation == nil {
		relaxation = view.Neutral(v.Problem)
	}
	next := newSession(ctx, v, s.Store, s.Threads)
	s.lock.Lock()
	previous, starts := s.session, s.starts
	s.session = next
	s.starts++
	s.lock.Unlock()
	if previous != nil && previous.wasCutOff() {
		s.cutOffs++
	}
	if v.Stage == view.Ready {
		defer s.release()
	}
	isFirstGuided := v.Stage == view.Ready && (previous == nil || previous.view.Stage != view.Ready)
	// Whatever may panic goes in here, as a session that has not begun could never be wound up.
	return next.begin(func() (cutOff bool, err error) {
		if chosen == nil { // presolve has taken away the structure that the scheme needs
			return false, nil
		}
		if isFirstGuided && !chosen.Named {
			s.Log.Info("chose a scheme from the structure", string(scheme.Improve), chosen.Info.Name)
		}
		request := &scheme.Request{Point: relaxation.X, Multipliers: relaxation.Multipliers, Seed: s.Seed + uint64(starts), Threads: s.Threads, Portfolio: next}
		c := &call{Setting: s.Setting, scheme: chosen, view: v}
		err = c.run(next.ctx, request)
		return c.cutOff, err
	})
}

// isLocal reports whether local search is strong on a view.
func isLocal(v *view.View) bool {
	return v.Structure.Graph != nil || v.Structure.Has(lp.Monotone, lp.Labelling)
}
