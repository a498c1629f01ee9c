// Package scd is what the tuned kernels share: asynchronous stochastic coordinate
// descent on an augmented Lagrangian.
//
// With its slack minimised in closed form, a row needs one working value,
//
//	r = ū + β·(b − a·x),
//
// where ū is its multiplier and β the penalty. Clamped to the multiplier's
// interval (see package form), r is the row's price. The gradient for column j
// is its cost less the prices of its rows, and its step is 1/(β·‖A_j‖²): the
// exact minimiser if all its rows were tight. The proximal term, centred on the
// current point, only adds to that curvature. The columns of a block step
// together, and are projected back onto the rows that the block keeps exactly.
//
// A sweep visits every active column once, in shuffled runs of neighbours. An
// update then sets each ū to its price, which needs no product with A: the
// difference r − ū is already β·(b − a·x).
//
// Package blockwise takes any problem, in float64. Packages sets, pairs and potts take the
// same steps in float32, in layouts for coefficients of ±1, and implement [Kernel].
//
// Nothing here is trusted. It may run in float32 and it loses updates; bounds
// and feasibility are established elsewhere, from the points that it reports.
package scd

import (
	"math/rand/v2"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Kernel is the state of a solve in float32.
type Kernel interface {
	// Shrink chooses what the sweeps visit: everything, or only what was moving at its last step.
	Shrink(skipResting bool)
	// Sweep steps once in every active column and block, on all workers at once. It returns
	// the nonzeros visited, and what the gradients that it met suggest for certify.Measure.DualError.
	Sweep() (nonzeros int, dualError float64)
	// Update moves the multipliers to the current prices, and adds the new point to the average.
	Update() Progress
	// SetSteps sets the penalty, and makes each step a share of the full one.
	SetSteps(penalty, share float64)
	// Average makes the kernel keep the average of its points from now on.
	Average()
	// Read copies the current point, or the average since the last restart, in the problem's own scale.
	Read(average bool, into form.Point)
	// Restart begins a new average, from the current point or from the old average. It returns how far x
	// and the multipliers have come since the last, in norms whose ratio is a penalty that would balance the two.
	Restart(fromAverage bool) (primal, dual float64)
}

// Foldable is a kernel whose costs can be changed between sweeps. It has its own order of the columns.
type Foldable interface {
	Kernel
	// Places returns each column's place in that order.
	Places() []int32
	// Point returns the values by place, as of the last update.
	Point() []float32
	// Reaches follows Shrink. It returns nil if the sweeps visit everything, and otherwise a way to each column's reach in them, which is 0 if they skip it.
	Reaches() func(place int32) float32
	// AddCosts adds a multiple of some values to the scaled costs at some places. It may be called for different places at once.
	AddCosts(places []int32, values []float32, multiple float32)
}

// Progress is what an update sees of the current point, at no extra cost.
type Progress struct {
	// PrimalError is about certify.Measure.PrimalError.
	PrimalError float64
	// Objective is about the objective, without its constant.
	Objective float64
}

// Setting is what every kernel starts from.
type Setting struct {
	Form    *form.Form
	Scaling *Scaling // nil for package blockwise, which has its own
	Workers *team.Team
	Seed    uint64
	// Insist makes every sweep use all workers, even where fewer would be quicker.
	Insist bool
}

// Random returns a kernel's source of randomness.
func (s *Setting) Random() *rand.Rand { return rand.New(rand.NewPCG(s.Seed, 1)) }

// Damping returns the share of a step that stays safe when other columns step at the same time,
// unseen. overlap is how many more columns a row has, on average over the nonzeros.
//
// If τ of n columns, drawn at random, step at once, the curvature that each meets grows
// by the factor 1 + overlap·(τ − 1)/(n − 1) (Richtárik and Takáč, 2016). A step
// that is up to a third too long still converges, and the driver damps the rest.
func Damping(atOnce, columns int, overlap float64) float64 {
	const tolerated = 1.0 / 3
	return 1 / max(1-tolerated+overlap*min(float64(atOnce-1)/float64(max(columns-1, 1)), 1), 1)
}
