// Package sides adds a few long side rows to a kernel of package scd that has no place for them.
//
// In the Lagrangian, a long row would add to the curvature of every column, and each step would have to write to it. So its
// price is worked out once in an epoch, and folded into the costs. All columns then answer it at once, unseen by each other.
// Its penalty is smaller by as much as they can move it together, and their own steps stay as long as they were.
package sides

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Host is what the rows need to know of a kernel.
type Host[T float32 | float64] struct {
	Workers *team.Team
	// Column returns a column's place in the kernel's order, and 1 over its curvature.
	Column func(j int32) (place int32, reach float64)
	// AddCosts adds a multiple of some values to the costs at some places. It may be called for different places at once.
	AddCosts func(places []int32, values []T, multiple T)
	// CostScale is what the kernel's costs are divided by.
	CostScale float64
	// Mending is +1 if mending can raise any column, −1 if it can lower any, and otherwise 0.
	Mending float64
}

// Rows is the side rows, with their multipliers.
type Rows[T float32 | float64] struct {
	host     Host[T]
	rows     []row[T]
	points   int     // in the means
	overlap  float64 // the side rows that a column answers at once, on average
	narrowed bool
	// allowance is what the insets may cost together, and share is its part of the allowed gap.
	allowance, share float64
}

// row is a side row. Its multipliers are for the costs as given.
type row[T float32 | float64] struct {
	number       int32
	all, moving  line[T]
	lower, upper float64
	weight       float64 // its penalty over the kernel's
	scale        float64 // of its activity
	meanCost     float64 // of a unit of that
	fixable      float64 // the way in which mending can move its activity, or 0

	activity, multiplier, mean, anchor float64
	price                              float64 // as it is folded into the costs
	restingActivity, restingPrice      float64 // of the columns that Narrow has left out
}

// NewRows takes some rows of a problem. u has a multiplier for each of its rows, or is nil for zeros. Measure must follow.
func NewRows[T float32 | float64](host Host[T], p *lp.Problem, numbers []int32, u []float64) *Rows[T] {
	s := &Rows[T]{host: host, share: insetShare}
	entries := 0
	for _, number := range numbers {
		r := newRow(host, p, number)
		if u != nil && (u[number] > 0 && !math.IsInf(r.lower, 0) || u[number] < 0 && !math.IsInf(r.upper, 0)) {
			r.multiplier, r.anchor = u[number], u[number]
		}
		s.rows = append(s.rows, r)
		entries += len(r.all.places)
	}
	s.overlap = max(float64(entries)/float64(p.NumColumns()), 1)
	for at := range s.rows {
		s.rows[at].weight /= s.overlap
	}
	return s
}

func newRow[T float32 | float64](host Host[T], p *lp.Problem, number int32) row[T] {
	from, to := p.Rows.Span(int(number))
	r := row[T]{number: number, all: line[T]{make([]int32, to-from), make([]T, to-from)}, lower: p.RowLower[number], upper: p.RowUpper[number]}
	var response, sum, size, cost float64
	for e := from; e < to; e++ {
		j, a := p.Rows.Index[e], p.Rows.At(e)
		place, reach := host.Column(j)
		r.all.places[e-from], r.all.values[e-from] = place, T(a)
		if p.Lower[j] < p.Upper[j] {
			response += a * a * reach
			size += math.Abs(a)
			cost += math.Abs(p.Cost[j])
			sum += a
		}
	}
	if response > 0 {
		r.weight, r.meanCost, r.scale = gain/response, cost/size, size
	}
	if side := min(math.Abs(r.lower), math.Abs(r.upper)); side > 0 {
		r.scale = min(r.scale, side)
	}
	r.fixable = host.Mending * math.Copysign(1, sum)
	return r
}

// Allow says what gap would end the solve.
func (s *Rows[T]) Allow(gap float64) { s.allowance = s.share * gap }

// AimFurtherIn follows a mended point that missed a side row.
func (s *Rows[T]) AimFurtherIn() { s.share *= insetGrowth }

// aims returns the sides that the kernel aims at. An equality is missed on the side from which mending can close it, at about the columns' mean cost.
// The inset goes by the multiplier at the last restart, as one that followed it at once would set it swinging.
func (s *Rows[T]) aims(r *row[T]) (lower, upper float64) {
	insetAt := func(price float64) float64 {
		if s.allowance == 0 {
			return 0
		}
		return min(s.allowance/float64(len(s.rows))/price, widestInset*r.scale)
	}
	if r.lower == r.upper {
		shift := r.fixable * insetAt(math.Abs(r.anchor)+r.meanCost)
		return r.lower - shift, r.upper - shift
	}
	inset := min(insetAt(math.Abs(r.anchor)), (r.upper-r.lower)/2)
	return r.lower + inset, r.upper - inset
}

// priceOf returns a row's working value, clamped to the side that it is beyond.
func (s *Rows[T]) priceOf(r *row[T], penalty float64) float64 {
	if r.weight == 0 {
		return r.multiplier
	}
	lower, upper := s.aims(r)
	own := penalty * r.weight
	return max(r.multiplier+own*(lower-r.activity), 0) + min(r.multiplier+own*(upper-r.activity), 0)
}

// Measure works out the activities, from the kernel's values by place.
func (s *Rows[T]) Measure(x []T) {
	for at := range s.rows {
		r := &s.rows[at]
		r.activity = r.restingActivity + s.current(r).dot(s.host.Workers, x)
	}
}

// Fold precedes a sweep, whose penalty is for the costs as given. It returns the work of the rows in an epoch.
func (s *Rows[T]) Fold(penalty float64) (nonzeros int) {
	for at := range s.rows {
		r := &s.rows[at]
		price := s.priceOf(r, penalty)
		s.current(r).addToCosts(&s.host, r.price-price)
		r.price = price
		nonzeros += len(s.current(r).places) / entriesPerNonzero
	}
	return nonzeros
}

// Update follows a sweep. It moves the multipliers, and returns the rows' share of the primal error.
func (s *Rows[T]) Update(x []T, penalty float64) (primalError float64) {
	s.Measure(x)
	s.points++
	for at := range s.rows {
		r := &s.rows[at]
		next := s.priceOf(r, penalty)
		if r.weight > 0 {
			primalError += math.Abs(next*(next-r.multiplier)) / (penalty * r.weight)
		}
		r.multiplier = next
		r.mean += (next - r.mean) / float64(s.points)
	}
	return primalError
}

// Folded returns what the folded prices have taken off the kernel's objective, and off its bound.
func (s *Rows[T]) Folded() (objective, bound float64) {
	for _, r := range s.rows {
		objective += r.price * r.activity
		if r.price > 0 {
			bound += r.price * r.lower
		} else if r.price < 0 {
			bound += r.price * r.upper
		}
	}
	return objective, bound
}

// Violation returns the most by which a row is missed.
func (s *Rows[T]) Violation() (most float64) {
	for _, r := range s.rows {
		most = max(most, r.lower-r.activity, r.activity-r.upper)
	}
	return most
}

// Prices returns those that are folded into the costs.
func (s *Rows[T]) Prices() (prices []float64) {
	for _, r := range s.rows {
		prices = append(prices, r.price)
	}
	return prices
}

// Read writes the multipliers, or their means since the last restart, by row of the problem.
func (s *Rows[T]) Read(average bool, into []float64) {
	for _, r := range s.rows {
		into[r.number] = r.multiplier
		if average {
			into[r.number] = r.mean
		}
	}
}

// Restart follows the kernel's, which has left it at x. It returns how far the multipliers have come since the last, in the kernel's norm.
func (s *Rows[T]) Restart(x []T, fromAverage bool) (distance float64) {
	s.Widen()
	if fromAverage {
		s.Measure(x)
	}
	for at := range s.rows {
		r := &s.rows[at]
		if fromAverage && s.points > 0 {
			r.multiplier = r.mean
		}
		if r.weight > 0 {
			distance = math.Hypot(distance, (r.multiplier-r.anchor)/math.Sqrt(r.weight))
		}
		r.anchor = r.multiplier
	}
	s.points = 0
	return distance / s.host.CostScale
}
