package relax

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
)

// kernel is an scd.Kernel of either precision.
type kernel interface {
	Shrink(skipResting bool)
	Sweep() (nonzeros int, dualError float64)
	Update() scd.Progress
	SetStride(share float64)
	Average()
	Read(average bool, into form.Point)
	Movement(average bool) (primal, dual float64)
	Restart(fromAverage bool, penalty float64)
}

// tuned drives the kernel in rounds of a few epochs.
//
// The kernel's own estimates of the two errors steer the penalty and say when
// a certificate, which costs several epochs, is worth trying. Restarts follow
// PDLP (Applegate et al., 2021): once the error has fallen enough, or for long
// enough has not, the run goes on from the better of its point and its average.
type tuned struct {
	*solver
	scaling *scd.Scaling
	kernel  kernel
	single  bool // the kernel runs in float32
	sweeps  int  // between updates

	penalty, firstPenalty float64
	stride                float64    // see damp
	average               form.Point // empty until the run has gone on for a while
	checkedAt             float64    // the effort done at the last check
	optimism              float64    // the last certified gap over the estimate of it

	restartedAt               int
	errorAtRestart, lastError float64
	// The error of the kernel's own point, which the two above may have from the average.
	ownError, ownErrorAtRestart float64
}

// estimate is the state after a round.
type estimate struct {
	primal, dual, objective float64
	fromAverage             bool
}

func (s *solver) runTuned() {
	t := &tuned{solver: s, sweeps: 1, stride: 1, ownErrorAtRestart: math.Inf(1), optimism: 0.6, errorAtRestart: math.Inf(1)}
	for _, prepare := range []func(){
		func() { t.scaling = scd.NewScaling(s.form) },
		func() { startOnOneLabel(s.form, s.point.X) },
		func() {
			t.firstPenalty = t.scaling.FirstPenalty(s.form)
			t.penalty = t.firstPenalty
			t.start(t.scaling.SuitsFloat32(s.form))
		},
	} {
		if prepare(); s.ctx.Err() != nil { // each takes a pass or two, which on a large problem is long
			s.Outcome, s.point = Cancelled, form.Point{}
			return
		}
	}
	for s.Outcome == running {
		now := t.round()
		t.ownError = now.primal + now.dual
		checked := t.check(&now)
		if s.Outcome == running && !t.escalate(now, checked) {
			t.considerRestart(now, checked)
		}
	}
}

func (t *tuned) start(single bool) {
	if t.single = single; single {
		t.kernel = scd.New[float32](t.form, t.scaling, t.point, t.penalty, t.workers, t.Seed)
	} else {
		t.kernel = scd.New[float64](t.form, t.scaling, t.point, t.penalty, t.workers, t.Seed)
	}
	t.kernel.SetStride(t.stride)
	if t.average.X != nil {
		t.kernel.Average()
	}
}

// round runs some epochs. The first visits everything, and the rest only what it found moving.
func (t *tuned) round() (now estimate) {
	epochs := min(max(t.Epochs/10, 3), 20)
	for epoch := 0; epoch < epochs && (epoch == 0 || t.ctx.Err() == nil); epoch++ {
		if epoch < 2 && t.Epochs >= epochs {
			t.kernel.Shrink(epoch == 1)
		}
		var dual float64
		for sweep := 0; sweep < t.sweeps && (sweep == 0 || t.ctx.Err() == nil); sweep++ {
			var nonzeros int
			nonzeros, dual = t.kernel.Sweep()
			t.effort.done += float64(nonzeros + t.form.NumRows() + epochOverhead)
			t.Epochs++
		}
		progress := t.kernel.Update()
		if now.objective = progress.Objective + t.form.Offset; epoch >= epochs/2 {
			share := 1 / float64(epochs-epochs/2)
			now.primal, now.dual = now.primal+share*progress.PrimalError, now.dual+share*dual
		}
	}
	return now
}

// check examines the kernel's point if that might end the solve, or is overdue.
func (t *tuned) check(now *estimate) (checked bool) {
	const overdue = 40 // full epochs
	target := t.target()
	promising := (now.primal+now.dual)*t.optimism <= target*math.Abs(now.objective) ||
		t.Feasible != nil && t.Objective-(now.objective-now.primal-now.dual) <= target*math.Abs(t.Objective)/t.optimism
	due := t.effort.done-t.checkedAt > overdue*t.effort.pass || t.form.Blocks != nil && t.effort.done > 3*t.checkedAt
	if !promising && !due && t.ctx.Err() == nil {
		return false
	}
	t.checkedAt = t.effort.done
	t.kernel.Read(false, t.point)
	t.measure = t.look(t.point)
	if t.average.X != nil && t.ctx.Err() == nil {
		t.kernel.Read(true, t.average)
		if m := t.look(t.average); m.PrimalError+m.DualError < t.errorLeft() {
			ratio := (now.primal + now.dual) / t.errorLeft() // keeps to the scale of the estimates
			*now = estimate{m.PrimalError * ratio, m.DualError * ratio, m.Objective, true}
			t.point, t.average, t.measure = t.average, t.point, m
		}
	}
	t.examine()
	if gap := t.Objective - t.Bound; t.mendable && !math.IsInf(gap, 1) {
		t.optimism = min(max(gap/(now.primal+now.dual+math.SmallestNonzeroFloat64), 0.3), 3*t.optimism)
	} else if promising {
		t.optimism *= 2
	}
	return true
}

// escalate turns to slower and surer means when the quick ones are spent: first
// to float64, then to more sweeps between updates, which in the limit is the
// exact method of multipliers. It reports whether the kernel is new.
func (t *tuned) escalate(now estimate, checked bool) bool {
	const float32Limit, mostSweeps = 2e-5, 16
	switch idle := t.effort.idle(); {
	case !checked:
	case t.single && (idle > 0.1 || t.errorLeft() < float32Limit*t.measure.Size || math.IsNaN(now.primal+now.dual)):
		t.start(false)
		return true
	case idle > 0.5*(1-1/float64(2*t.sweeps)) && t.sweeps < mostSweeps:
		t.sweeps *= 2
	}
	return false
}

func (t *tuned) considerRestart(now estimate, checked bool) {
	const sufficient, necessary, longEnough, averageAfter = 0.2, 0.8, 0.36, 50
	err := now.primal + now.dual
	restart := err < sufficient*t.errorAtRestart
	if checked || t.average.X == nil { // else the average has not been compared
		restart = restart || err < necessary*t.errorAtRestart && err > t.lastError || float64(t.Epochs-t.restartedAt) > longEnough*float64(t.Epochs)
		t.lastError = err
	}
	if !restart {
		return
	}
	t.damp()
	t.rebalance(now)
	t.kernel.Restart(now.fromAverage, t.penalty)
	t.restartedAt, t.errorAtRestart, t.lastError = t.Epochs, err, math.Inf(1)
	if t.Epochs > averageAfter && t.average.X == nil {
		t.average = t.form.NewPoint()
		t.kernel.Average()
	}
}

// damp shortens the steps when a whole period between restarts has gained little.
// Full steps are quickest on most problems, but on regular ones, such as paths
// and grids, they and the multipliers swing back and forth without settling.
func (t *tuned) damp() {
	const settleIn, littleGain, cut, shortest = 10, 0.7, 0.75, 0.62
	if t.Epochs > settleIn && t.ownError > littleGain*t.ownErrorAtRestart {
		t.stride = max(t.stride*cut, shortest)
		t.kernel.SetStride(t.stride)
	}
	t.ownErrorAtRestart = t.ownError
}

// rebalance moves the penalty towards two balances at once: of how far the
// multipliers and x have moved, and of the primal and dual errors. The first
// alone can drive the penalty to zero, where x drifts along an optimal face.
func (t *tuned) rebalance(now estimate) {
	const byMovement, byErrors, errorBias, largestStep, widest = 0.3, 0.2, 2, 4, 1e12
	pull := func(weight, ratio float64) float64 {
		if math.IsNaN(ratio) {
			return 1
		}
		return math.Pow(min(max(ratio, 1.0/(largestStep*largestStep)), largestStep*largestStep), weight)
	}
	primal, dual := t.kernel.Movement(now.fromAverage)
	t.penalty *= pull(byMovement, dual/primal/t.penalty) * pull(byErrors, errorBias*now.primal/now.dual)
	t.penalty = min(max(t.penalty, t.firstPenalty/widest), t.firstPenalty*widest)
}
