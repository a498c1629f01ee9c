package blockwise

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// valueAt returns where a member of a group is with a shift.
func valueAt(c *vector.Column, target, shift float64) float64 {
	return min(max(target+shift*float64(c.Reach), c.Lower), c.Upper)
}

// shiftOfGroup returns the shift nearest to 0 at which the members add up to between least and most.
// Their sum is piecewise linear in it, so Newton's method from the last step's shift usually takes one or two passes. Bisection is the safeguard.
func shiftOfGroup(columns []vector.Column, targets []float64, least, most, shift float64) float64 {
	below, above := -infinity, infinity
	for range mostNewtonSteps {
		sum, slope := vector.Fill(columns, targets, shift)
		wanted := min(max(sum, least), most)
		if shift > 0 {
			wanted = least
		} else if shift < 0 {
			wanted = most
		}
		short := wanted - sum
		if math.Abs(short) <= groupTolerance*(1+math.Abs(sum)) {
			return shift
		}
		if short > 0 {
			below = shift
		} else {
			above = shift
		}
		next := shift + short/slope
		if slope == 0 {
			next = pastNextBreak(columns, targets, shift, short)
		}
		if least < most && (next*shift < 0 || math.IsInf(short, 0)) { // the side that is wanted changes at 0
			next = 0
		}
		if !(below < next && next < above) {
			next = (below + above) / 2
		}
		if !(below < next && next < above) {
			return shift
		}
		shift = next
	}
	return shift
}

// pastNextBreak returns the least change of a shift at which some one member would make up a shortfall, were it without its further bound.
func pastNextBreak(columns []vector.Column, targets []float64, shift, short float64) float64 {
	best := math.Copysign(infinity, short)
	for at, target := range targets {
		c := &columns[at]
		value := valueAt(c, target, shift)
		switch {
		case short > 0 && value < c.Upper:
			best = min(best, (min(value+short, c.Upper)-target)/float64(c.Reach))
		case short < 0 && value > c.Lower:
			best = max(best, (max(value+short, c.Lower)-target)/float64(c.Reach))
		}
	}
	return best
}
