package scd

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// core is the part of a uniform matrix that matters for the moment: the moving
// columns, in the rows that are tight or nearly so. Sweeps over it are shorter,
// and their steps longer, as a slack row adds no curvature.
//
// The other rows' working values are left as they are, and catch up when the core is left.
type core[T vector.Real] struct {
	index []int32 // a copy of the transposed matrix, with each moving column's rows in the core first
	hot   []int32 // by column: how many those are
	since []T     // by column: the value that the other rows have seen
	slack T       // a row is in the core if its working value is above this
	inUse bool
}

// unrest returns the typical move of a multiplier in the last update.
func (k *General[T]) unrest() T {
	var moves, count float64
	for _, part := range team.Gather(k.Workers, len(k.working), func(from, to int) (part [2]float64) {
		step := max((to-from)/1024, 1) | 1
		for i := from; i < to; i += step {
			if center := k.center.Live[i]; center != 0 {
				pull := float64(k.working[i] - center)
				part[0], part[1] = part[0]+pull*pull, part[1]+1
			}
		}
		return part
	}) {
		moves, count = moves+part[0], count+part[1]
	}
	if count == 0 {
		return T(math.Inf(1))
	}
	return T(math.Sqrt(moves / count))
}

func (k *General[T]) openCore(slack T) {
	if k.core.index == nil {
		k.core = core[T]{index: make([]int32, len(k.index)), hot: make([]int32, len(k.columns)), since: make([]T, len(k.columns))}
	}
	k.core.slack, k.core.inUse = slack, true
}

// enter puts a column's rows in order, and returns how many are in the core.
func (k *General[T]) enter(j int32) int {
	rows := k.index[k.start[j]:k.start[j+1]]
	sorted, hot, cold := k.core.index[k.start[j]:k.start[j+1]], 0, len(rows)-1
	for _, i := range rows {
		sorted[hot], sorted[cold] = i, i
		step := 0 // in this form, the compiler needs no branch
		if k.working[i] > k.core.slack {
			step = 1
		}
		hot, cold = hot+step, cold+step-1
	}
	k.core.hot[j], k.core.since[j] = int32(hot), k.x.Live[j]
	return hot
}

// leaveCore tells the rows outside the core how x has moved.
func (k *General[T]) leaveCore() {
	if !k.core.inUse {
		return
	}
	s, c := &k.moving, &k.core
	c.inUse = false
	k.Workers.Deal(k.workersFor(s), len(s.runs), func(_, number int) {
		for _, j := range s.list[s.runs[number].From:s.runs[number].To] {
			if moved := c.since[j] - k.x.Live[j]; moved != 0 {
				vector.Add(k.working, c.index[k.start[j]+c.hot[j]:k.start[j+1]], k.sign*k.penalty*moved)
			}
		}
	})
}
