package subsolver

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/dive"
	"github.com/thetis-lp/thetis/runtime/internal/schedule"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// dives is what the three methods that dive share: plunges, neighbourhood search and the proof search.
type dives struct {
	*Setting
	patience patience
	plunges  atomic.Int64 // that have begun
	root     *dive.Root   // of the latest view; only Next touches it
}

// strategy is what tells those methods apart.
type strategy interface {
	// share returns the method's weight, or 0 if this worker has no new dive to make.
	share(v *view.View, state store.State) float64
	// outlasts reports whether a dive in an earlier view is still worth going on with.
	outlasts() bool
	dive(d *dive.Diver, best []float64)
}

// diver is one worker of one of them.
type diver struct {
	*dives
	strategy
	method  string
	number  int
	random  *rand.Rand
	routine schedule.Routine
	// These are of the dive that is under way.
	problem *lp.Problem
	weight  float64
}

func newDives(s *Setting) (workers []schedule.Subsolver) {
	d := &dives{Setting: s}
	for number := range s.Threads {
		workers = append(workers,
			&diver{dives: d, strategy: &plunge{dives: d, first: number == 0}, method: "dive", number: number, random: s.random(plungeStream, number)},
			&diver{dives: d, strategy: &neighbourhood{dives: d, sizes: dive.NewNeighbourhoods()}, method: "neighbourhood", number: number, random: s.random(neighbourhoodStream, number)},
		)
	}
	return append(workers, &diver{dives: d, strategy: &proof{dives: d}, method: "proof", random: s.random(proofStream, 0)})
}

// workersFor returns how many divers pay on a view, which may be none: a large graph or labelling is better served by local search alone.
func (d *dives) workersFor(v *view.View, state store.State) int {
	if v.Stage < view.Ready || !v.Relaxation.Known || d.Plain || d.Lineup.Improve == nil || state.Settled() {
		return 0
	}
	p, graph := v.Problem, v.Structure.Graph
	size := len(p.Rows.Index)
	workers := min(d.Threads, max(divedCopies/(size+1), 1))
	graphLike := v.Structure.Has(lp.Labelling) || v.Structure.Has(lp.Monotone) && size < shortRows*p.NumRows()
	switch {
	case graphLike && size > largestDivedLocal:
		return 0
	case state.Incumbent == nil:
		return workers
	case !d.isOpen() || size > largestDived:
		return 0
	case graph == nil || size <= largestDivedLocal:
		return workers
	case d.mayNarrow(v) && isNear(state) && p.NumColumns()-len(graph.Variables)-len(graph.Factors) <= mostDivedChoices:
		return workers
	}
	return 0
}

// goOn reports whether the dives have work and time left. Beside a scheme that cannot be paused, they must leave it most of both.
func (d *dives) goOn(v *view.View, state store.State, now schedule.Clock, workers int) bool {
	if d.isOpen() && now.Limited() {
		return true
	}
	return !now.Past(firstAnswerTime) && d.patience.lasts(state, v.Size(), d.Effort*float64(workers))
}

func (d *diver) Next(now schedule.Clock) *schedule.Step {
	v, state := d.Views.Latest(), d.Store.State()
	workers := d.workersFor(v, state)
	if d.number >= workers || !d.goOn(v, state, now, workers) {
		return nil
	}
	share := d.share(v, state)
	step := &schedule.Step{
		Method: d.method, Phase: DivePhase, Priority: schedule.Shared, Share: share,
		Memory: nodeBytes.of(v.Problem) + leastPathNodes*pathNodeBytes.of(v.Problem),
	}
	if d.routine.Busy() && (d.problem == v.Problem || d.outlasts()) {
		if share == 0 {
			step.Share = d.weight
		}
		step.Run = func(context.Context, schedule.Grant) (schedule.Outcome, error) { return d.charged(d.routine.Resume()) }
		return step
	}
	if share == 0 {
		return nil
	}
	if d.root == nil || d.root.View != v {
		d.root = dive.NewRoot(v)
	}
	root := d.root
	step.Run = func(ctx context.Context, grant schedule.Grant) (schedule.Outcome, error) {
		d.problem, d.weight = v.Problem, share
		return d.start(ctx, root, grant)
	}
	return step
}

func (d *diver) Close() error { return d.routine.Close() }

func (d *diver) start(ctx context.Context, root *dive.Root, grant schedule.Grant) (schedule.Outcome, error) {
	err := d.routine.Close()
	if err != nil {
		return schedule.Outcome{}, err
	}
	return d.charged(d.routine.Start(ctx, func(ctx context.Context, spend func(float64)) error {
		lens := d.Store.In(root.View)
		best, _ := lens.Best()
		spend(float64(root.Size()))
		d.dive(&dive.Diver{
			Context: ctx, Root: root, Incumbent: incumbent{ctx, d.Store, lens, d.method}, Random: d.random, Spend: spend, PathSize: pathSizeFor(root.View, grant),
		}, best)
		return nil
	}))
}

func (d *diver) charged(outcome schedule.Outcome, err error) (schedule.Outcome, error) {
	d.patience.spend(outcome.Work)
	return outcome, err
}

// pathSizeFor returns how large a diver's path may grow in the memory that it has been granted.
func pathSizeFor(v *view.View, grant schedule.Grant) int {
	size := float64(v.Size())
	nodes := float64(grant.Memory-nodeBytes.of(v.Problem)) / float64(pathNodeBytes.of(v.Problem)+1)
	return int(min(nodes*size, max(pathNodes*size, pathSize)))
}

// incumbent implements [dive.Incumbent].
type incumbent struct {
	ctx    context.Context
	store  *store.Store
	lens   *store.Lens
	method string
}

func (i incumbent) Offer(x []float64) {
	_, _ = i.lens.Offer(i.ctx, x, store.Finder{Method: i.method}) // a point that fails leaves its node open
}

func (i incumbent) Objective() float64 { return i.store.State().Objective }

func (i incumbent) Prunes(bound float64) bool { return i.store.Prunes(bound) }
