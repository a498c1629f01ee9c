// Package parallel spreads the compiler's work over threads, in ways whose results do not depend on their number.
//
// [Team.Each] runs tasks that touch different data. A [Stream] prepares tasks ahead of a consumer that takes
// them in order. The calling goroutine is always one of the workers, so one thread means no other goroutine.
// A panic in a worker is raised again in the caller, which can recover from it.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	// usualGrain makes a task last a few tenths of a millisecond, and keeps its data in a core's own cache.
	usualGrain = 1 << 12
	// mostThreads is where the steps that run in order take all the time. More workers would only hold more buffers.
	mostThreads = 16
)

// Team says how work is divided.
type Team struct {
	Threads int
	// Grain is about how many rows or loop steps make a task.
	Grain int
}

// NewTeam returns a team of at most so many threads. With 0 it has one for each core.
func NewTeam(threads int) Team {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return Team{Threads: min(threads, mostThreads), Grain: usualGrain}
}

// Alone returns the team for work inside a task.
func (t Team) Alone() Team { return Team{Threads: 1, Grain: t.Grain} }

// Each calls work for the tasks from 0 up to count, and returns when all are done.
func (t Team) Each(count int, work func(task int)) {
	var taken atomic.Int64
	var failure atomic.Pointer[Panic]
	drain := func() {
		caught := Catch(func() {
			for task := taken.Add(1) - 1; task < int64(count) && failure.Load() == nil; task = taken.Add(1) - 1 {
				work(int(task))
			}
		})
		failure.CompareAndSwap(nil, caught)
	}
	var helpers sync.WaitGroup
	for range min(t.Threads, count) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
	failure.Load().Raise()
}

// Parts returns into how many parts so many items are worth dividing, at most one for each thread.
func (t Team) Parts(items int) int { return max(min(t.Threads, items/t.Grain), 1) }

// EachPart divides the items from 0 up to count into equal parts, and calls work for each.
func (t Team) EachPart(parts, count int, work func(part, from, to int)) {
	start := func(part int) int { return int(int64(count) * int64(part) / int64(parts)) }
	t.Each(parts, func(part int) { work(part, start(part), start(part+1)) })
}

// Ranges calls work for ranges that together are the items from 0 up to count.
func (t Team) Ranges(count int, work func(from, to int)) {
	t.EachPart(t.Parts(count), count, func(_, from, to int) { work(from, to) })
}
