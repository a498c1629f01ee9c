// Package sides adds a few long side rows to a float32 kernel of package scd, which never sees them.
//
// In the Lagrangian, a long row would add to the curvature of every column, and each step would have to write to it. So its
// price is worked out once in an epoch, and folded into the costs. All columns then answer it at once, unseen by each other.
// Its penalty is smaller by as much as they can move it together, and their own steps stay as long as they were.
package sides

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Kernel implements scd.Kernel.
type Kernel struct {
	scd.Foldable
	setting scd.Setting
	rows    []row
	penalty float64
	points  int // in the means
	// allowance is what the insets may cost together, and share is its part of the allowed gap.
	allowance, share float64
}

// row is a side row. Its multiplier and price are for the scaled costs.
type row struct {
	number       int32
	places       []int32
	values       []float32
	lower, upper float64
	weight       float64 // its penalty over the kernel's
	size, cost   float64 // of its coefficients, and of its columns' costs
	// fixable is the way in which mending can move its activity, or 0.
	fixable float64

	activity, multiplier, mean, anchor float64
	price                              float64 // as it is folded into the costs
}

// New adds the side rows of the setting's form to a kernel. u has their multipliers, or is nil for zeros.
func New(inner scd.Foldable, setting scd.Setting, u []float64) *Kernel {
	k := &Kernel{Foldable: inner, setting: setting, share: insetShare}
	f, places := setting.Form, inner.Places()
	for _, number := range f.SideRows {
		r := newRow(setting, number, places)
		if u != nil {
			_, r.multiplier = f.SideOf(number, u[number]/setting.Scaling.Cost)
		}
		r.anchor = r.multiplier
		k.rows = append(k.rows, r)
	}
	k.shareColumns()
	k.measure()
	return k
}

func newRow(setting scd.Setting, number int32, places []int32) row {
	f := setting.Form
	from, to := f.Rows.Span(int(number))
	r := row{number: number, places: make([]int32, to-from), values: make([]float32, to-from), lower: f.RowLower[number], upper: f.RowUpper[number]}
	var response, sum float64
	for e := from; e < to; e++ {
		j, a := f.Rows.Index[e], f.Rows.At(e)
		r.places[e-from], r.values[e-from] = places[j], float32(a)
		if f.Lower[j] < f.Upper[j] {
			response += a * a / float64(max(len(f.Transposed.Indexes(int(j))), 1))
			r.size += math.Abs(a)
			r.cost += math.Abs(f.Cost[j])
			sum += a
		}
	}
	if response > 0 {
		r.weight = gain / response
	}
	r.fixable = setting.Scaling.Sign * math.Copysign(1, sum)
	return r
}

// shareColumns lowers the weights by the number of side rows that a column is in, on average.
func (k *Kernel) shareColumns() {
	entries := 0
	for _, r := range k.rows {
		entries += len(r.places)
	}
	for at := range k.rows {
		k.rows[at].weight /= max(float64(entries)/float64(k.setting.Form.NumColumns()), 1)
	}
}

// Allow says what gap would end the solve.
func (k *Kernel) Allow(gap float64) { k.allowance = k.share * gap / k.setting.Scaling.Cost }

// AimFurtherIn follows a mended point that missed a side row.
func (k *Kernel) AimFurtherIn() { k.share *= insetGrowth }

// sides returns what the kernel aims at. An equality is missed on the side from which mending can close it, at about the columns' mean cost.
func (k *Kernel) sides(r *row) (lower, upper float64) {
	insetAt := func(price float64) float64 {
		if k.allowance == 0 {
			return 0
		}
		return min(k.allowance/float64(len(k.rows))/price, widestInset*r.size)
	}
	if r.lower == r.upper {
		shift := r.fixable * insetAt(math.Abs(r.multiplier)+r.cost/k.setting.Scaling.Cost/(r.size+1))
		return r.lower - shift, r.upper - shift
	}
	inset := min(insetAt(math.Abs(r.multiplier)), (r.upper-r.lower)/2)
	return r.lower + inset, r.upper - inset
}

// priceOf returns a row's working value, clamped to the side that it is beyond.
func (k *Kernel) priceOf(r *row) float64 {
	lower, upper := k.sides(r)
	penalty := k.penalty * r.weight
	if penalty == 0 {
		return r.multiplier
	}
	return max(r.multiplier+penalty*(lower-r.activity), 0) + min(r.multiplier+penalty*(upper-r.activity), 0)
}

// measure works out the activities.
func (k *Kernel) measure() {
	x := k.Point()
	for at := range k.rows {
		r := &k.rows[at]
		r.activity = 0
		for _, part := range team.Gather(k.setting.Workers, len(r.places), func(from, to int) (sum float64) {
			values := r.values[from:to]
			for e, place := range r.places[from:to] {
				sum += float64(values[e] * x[place])
			}
			return sum
		}) {
			r.activity += part
		}
	}
}

// Sweep implements scd.Kernel.
func (k *Kernel) Sweep() (nonzeros int, dualError float64) {
	folded := 0
	for at := range k.rows {
		r := &k.rows[at]
		price := k.priceOf(r)
		if change := float32(r.price - price); change != 0 {
			k.setting.Workers.Split(len(r.places), func(from, to int) { k.AddCosts(r.places[from:to], r.values[from:to], change) })
		}
		r.price = price
		folded += len(r.places)
	}
	nonzeros, dualError = k.Foldable.Sweep()
	return nonzeros + folded/2, dualError // they are read in order
}

// Update implements scd.Kernel.
func (k *Kernel) Update() scd.Progress {
	progress := k.Foldable.Update()
	k.measure()
	k.points++
	for at := range k.rows {
		r := &k.rows[at]
		price := k.priceOf(r)
		if r.weight > 0 {
			progress.PrimalError += math.Abs(price*(price-r.multiplier)) / (k.penalty * r.weight) * k.setting.Scaling.Cost
		}
		progress.Objective += r.price * r.activity * k.setting.Scaling.Cost
		r.multiplier = price
		r.mean += (price - r.mean) / float64(k.points)
	}
	return progress
}

// SetSteps implements scd.Kernel.
func (k *Kernel) SetSteps(penalty, share float64) {
	k.penalty = penalty
	k.Foldable.SetSteps(penalty, share)
}

// Read implements scd.Kernel.
func (k *Kernel) Read(average bool, into form.Point) {
	k.Foldable.Read(average, into)
	for _, r := range k.rows {
		into.U[r.number] = r.multiplier * k.setting.Scaling.Cost
		if average {
			into.U[r.number] = r.mean * k.setting.Scaling.Cost
		}
	}
}

// Restart implements scd.Kernel.
func (k *Kernel) Restart(fromAverage bool) (primal, dual float64) {
	primal, dual = k.Foldable.Restart(fromAverage)
	if fromAverage {
		k.measure()
	}
	for at := range k.rows {
		r := &k.rows[at]
		if fromAverage {
			r.multiplier = r.mean
		}
		if r.weight > 0 {
			dual = math.Hypot(dual, (r.multiplier-r.anchor)/math.Sqrt(r.weight))
		}
		r.anchor = r.multiplier
	}
	k.points = 0
	return primal, dual
}
