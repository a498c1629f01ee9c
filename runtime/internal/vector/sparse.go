package vector

import "github.com/thetis-lp/thetis/runtime/internal/racy"

// The sums keep four running totals, so that no addition waits for the one
// before. Entries after the last whole four go to the first.

func sum(shared []float64, indexes []int32) float64 {
	var totals [4]float64
	for e, i := range indexes {
		if e >= len(indexes)&^3 {
			e = 0
		}
		totals[e&3] += racy.Load(&shared[i])
	}
	return (totals[0] + totals[1]) + (totals[2] + totals[3])
}

func sumPositive(shared []float32, indexes []int32) float32 {
	var a, b, c, d float32
	for ; len(indexes) >= 4; indexes = indexes[4:] {
		a += positive(racy.Load(&shared[indexes[0]]))
		b += positive(racy.Load(&shared[indexes[1]]))
		c += positive(racy.Load(&shared[indexes[2]]))
		d += positive(racy.Load(&shared[indexes[3]]))
	}
	for _, i := range indexes {
		a += positive(racy.Load(&shared[i]))
	}
	return (a + b) + (c + d)
}

func add(shared []float32, indexes []int32, change float32) {
	for _, i := range indexes {
		racy.Store(&shared[i], racy.Load(&shared[i])+change)
	}
}

// SetColumn is what does not change about a column of Sets. Its reach is 1 over its curvature.
type SetColumn struct{ Cost, Lower, Upper, Reach float32 }

// Sets is a problem whose rows are all sign·Σ x ≥ sign·side.
type Sets struct {
	Columns []SetColumn
	X       []float32
	// Column j is in the rows from Index[Start[j]] up to Index[End[j]].
	Start, End, Index []int32
	Working           []float32 // by row
	// Resting says of each column that its last step found it pushed against a bound by a gradient
	// whose square is above Margin times its curvature, or above CostMargin times the square of its cost.
	Resting            []bool
	Margin, CostMargin float32

	Sign     float32
	DualStep float32 // sign times the penalty
	Stride   float32 // the share of the full step, over the penalty
}

func stepSets(s *Sets, list []int32) (regret float32) {
	for _, j := range list {
		rows, c, old := s.Index[s.Start[j]:s.End[j]], &s.Columns[j], s.X[j]
		gradient := c.Cost - float32(s.Sign*sumPositive(s.Working, rows))
		lost := max(float32(gradient*(old-c.Lower)), float32(gradient*(old-c.Upper)))
		if lost == 0 {
			square := float32(gradient * gradient)
			s.Resting[j] = float32(square*c.Reach) > s.Margin || c.Cost != 0 && square > float32(s.CostMargin*float32(c.Cost*c.Cost))
			continue
		}
		reach := max(1/float32(len(rows)+1), c.Reach) // where rows are left out, the one more allows for one that has since become tight
		x := min(max(old-float32(float32(gradient*reach)*s.Stride), c.Lower), c.Upper)
		regret += lost
		s.X[j], s.Resting[j] = x, false
		add(s.Working, rows, float32(s.DualStep*(old-x)))
	}
	return regret
}
