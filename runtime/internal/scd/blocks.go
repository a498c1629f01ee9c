package scd

import (
	"math"
	"slices"
)

// blockScratch is a worker's room for one simplex block.
type blockScratch struct {
	entries []blockEntry
	changes []rowChange
	_       [16]byte // keeps the workers' slice headers on separate cache lines
}

type blockEntry struct {
	column        int32
	target, reach float64
}

// gather lists the columns of a block that are free to move, and the sum that
// is left for them.
func (k *Kernel[T]) gather(row int32, scratch *blockScratch) (entries []blockEntry, total float64) {
	entries, total = scratch.entries[:0], 1
	for _, j := range k.form.Rows.Indexes(int(row)) {
		if c := &k.columns[j]; c.lower == c.upper {
			total -= float64(c.lower)
		} else {
			entries = append(entries, blockEntry{j, float64(k.x[j]), float64(c.reach)})
		}
	}
	scratch.entries = entries
	return entries, total
}

func (k *Kernel[T]) stepBlocks(rows []int32, scratch *blockScratch) (regret T) {
	inverse := float64(k.stride / k.penalty)
	for _, row := range rows {
		entries, total := k.gather(row, scratch)
		var paid, largest T
		least, second := T(math.Inf(1)), T(math.Inf(1))
		for e := range entries {
			entry := &entries[e]
			gradient := k.gradient(entry.column)
			paid += gradient * T(entry.target)
			entry.target -= float64(gradient) * entry.reach * inverse
			least, second = min(least, gradient), min(second, max(least, gradient))
			largest = max(largest, abs(gradient), abs(k.columns[entry.column].cost))
		}
		if total > 0 && len(entries) > 0 {
			regret += abs(paid - least)
		}
		k.resting[k.form.Rows.Indexes(int(row))[0]] = paid == least && second-least >= margin*largest
		project(entries, total)
		if k.scaling.coupled[row] {
			k.shorten(entries, scratch)
		}
		for _, entry := range entries {
			k.move(entry.column, T(entry.target))
		}
	}
	return regret
}

type rowChange struct {
	row    int32
	change float64
}

// shorten cuts a block's step back when its columns push a shared row the same
// way, so that the curvature along the step is more than each has by itself.
func (k *Kernel[T]) shorten(entries []blockEntry, scratch *blockScratch) {
	changes := scratch.changes[:0]
	var assumed, actual float64
	for _, entry := range entries {
		step := entry.target - float64(k.x[entry.column])
		assumed += step * step / entry.reach
		for e := k.start[entry.column]; e < k.start[entry.column+1] && step != 0; e++ {
			changes = append(changes, rowChange{k.index[e], step * float64(k.value[e])})
		}
	}
	scratch.changes = changes
	slices.SortFunc(changes, func(a, b rowChange) int { return int(a.row - b.row) })
	var sum float64
	for at, c := range changes {
		if sum += c.change; at+1 == len(changes) || changes[at+1].row != c.row {
			actual, sum = actual+sum*sum, 0
		}
	}
	for e := 0; e < len(entries) && actual > assumed; e++ {
		old := float64(k.x[entries[e].column])
		entries[e].target = old + (entries[e].target-old)*assumed/actual
	}
}

// projectBlocks puts x on the simplexes, before there are working values to keep.
func (k *Kernel[T]) projectBlocks() {
	for _, row := range k.form.Blocks {
		entries, total := k.gather(row, &k.scratch[0])
		for e := range entries {
			entries[e].reach = 1
		}
		project(entries, total)
		for _, entry := range entries {
			k.x[entry.column] = T(entry.target)
		}
	}
}

// project replaces the targets y by the nearest x ≥ 0 that sums to total, where
// distance is Σ (x − y)² / reach. That is x = max(y − τ·reach, 0), and
// Michelot's method finds τ: solve for it as if all remaining entries were
// positive, drop those that are not, and repeat.
func project(entries []blockEntry, total float64) {
	positive := entries
	if total <= 0 {
		positive = nil
	}
	for len(positive) > 1 {
		var sum, reach float64
		for _, entry := range positive {
			sum, reach = sum+entry.target, reach+entry.reach
		}
		shift, kept := (sum-total)/reach, 0
		for e, entry := range positive {
			if entry.target > shift*entry.reach {
				positive[e], positive[kept] = positive[kept], entry
				kept++
			}
		}
		if kept == len(positive) {
			for e := range positive {
				positive[e].target -= shift * positive[e].reach
			}
			break
		}
		positive = positive[:max(kept, 1)] // 0 only when rounding swallows the total
	}
	if len(positive) == 1 {
		positive[0].target = total
	}
	for e := len(positive); e < len(entries); e++ {
		entries[e].target = 0
	}
}
