package vector

import (
	"unsafe"

	"github.com/thetis-lp/thetis/runtime/internal/racy"
)

// StepPairs steps the bundles from one up to another.
func StepPairs(p *Pairs, from, to int, sums *PairSums) {
	if assembly {
		stepPairsAVX2(p, from, to, sums)
	} else {
		stepPairs(p, from, to, sums)
	}
}

// StepPotts steps the nodes from one up to another. room has a Quad for each of a node's.
func StepPotts(p *Potts, from, to int, room []Quad, sums *PottsSums) {
	if assembly {
		stepPottsAVX2(p, from, to, room[:p.Quads], sums)
	} else {
		stepPotts(p, from, to, room, sums)
	}
}

func base[T any](list []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(list)) }

// Sum adds up the values at the indexes.
func Sum(shared []float64, indexes []int32) float64 {
	switch {
	case len(indexes) == 2:
		return racy.Load(&shared[indexes[0]]) + racy.Load(&shared[indexes[1]])
	case assembly:
		return sumAVX2(base(shared), base(indexes), len(indexes))
	}
	return sum(shared, indexes)
}

// SumPositive adds up the positive values at the indexes.
func SumPositive(shared []float32, indexes []int32) float32 {
	if assembly {
		return sumPositiveAVX2(base(shared), base(indexes), len(indexes))
	}
	return sumPositive(shared, indexes)
}

// Add adds a change at each index.
func Add(shared []float32, indexes []int32, change float32) {
	if assembly {
		addAVX2(base(shared), base(indexes), len(indexes), change)
	} else {
		add(shared, indexes, change)
	}
}

// StepSets steps in each listed column, and returns what they lost by not being at the bounds that their gradients pointed to.
func StepSets(s *Sets, list []int32) (regret float32) {
	if assembly {
		return stepSetsAVX2(s, list)
	}
	return stepSets(s, list)
}

// StepSingles steps in each of some columns in turn.
func StepSingles(m *Matrix, from, to int, sums *StepSums) {
	if assembly {
		stepSinglesAVX2(m, from, to, sums)
	} else {
		stepSingles(m, from, to, sums)
	}
}

// Aim sets the targets of the columns from one on: where a gradient step would take each without its bounds.
func Aim(m *Matrix, from int, targets []float64) {
	if assembly {
		aimAVX2(m, from, targets)
	} else {
		aim(m, from, targets)
	}
}

// Move takes each of the columns from one on to its target plus a shift times its reach, within its bounds and below a ceiling.
func Move(m *Matrix, from int, targets []float64, shift, ceiling float64, sums *StepSums) {
	if assembly {
		moveAVX2(m, from, targets, shift, ceiling, sums)
	} else {
		move(m, from, targets, shift, ceiling, sums)
	}
}

// Fill returns what some columns would add up to if they were moved with a shift, and how fast that grows with it.
func Fill(columns []Column, targets []float64, shift float64) (sum, slope float64) {
	if assembly {
		return fillAVX2(unsafe.SliceData(columns), targets, shift)
	}
	return fill(columns, targets, shift)
}

// Press returns the sum of the targets above a level, weighted by their columns' curvatures, and the sum of those weights.
func Press(columns []Column, targets []float64, level float64) (sum, weight float64) {
	if assembly {
		return pressAVX2(unsafe.SliceData(columns), targets, level)
	}
	return press(columns, targets, level)
}

// UpdateRows moves each multiplier to its row's price, and then the multiplier and the pull a share of the way back to their anchors.
func UpdateRows(rows []Row, multipliers, pulls []float64, anchoring float64, sums *RowSums) {
	done := 0
	if assembly && len(rows) >= RowWidth {
		done = len(rows) &^ (RowWidth - 1)
		updateRowsAVX2(rows[:done], &multipliers[0], &pulls[0], anchoring, sums)
	}
	updateRows(rows[done:], multipliers[done:], pulls[done:], anchoring, sums)
}
