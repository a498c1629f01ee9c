package dive

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Plunge is a bold dive with a little backtracking. The first attempt follows the LP exactly, and the others are noisy.
// The best point of the view may be nil.
func (d *Diver) Plunge(best []float64, attempt int) {
	doublings := 0
	if best == nil { // the kernels so far may have held no answer
		doublings = min(attempt, mostAttempts)
	}
	d.bold, d.nodesLeft = true, plungeNodes
	if attempt > 0 {
		d.noise = plungeNoise
	}
	d.visitRoot(d.kernel(best, doublings))
}

// Prove searches the whole tree. It returns a bound on the answers that could beat the incumbent: +∞ if there are none.
// On a small problem it also reports that bound as it rises.
func (d *Diver) Prove(onBound func(bound float64)) (bound float64) {
	d.bold, d.nodesLeft, d.treeWork, d.onBound = false, math.MaxInt, math.Inf(1), onBound
	bound = d.visitRoot(d.rootProblem())
	if math.IsInf(bound, 1) || d.mustStop() {
		return bound
	}
	// The dual simplex method has left nodes that it could not quite prove. Those of a dive are solved more closely.
	onBound(bound)
	d.treeWork = 0
	return max(bound, d.visitRoot(d.rootProblem()))
}

// rootProblem returns the view's problem, with what the incumbent of this moment allows to be fixed.
func (d *Diver) rootProblem() *lp.Problem {
	return FixByReducedCost(d.Root.Problem, d.Root.Relaxation.ReducedCosts, d.Incumbent.Prunes, nil)
}

// kernel leaves free only a few columns for each row: those of a point, which may be nil, and those with the least reduced costs.
// How many differs from dive to dive.
func (d *Diver) kernel(keep []float64, doublings int) *lp.Problem {
	p, penalties := d.rootProblem(), d.Root.penalties()
	size := max(kernelPerRow*p.NumRows(), leastKernel) << (doublings + d.Random.IntN(kernelDoublings+1))
	if size >= len(penalties) {
		return p
	}
	reduced := d.Root.Relaxation.ReducedCosts
	return FixByReducedCost(p, reduced, func(bound float64) bool { return bound > reduced.Bound+penalties[size] }, keep)
}
