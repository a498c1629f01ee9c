package cuts

import (
	"cmp"
	"math"
	"slices"
)

// Select returns up to so many of the deepest cuts over some columns, leaving out each that is nearly parallel to a deeper one.
// Only those that share its first column are compared with it, so that this takes near-linear time.
func Select(all []Cut, columns, most int) (chosen []Cut) {
	slices.SortStableFunc(all, func(a, b Cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	dense, users := make([]float64, columns), map[int32][]int32{}
	for _, c := range all {
		if len(chosen) == most {
			break
		}
		rarest := c.Index[0]
		for e, j := range c.Index {
			dense[j] = c.Value[e]
			if len(users[j]) < len(users[rarest]) && len(c.Index) <= shortCut {
				rarest = j
			}
		}
		rivals := users[rarest]
		rivals = rivals[max(len(rivals)-mostRivals, 0):]
		parallel := slices.ContainsFunc(rivals, func(at int32) bool { return cosine(&chosen[at], &c, dense) > mostCosine })
		for _, j := range c.Index {
			dense[j] = 0
			if !parallel {
				users[j] = append(users[j], int32(len(chosen)))
			}
		}
		if !parallel {
			chosen = append(chosen, c)
		}
	}
	return chosen
}

// cosine returns that of the angle between two cuts, the second of which is also in dense.
func cosine(a, b *Cut, dense []float64) float64 {
	var product, squaresOfA, squaresOfB float64
	for e, j := range a.Index {
		product += a.Value[e] * dense[j]
		squaresOfA += a.Value[e] * a.Value[e]
	}
	for _, value := range b.Value {
		squaresOfB += value * value
	}
	return product / math.Sqrt(squaresOfA*squaresOfB)
}
