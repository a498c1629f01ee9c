package sample

import (
	"math"
	"math/rand/v2"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Weighted returns a problem of so many binary and continuous columns, with rows of every sense and coefficients of both signs, some of
// them tenths. The binary ones come first, and each continuous one is bounded by one of them. Most seeds have a planted answer.
func Weighted(seed uint64, binaries, continuous int) *lp.Problem {
	random := rand.New(rand.NewPCG(seed, 16))
	n := binaries + continuous
	costs, planted := make([]float64, n), make([]float64, n)
	for j := range costs {
		costs[j], planted[j] = float64(random.IntN(21)-12), float64(random.IntN(2))
	}
	p := Pairs(lp.Cover, costs, nil)
	for j := binaries; j < n; j++ {
		gate, most := random.IntN(binaries), float64(2+random.IntN(8))
		p.Binary[j], p.Upper[j] = false, []float64{most, 2 * most, math.Inf(1)}[random.IntN(3)]
		planted[j] = planted[gate] * float64(random.IntN(int(most)))
		addRow(p, lp.General, []int{gate, j}, []float64{-most, 1}, math.Inf(-1), 0)
	}
	for range 2 + random.IntN(binaries) {
		columns, unit := random.Perm(n)[:2+random.IntN(min(n-1, 7))], []float64{1, 1, 0.1}[random.IntN(3)]
		largest, activity := []int{1, 3, 12}[random.IntN(3)], 0.0
		values := make([]float64, len(columns))
		for at, j := range columns {
			values[at] = float64(1 + random.IntN(largest))
			if random.IntN(4) == 0 {
				values[at] *= -float64(1 + random.IntN(3))
			}
			activity += values[at] * planted[j]
			values[at] *= unit
		}
		lower, upper := unit*(activity-float64(random.IntN(largest+1))), unit*(activity+float64(random.IntN(largest+1)))
		switch random.IntN(12) {
		case 0:
			lower, upper = unit*(activity+1), math.Inf(1)
		case 1:
		case 2, 3, 4:
			upper = math.Inf(1)
		default:
			lower = math.Inf(-1)
		}
		addRow(p, lp.General, columns, values, lower, upper)
	}
	return p
}
