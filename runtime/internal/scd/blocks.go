package scd

import (
	"math"
	"math/bits"
	"slices"
)

// blockScratch is a worker's room for one simplex block.
type blockScratch struct {
	entries []blockEntry
	changes []rowChange
	_       [16]byte // keeps the workers' slice headers on separate cache lines
}

type blockEntry struct {
	column                  int32
	target, reach, gradient float64
}

// gather lists the columns of a block that are free to move, and the sum that is left for them.
func (k *General[T]) gather(row int32, skipResting bool, scratch *blockScratch) (entries []blockEntry, total float64) {
	entries, total = scratch.entries[:0], 1
	for _, j := range k.Form.Rows.Indexes(int(row)) {
		if skipResting && k.resting[j] && k.x.Live[j] == 0 {
			continue
		}
		if c := &k.columns[j]; c.lower == c.upper {
			total -= float64(c.lower)
		} else {
			entries = append(entries, blockEntry{column: j, target: float64(k.x.Live[j]), reach: float64(c.reach)})
		}
	}
	scratch.entries = entries
	return entries, total
}

func (k *General[T]) stepBlocks(rows []int32, scratch *blockScratch) (regret T) {
	for _, row := range rows {
		entries, total := k.gather(row, k.schedule == &k.moving, scratch)
		paid, least := 0.0, math.Inf(1)
		for e := range entries {
			entry := &entries[e]
			if entry.gradient = float64(k.gradient(entry.column)); entry.gradient < least {
				least = entry.gradient
			}
			paid += entry.gradient * entry.target
		}
		moving := entries[:0]
		for _, entry := range entries {
			dearer := entry.gradient - least
			rests := entry.target == 0 && k.rests(entry.column, T(dearer))
			if k.resting[entry.column] = rests; !rests {
				entry.target -= dearer * entry.reach * float64(k.stride)
				moving = append(moving, entry)
			}
		}
		if total > 0 && len(entries) > 0 {
			regret += T(math.Abs(paid - least))
		}
		k.settled[row] = len(moving) <= 1
		if project(moving, total); k.coupled[row] {
			k.shorten(moving, scratch)
		}
		for _, entry := range moving {
			k.move(entry.column, T(entry.target))
		}
	}
	return regret
}

type rowChange struct {
	row    int32
	change float64
}

// findCoupled marks the blocks in which two columns share a penalised row.
func (k *General[T]) findCoupled() {
	f := k.Form
	if f.Blocks == nil {
		return
	}
	k.coupled, k.settled = make([]bool, f.NumRows()), make([]bool, f.NumRows())
	lastBlock := make([]int32, f.NumRows()) // + 1
	for _, row := range f.Blocks {
		for _, j := range f.Rows.Indexes(int(row)) {
			for _, i := range f.Transposed.Indexes(int(j)) {
				k.coupled[row], lastBlock[i] = k.coupled[row] || lastBlock[i] == row+1, row+1
			}
		}
	}
}

// shorten cuts a block's step back when its columns push a shared row the same
// way, so that the curvature along the step is more than each has by itself.
func (k *General[T]) shorten(entries []blockEntry, scratch *blockScratch) {
	size := 0
	for _, entry := range entries {
		if entry.target != float64(k.x.Live[entry.column]) {
			size += int(k.start[entry.column+1] - k.start[entry.column])
		}
	}
	// The change in each row is added up in a hash table, whose slots hold row + 1.
	size = 2 << bits.Len(uint(min(size, len(k.working))))
	changes := slices.Grow(scratch.changes[:0], size)[:size]
	clear(changes)
	var assumed, actual float64
	for _, entry := range entries {
		step := entry.target - float64(k.x.Live[entry.column])
		assumed += step * step / entry.reach
		for e := k.start[entry.column]; e < k.start[entry.column+1] && step != 0; e++ {
			row, change := k.index[e]+1, step*float64(k.value[e])
			at := int(uint64(row)*0x9e3779b97f4a7c15>>32) & (size - 1)
			for changes[at].row != row && changes[at].row != 0 {
				at = (at + 1) & (size - 1)
			}
			actual += change * (change + 2*changes[at].change)
			changes[at] = rowChange{row, changes[at].change + change}
		}
	}
	scratch.changes = changes
	for e := 0; e < len(entries) && actual > assumed; e++ {
		old := float64(k.x.Live[entries[e].column])
		entries[e].target = old + (entries[e].target-old)*assumed/actual
	}
}

// projectBlocks puts x on the simplexes, before there are working values to keep.
func (k *General[T]) projectBlocks() {
	k.Workers.Each(func(worker int) {
		from, to := k.Workers.Share(worker, len(k.Form.Blocks))
		for _, row := range k.Form.Blocks[from:to] {
			entries, total := k.gather(row, false, &k.scratch[worker])
			for e := range entries {
				entries[e].reach = 1
			}
			project(entries, total)
			for _, entry := range entries {
				k.x.Live[entry.column] = T(entry.target)
			}
		}
	})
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
