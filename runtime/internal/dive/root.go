package dive

import (
	"math"
	"slices"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/cuts"
	"github.com/thetis-lp/thetis/runtime/internal/relax"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// Root is a view with a solved LP, and what its divers share. It is safe for several goroutines.
type Root struct {
	*view.View
	columns  func() *lp.Matrix
	withCuts func() *lp.Problem
	// penalties has the sizes of the LP's reduced costs, in increasing order.
	penalties func() []float64
}

// NewRoot returns the root of a view. It takes no time, as the first diver to need something works it out.
func NewRoot(v *view.View) *Root {
	return &Root{
		View:      v,
		columns:   sync.OnceValue(func() *lp.Matrix { return new(v.Problem.Columns(lp.Bound)) }),
		withCuts:  sync.OnceValue(func() *lp.Problem { return cuts.Append(v.Problem, v.Relaxation.Cuts) }),
		penalties: sync.OnceValue(func() []float64 { return sortedPenalties(v.Relaxation.ReducedCosts) }),
	}
}

func sortedPenalties(reduced *relax.ReducedCosts) (sizes []float64) {
	if reduced == nil {
		return nil
	}
	for _, cost := range reduced.ByColumn {
		sizes = append(sizes, math.Abs(cost))
	}
	slices.Sort(sizes)
	return sizes
}

// leastPenalty returns a reduced cost that is too small to tell from the LP's noise.
func (r *Root) leastPenalty() float64 {
	sizes := r.penalties()
	if len(sizes) == 0 {
		return 0
	}
	return noiseShare*sizes[len(sizes)/2] + math.SmallestNonzeroFloat32
}

// IsProvable reports whether so few columns of a view are free that the whole tree is worth a try.
func IsProvable(v *view.View) bool {
	return v.Free*len(v.Problem.Rows.Index) <= provableNonzeros*v.Problem.NumColumns()
}

// FixByReducedCost fixes the columns whose other value would give a bound that prunes, except where a point to keep,
// which may be nil, has that value. It returns p itself if there are none.
func FixByReducedCost(p *lp.Problem, reduced *relax.ReducedCosts, prunes func(bound float64) bool, keep []float64) *lp.Problem {
	if reduced == nil {
		return p
	}
	fixed := p
	// Pruning takes a lock and is monotone, so it is asked only about costs between these.
	enough, tooLittle := math.Inf(1), 0.0
	for j, cost := range reduced.ByColumn {
		value := 0.0
		if cost < 0 {
			value, cost = 1, -cost
		}
		if cost <= tooLittle || p.Lower[j] == p.Upper[j] || keep != nil && keep[j] != value {
			continue
		}
		if cost < enough && !prunes(math.Nextafter(reduced.Bound+cost, math.Inf(-1))) {
			tooLittle = cost
			continue
		}
		enough = min(enough, cost)
		if fixed == p {
			fixed = withOwnBounds(p)
		}
		fixed.Lower[j], fixed.Upper[j] = value, value
	}
	return fixed
}

func withOwnBounds(p *lp.Problem) *lp.Problem {
	own := *p
	own.Lower, own.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	return &own
}
