package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// draft is a problem and what one rule has decided about it.
type draft struct {
	*lp.Problem // a copy, with its own bounds once a column is fixed
	ctx         context.Context
	effort      Effort
	work, spent int // the first is what is left

	pays  func() // as in ReduceWatched
	drops int

	fixed   int
	dropped []bool // by row, or nil
	// tied is nil, or has for each column 0, or k + 1 if it equals column k, or −(k + 1) if it is 1 − that.
	tied []int32
	// pairs lists the columns of new rows of the kind pairKind, two for each.
	pairs    []int32
	pairKind lp.RowKind
	// tidy asks for the fixed columns and the idle rows to go, even if this rule has changed nothing.
	tidy bool
	// tightened says that its rows have coefficients and sides of their own.
	tightened bool
	clash     int // a column in a part of the problem that has no answer, or −1
}

func newDraft(ctx context.Context, p *lp.Problem, effort Effort) *draft {
	own := *p
	return &draft{Problem: &own, ctx: ctx, effort: effort, clash: -1}
}

// allow sets the rule's work: so many passes over the problem, or more on a small one.
func (d *draft) allow(passes, onSmall int) {
	size := len(d.Rows.Index) + d.NumColumns() + leastSize
	d.work = max(passes*size, min(onSmall*size, mostSmallWork))
	if d.effort == Quick {
		d.work /= quickRatio
	}
}

// spend takes some work, and reports whether there is any left.
func (d *draft) spend(work int) bool {
	before := d.work
	d.work -= work
	d.spent += work
	if before>>pollWorkBits != d.work>>pollWorkBits && d.ctx.Err() != nil {
		d.work = -1
	}
	return d.work >= 0
}

func (d *draft) isFree(j int32) bool { return d.Lower[j] < d.Upper[j] }

func (d *draft) fix(j int, value float64) {
	if d.Lower[j] == d.Upper[j] {
		return
	}
	d.fixed++
	if d.fixed == 1 {
		d.Lower, d.Upper = slices.Clone(d.Lower), slices.Clone(d.Upper)
	}
	d.tellIfPaying(d.fixed, d.NumColumns())
	d.Lower[j], d.Upper[j] = value, value
}

func (d *draft) drop(i int) {
	if d.dropped == nil {
		d.dropped = make([]bool, d.NumRows())
	}
	d.dropped[i] = true
	d.drops++
	d.tellIfPaying(d.drops, d.NumRows())
}

func (d *draft) tellIfPaying(removed, of int) {
	if d.pays != nil && removed == of/payingRatio+1 {
		d.pays()
	}
}

func (d *draft) isDropped(i int) bool { return d.dropped != nil && d.dropped[i] }

// margin returns a miss that no check of a row of binary columns forgives, when its terms sum to size.
func margin(size float64) float64 { return 2*lp.Tolerance(size) + 0x1p-50*size }

// reach returns the least and the greatest activity of row i.
func (d *draft) reach(i int) (least, greatest float64) {
	for e, to := d.Rows.Span(i); e < to; e++ {
		a, j := d.Rows.At(e), d.Rows.Index[e]
		if a > 0 {
			least, greatest = least+a*d.Lower[j], greatest+a*d.Upper[j]
		} else {
			least, greatest = least+a*d.Upper[j], greatest+a*d.Lower[j]
		}
	}
	return least, greatest
}

// isIdle reports whether row i holds at every point within the bounds.
func (d *draft) isIdle(i int) bool {
	if d.Kind[i] == lp.Abs {
		return false
	}
	least, greatest := d.reach(i)
	return d.Kind[i] == lp.Bound || least >= d.RowLower[i] && greatest <= d.RowUpper[i]
}

// fixByCost fixes each column whose cheaper direction can break no row.
func fixByCost(d *draft) {
	const down, up = 1, 2
	locked := make([]uint8, d.NumColumns())
	for i, kind := range d.Kind {
		var raising uint8 // the directions that are locked for a positive entry
		if kind == lp.Abs || !math.IsInf(d.RowLower[i], -1) {
			raising |= down
		}
		if kind == lp.Abs || !math.IsInf(d.RowUpper[i], 1) {
			raising |= up
		}
		for e, to := d.Rows.Span(i); e < to && kind != lp.Bound; e++ {
			if d.Rows.At(e) > 0 {
				locked[d.Rows.Index[e]] |= raising
			} else {
				locked[d.Rows.Index[e]] |= raising>>1 | raising&down<<1
			}
		}
	}
	for j, cost := range d.Cost {
		switch {
		case cost >= 0 && locked[j]&down == 0 && !math.IsInf(d.Lower[j], -1):
			d.fix(j, d.Lower[j])
		case cost <= 0 && locked[j]&up == 0 && !math.IsInf(d.Upper[j], 1):
			d.fix(j, d.Upper[j])
		}
	}
}
