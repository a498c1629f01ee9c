package certify

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// Forcing returns the bound of some multipliers, and what it is at least
// when a binary column is forced: for a positive entry, the bound plus that if the column is 1, and
// for a negative one, the bound less that if it is 0.
func (j *Judge) Forcing(at form.Point) (bound float64, rises []float64) {
	const safe = 1 - 1e-12
	f := j.form
	bound, rises = j.Measure(at).Bound, make([]float64, f.NumColumns())
	j.workers.EachLines(f.Transposed.Start, func(from, to int) {
		for column := from; column < to; column++ {
			if f.Binary[column] && !f.InBlock[column] && j.lower[column] == 0 && j.upper[column] == 1 {
				reduced, slack := j.reducedCost(column, at.U)
				rises[column] = safe * (max(reduced-slack, 0) + min(reduced+slack, 0))
			}
		}
	})
	for _, row := range f.Blocks {
		columns, least := f.Rows.Indexes(int(row)), math.Inf(1)
		for _, column := range columns {
			reduced, slack := j.reducedCost(int(column), at.U)
			if rises[column] = reduced - slack; f.Upper[column] > 0 {
				least = min(least, rises[column])
			}
		}
		pinned := f.Rows.Dot(int(row), f.Lower) > 0
		for _, column := range columns {
			if rises[column] = safe * (rises[column] - least); pinned || !f.Binary[column] || f.Upper[column] == 0 {
				rises[column] = 0
			}
		}
	}
	return bound, rises
}
