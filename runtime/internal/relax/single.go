package relax

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/scd/pairs"
	"github.com/thetis-lp/thetis/runtime/internal/scd/potts"
	"github.com/thetis-lp/thetis/runtime/internal/scd/sets"
	"github.com/thetis-lp/thetis/runtime/internal/scd/sides"
)

// single is the method of the float32 kernels.
//
// The kernel's own estimates of the two errors steer the penalty and say when a check, which costs
// several epochs, is worth trying. A restart goes on from the better of the kernel's point and its average.
type single struct {
	*solver
	scaling *scd.Scaling
	kernel  scd.Kernel
	sides   *sides.Rows[float32] // nil unless it has side rows
	missed  int                  // checks whose point was meant to end the solve, and missed a side row
	control controller
	step    float64 // the share of a full step

	now       estimate
	checked   bool    // the last round's point has been examined
	checkedAt float64 // the work done at the last check
	gapRatio  float64 // the last certified gap over the estimated error

	// These errors are of the kernel's own point, even where the estimate has gone over to the average.
	ownError, ownErrorAtRestart float64
}

// estimate is the state after a round.
type estimate struct {
	residuals
	objective float64
	ofAverage bool
}

// runSingle starts from s.point, with a penalty or 0. If no float32 kernel suits the problem, or it runs
// out of digits, the solve is left running. It then returns the penalty to go on with from s.point.
func (s *solver) runSingle(penalty float64) float64 {
	t := &single{solver: s, step: 1, gapRatio: firstGapRatio, ownErrorAtRestart: math.Inf(1)}
	s.prepare(func() { t.start(penalty) })
	if s.Outcome != running || t.kernel == nil {
		return penalty
	}
	s.drive(t)
	s.Penalty = t.control.penalty * t.scaling.Cost
	if s.Outcome == spent {
		s.Outcome = running
	}
	return s.Penalty
}

func (t *single) start(penalty float64) {
	t.scaling = scd.NewScaling(t.form, t.workers)
	if t.scaling == nil {
		return
	}
	from := t.point
	if t.Start == nil {
		from.U = nil // a cold start's multipliers are 0 outside a region, and setting them would take a pass
	}
	setting := t.setting(t.form, t.scaling)
	kernel := newKernel(setting, from)
	if kernel == nil {
		return
	}
	t.kernel = kernel
	if t.form.SideRows != nil {
		withSides := sides.New(kernel, setting, from.U)
		t.kernel, t.sides = withSides, withSides.Rows
	}
	if t.Wrap != nil {
		t.kernel = t.Wrap(t.kernel)
	}
	t.control = newController(singleRestarts(), t.scaling.FirstPenalty(t.form), penalty/t.scaling.Cost)
	t.configureKernel()
}

// newKernel returns the quickest float32 kernel for a problem, or nil.
func newKernel(setting scd.Setting, from form.Point) scd.Foldable {
	if k := pairs.New(setting, from); k != nil {
		return k
	}
	if k := potts.New(setting, from); k != nil {
		return k
	}
	if k := sets.New(setting, from); k != nil {
		return k
	}
	return nil
}

func (t *single) configureKernel() {
	t.kernel.SetSteps(t.control.penalty, t.step)
	if t.control.averaging() {
		t.kernel.Average()
	}
}

// round visits everything in its first epoch, and in the rest only what that found moving.
// It ends early when the gap seems to be reached.
func (t *single) round() {
	epochs := min(max(t.control.epochs/roundDivisor, fewestRoundEpochs), mostRoundEpochs)
	t.now = estimate{}
	for epoch := range t.untilCancelled(epochs) {
		if epoch < 2 && t.control.epochs > 0 {
			t.kernel.Shrink(epoch == 1)
		}
		dualError := t.sweep()
		if t.cancelled() {
			break
		}
		update := t.kernel.Update()
		latest := residuals{primal: update.PrimalError, dual: dualError}
		t.now.objective = update.Objective + t.form.Offset
		if t.sides != nil && !t.Guide {
			t.sides.Allow(t.allowedGap(t.now.objective))
		}
		if epoch > 0 && t.seemsClosed(earlyEndMargin, latest) && t.uncheckedFor(checkPasses) {
			t.now.residuals = latest
			break
		}
		// The errors swing, so they are averaged over the second half of the round.
		share := 1 / float64(max(epoch-epochs/2, 0)+1)
		t.now.primal += share * (latest.primal - t.now.primal)
		t.now.dual += share * (latest.dual - t.now.dual)
	}
	t.ownError = t.now.sum()
}

// sweep steps in x, and returns the estimate of the dual error.
func (t *single) sweep() float64 {
	nonzeros, dualError := t.kernel.Sweep()
	t.control.epochs++
	t.countEpoch(t.effort.ofSweep(nonzeros))
	return dualError
}

// seemsClosed reports whether the gap that some errors suggest, times a margin, is within the target.
func (t *single) seemsClosed(margin float64, errors residuals) bool {
	return errors.sum()*t.gapRatio*margin <= t.target()*math.Abs(t.now.objective)
}

// uncheckedFor reports whether more than so many passes of work have followed the last check.
func (t *single) uncheckedFor(passes float64) bool {
	return t.effort.done-t.checkedAt > passes*t.effort.pass
}

// assess examines the kernel's point if that might end the solve, or is overdue.
func (t *single) assess() {
	promising := t.seemsClosed(1, t.now.residuals) || t.incumbentSeemsOptimal()
	t.checked = promising || t.checkDue()
	if !t.checked {
		return
	}
	t.checkedAt = t.effort.done
	t.choosePoint()
	before := t.Objective
	t.examine(false)
	if t.mendable && t.Objective < before {
		ratio := (t.Objective - t.Bound) / (t.now.sum() + math.SmallestNonzeroFloat64)
		t.gapRatio = min(max(ratio, leastGapRatio), mostGapRatioGrowth*t.gapRatio)
	} else if promising {
		t.gapRatio *= missedGapRatioGrowth
	}
	if promising && !t.mendable && t.sides != nil {
		t.missed++
		t.sides.AimFurtherIn()
	}
}

// incumbentSeemsOptimal reports whether the estimated bound would close the gap to the incumbent.
func (t *single) incumbentSeemsOptimal() bool {
	bound := t.now.objective - t.now.primal - t.now.dual
	return t.Feasible != nil && t.Objective-bound <= t.target()*math.Abs(t.Objective)/t.gapRatio
}

// checkDue reports whether there is a reason for a check other than the gap.
func (t *single) checkDue() bool {
	overdue := t.uncheckedFor(overduePasses) && (t.control.averaging() || !t.easy)
	maySnap := t.form.Blocks != nil && t.effort.done > snapGrowth*t.checkedAt
	maySuffice := t.uncheckedFor(checkPasses) && t.enough(t.now.objective-t.now.dual)
	return overdue || maySnap || maySuffice || t.effort.exhausted() || t.cancelled()
}

// choosePoint measures the kernel's point and its average, and keeps the better in t.point.
func (t *single) choosePoint() {
	t.kernel.Read(false, t.point)
	t.measure = t.certify(t.point)
	if !t.control.averaging() || t.cancelled() || t.within(t.target()) {
		return
	}
	t.kernel.Read(true, t.point)
	average := t.certify(t.point)
	if !(average.PrimalError+average.DualError < t.errorLeft()) {
		t.kernel.Read(false, t.point)
		return
	}
	ratio := t.now.sum() / t.errorLeft() // keeps to the scale of the estimates
	t.now = estimate{residuals{average.PrimalError * ratio, average.DualError * ratio}, average.Objective, true}
	t.measure = average
}

// adapt gives way to the general method when this one is spent. It restarts when that is due.
func (t *single) adapt() {
	if t.checked && (t.needsFloat64() || t.failsSideRows()) {
		t.Outcome = spent
		return
	}
	ofBestPoint := t.checked || !t.control.averaging() // only a check compares the average
	due := t.control.restartDue(t.now.residuals, ofBestPoint)
	if due {
		t.restart()
	}
}

func (t *single) needsFloat64() bool {
	return t.effort.stall() > escalationStall || t.errorLeft() < float32Error*t.measure.Size || math.IsNaN(t.now.sum())
}

// failsSideRows reports whether the side rows need the general method's polishing, or its search for a proof that they cannot hold.
func (t *single) failsSideRows() bool {
	unanswered := t.Feasible == nil && t.effort.done > mostFoldedPasses*t.effort.pass
	return t.sides != nil && (t.missed >= mostMissedChecks && !t.Guide || unanswered && t.Bound > t.measure.Objective+t.allowedGap(t.Bound))
}

func (t *single) restart() {
	t.damp()
	primalMove, dualMove := t.kernel.Restart(t.now.ofAverage)
	t.control.restarted(t.now.residuals, primalMove, dualMove)
	t.configureKernel()
}

// damp shortens the steps when a whole period between restarts has gained little.
// Full steps are quickest on most problems, but on regular ones, such as paths
// and grids, they and the multipliers swing back and forth without settling.
func (t *single) damp() {
	if t.control.epochs > undampedEpochs && t.ownError > dampingDecay*t.ownErrorAtRestart {
		t.step = max(t.step*stepCut, shortestStep)
	}
	t.ownErrorAtRestart = t.ownError
}
