package blockwise

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Progress is what an epoch sees of its result.
type Progress struct {
	// PrimalError and DualError are about those of certify.Measure.
	PrimalError, DualError float64
	// Objective is that of x, and Lagrangian adds the multipliers times the rows' residuals.
	Objective, Lagrangian float64
	// Step is the length of the epoch's step, which is 0 only at an optimum. DualStep is that of the constraints' multipliers alone.
	Step, DualStep float64
	// Violation is the most by which a scaled row is missed.
	Violation float64
}

// tally is a worker's sums over an epoch, and its scratch space.
type tally struct {
	steps                vector.StepSums
	absRows, constraints vector.RowSums
	targets              []float64
	_                    [64]byte // a cache line between workers
}

// Epoch steps in every block of the working set, and then in its multipliers. It draws the result towards the anchor.
func (k *Kernel) Epoch() Progress { return k.epoch(anchoring / float64(k.epochs+2)) }

// PlainEpoch is Epoch without that, so that the point is the one that it reports on.
func (k *Kernel) PlainEpoch() Progress { return k.epoch(0) }

func (k *Kernel) epoch(towardsAnchor float64) Progress {
	l, workers := k.current, k.workersForSweep()
	k.epochs++
	if workers > 1 {
		k.racedEpochs++
	}
	k.setStride(workers)
	l.Anchoring = 0
	for range k.Sweeps - 1 {
		k.sweep(workers)
		k.total()
	}
	l.Anchoring = towardsAnchor
	k.sweep(workers)
	parts := team.SizeFor(k.workers.Size(), lightWork*len(l.Rows))
	k.workers.Deal(parts, parts, func(worker, part int) {
		l.updateRows(len(l.Rows)*part/parts, len(l.Rows)*(part+1)/parts, &k.tallies[worker])
	})
	progress := k.total()
	k.objective = progress.Objective
	return progress
}

// setStride sets the steps for so many at once.
func (k *Kernel) setStride(atOnce int) {
	l := k.current
	l.Penalty = k.penalty
	l.Stride = k.Share * scd.Damping(atOnce, int(l.singles)+len(l.blocks), k.Overlap()) / k.penalty
}

func (k *Kernel) sweep(workers int) {
	l := k.current
	scd.Shuffle(l.runs, k.random)
	if workers == 1 { // dealing would take as long as a small problem's steps
		for _, r := range l.runs {
			l.stepRun(r, &k.tallies[0])
		}
		return
	}
	k.workers.Deal(workers, len(l.runs), func(worker, number int) { l.stepRun(l.runs[number], &k.tallies[worker]) })
}

// workersForSweep returns how many workers a sweep can use.
func (k *Kernel) workersForSweep() int {
	if k.insist {
		return k.workers.Size()
	}
	return max(min(team.SizeFor(k.workers.Size(), k.Size()), len(k.current.Rows)/rowsPerWorker), 1)
}

func (l *layout) updateRows(from, to int, t *tally) {
	split := min(max(l.absRows, from), to)
	vector.UpdateRows(l.Rows[from:split], l.anchorMultipliers[from:], l.anchorPulls[from:], l.Anchoring, &t.absRows)
	vector.UpdateRows(l.Rows[split:to], l.anchorMultipliers[split:], l.anchorPulls[split:], l.Anchoring, &t.constraints)
}

// total adds up the workers' tallies and clears them. The sums over the rows are of pulls, which are the penalty times their residuals.
func (k *Kernel) total() (p Progress) {
	l := k.current
	var primalMoves, dualMoves, absMoves, paid, absCost float64
	cost := l.objectiveLeftOut
	for at := range k.tallies {
		t := &k.tallies[at]
		cost += t.steps.Objective
		primalMoves += t.steps.Moves
		p.DualError += t.steps.Regret
		for lane := range vector.RowWidth {
			dualMoves += t.constraints.Moves[lane]
			absMoves += t.absRows.Moves[lane]
			paid += t.constraints.Paid[lane] + t.absRows.Paid[lane]
			absCost += t.absRows.Weighted[lane]
			p.PrimalError += t.constraints.Errors[lane] + t.absRows.Weighted[lane] - t.absRows.Paid[lane]
			p.Violation = max(p.Violation, t.constraints.Violation[lane])
		}
		*t = tally{targets: t.targets}
	}
	p.PrimalError /= k.penalty
	p.DualError /= l.Stride
	p.Violation /= k.penalty
	p.Objective = cost + absCost/k.penalty
	p.Lagrangian = cost + paid/k.penalty
	p.Step = math.Sqrt(primalMoves*k.penalty + (dualMoves+absMoves)/k.penalty)
	p.DualStep = math.Sqrt(dualMoves)
	return p
}
