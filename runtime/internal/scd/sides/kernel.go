package sides

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
)

// Kernel is a float32 kernel with the side rows of its form. It implements scd.Kernel.
type Kernel struct {
	scd.Foldable
	Rows *Rows[float32]

	costScale float64
	penalty   float64 // for the costs as given
}

// New adds the side rows to a kernel. u has their multipliers, or is nil for zeros.
func New(inner scd.Foldable, setting scd.Setting, u []float64) *Kernel {
	f, places := setting.Form, inner.Places()
	host := Host[float32]{
		Workers: setting.Workers, AddCosts: inner.AddCosts, CostScale: setting.Scaling.Cost, Mending: setting.Scaling.Sign,
		Column: func(j int32) (int32, float64) {
			return places[j], 1 / float64(max(len(f.Transposed.Indexes(int(j))), 1))
		},
	}
	k := &Kernel{Foldable: inner, Rows: NewRows(host, f.Given, f.SideRows, u), costScale: host.CostScale}
	k.Rows.Measure(k.Point())
	return k
}

// Shrink implements scd.Kernel.
func (k *Kernel) Shrink(skipResting bool) {
	k.Foldable.Shrink(skipResting)
	k.Rows.Widen()
	if reachOf := k.Reaches(); reachOf != nil {
		k.Rows.Narrow(k.Point(), reachOf)
	}
}

// Sweep implements scd.Kernel.
func (k *Kernel) Sweep() (nonzeros int, dualError float64) {
	folded := k.Rows.Fold(k.penalty)
	nonzeros, dualError = k.Foldable.Sweep()
	return nonzeros + folded, dualError
}

// Update implements scd.Kernel.
func (k *Kernel) Update() scd.Progress {
	progress := k.Foldable.Update()
	progress.PrimalError += k.Rows.Update(k.Point(), k.penalty)
	objective, _ := k.Rows.Folded()
	progress.Objective += objective
	return progress
}

// SetSteps implements scd.Kernel.
func (k *Kernel) SetSteps(penalty, share float64) {
	k.penalty = penalty * k.costScale
	k.Foldable.SetSteps(penalty, share)
}

// Read implements scd.Kernel.
func (k *Kernel) Read(average bool, into form.Point) {
	k.Foldable.Read(average, into)
	k.Rows.Read(average, into.U)
}

// Restart implements scd.Kernel.
func (k *Kernel) Restart(fromAverage bool) (primal, dual float64) {
	primal, dual = k.Foldable.Restart(fromAverage)
	return primal, math.Hypot(dual, k.Rows.Restart(k.Point(), fromAverage))
}
