package dive

import (
	"math"
	"slices"
)

// keepDecided keeps the columns that the LP is the surest of, by their reduced costs with some noise. It is not sure of those on
// which the answer differs from it. A one that the LP leaves to its row, such as a label, is free, and so moves if an alternative is.
func (d *Diver) keepDecided(answer []float64, freed float64) []bool {
	p, relaxation, noise := d.Root.Problem, d.Root.Relaxation, d.Root.leastPenalty()
	sureness := make([]float64, len(answer))
	var sample []float64
	for j, value := range answer {
		sureness[j] = d.Random.Float64() * (1 - math.Abs(value-relaxation.X[j]))
		if relaxation.ReducedCosts != nil {
			sureness[j] *= math.Abs(relaxation.ReducedCosts.ByColumn[j]) + noise
		}
		if p.Binary[j] && p.Lower[j] < p.Upper[j] && value == 0 && d.Random.IntN(len(answer)) < surenessSample {
			sample = append(sample, sureness[j])
		}
	}
	kept := make([]bool, len(answer))
	if sample == nil {
		return kept
	}
	slices.Sort(sample)
	limit := sample[int(freed*float64(len(sample)-1))]
	for j, value := range answer {
		kept[j] = sureness[j] > limit && (value == 0 || sureness[j] > 2*noise)
	}
	return kept
}

// keepAgreed keeps at random the columns on which the answer and the LP agree, as RINS does. The zeros of a sparse answer are never kept.
func (d *Diver) keepAgreed(answer []float64, freed float64) []bool {
	kept, ones := make([]bool, len(answer)), 0.0
	for _, value := range answer {
		ones += min(value, 1)
	}
	sparse := 4*ones < float64(len(answer))
	for j, value := range answer {
		if value == 1 || !sparse {
			kept[j] = d.Random.Float64() > freed*(0.5+math.Abs(value-d.Root.Relaxation.X[j]))
		}
	}
	return kept
}

// keepAllButConnected keeps the ones of the answer, except those near a random one. It walks
// from column to column through their rows, by those that the answer or the LP uses.
func (d *Diver) keepAllButConnected(answer []float64, freed float64) []bool {
	p, columns := d.Root.Problem, d.Root.columns()
	kept, seen, rowSeen := make([]bool, len(answer)), make([]bool, len(answer)), make([]bool, p.NumRows())
	var ones, frontier []int32
	for j, value := range answer {
		if value == 1 && p.Binary[j] {
			kept[j] = true
			ones = append(ones, int32(j))
		}
	}
	for wanted := int(math.Ceil(freed * float64(len(ones)))); wanted > 0; {
		if len(frontier) == 0 {
			frontier = append(frontier, ones[d.Random.IntN(len(ones))])
		}
		at := d.Random.IntN((len(frontier) + 1) / 2)
		j := frontier[at]
		frontier[at] = frontier[0]
		frontier = frontier[1:]
		if kept[j] {
			kept[j] = false
			wanted--
		}
		for _, i := range columns.Indexes(int(j)) {
			if rowSeen[i] {
				continue
			}
			rowSeen[i] = true
			for _, other := range p.Rows.Indexes(int(i)) {
				if !seen[other] && (answer[other] != 0 || d.Root.Relaxation.X[other] > integral) {
					seen[other] = true
					frontier = append(frontier, other)
				}
			}
		}
	}
	return kept
}
