package dive

import (
	"cmp"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// whole is how near to 0 or 1 an LP value counts as that.
const whole = 0.02

// rank lists the free binary columns that are worth setting to 1, the first choice first. A bold dive goes by their
// values. A careful one wants a column whose two branches both differ much from the LP's point.
func (d *diver) rank(p *lp.Problem, x []float64) []int32 {
	type choice struct {
		column int32
		merit  float64
	}
	var choices []choice
	fallback := choice{column: -1, merit: -1}
	for j, value := range x {
		if !p.Binary[j] || p.Lower[j] == p.Upper[j] {
			continue
		}
		if doubt := min(value, 1-value) + value*1e-9; doubt > fallback.merit {
			fallback = choice{int32(j), doubt}
		}
		switch {
		case value < whole:
		case d.bold:
			choices = append(choices, choice{int32(j), value * (1 - d.noise*d.random.Float64())})
		case value < 1-whole:
			const bestValue = 0.6
			choices = append(choices, choice{int32(j), min(value/bestValue, (1-value)/(1-bestValue)) * (1 - d.noise*d.random.Float64())})
		}
	}
	if choices == nil && fallback.column >= 0 {
		choices = append(choices, fallback)
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.merit, a.merit) })
	order := make([]int32, len(choices))
	for at, c := range choices {
		order[at] = c.column
	}
	return order
}

// batch returns how many of the ranked columns to set at once: in a bold dive, those that
// the LP has nearly chosen, and beyond them as many as it falls short of by a small share of what is left.
func (d *diver) batch(order []int32, x []float64) (count int) {
	const share, likely = 0.02, 0.6
	if !d.bold {
		return 1
	}
	var left, risk float64
	for _, j := range order {
		left += x[j]
	}
	for _, j := range order {
		if count > 0 && (x[j] < likely || risk > max(share*left, whole)) {
			break
		}
		count, risk = count+1, risk+max(1-whole-x[j], 0)
	}
	return count
}
