// Package team runs the passes of a solve on several goroutines.
package team

import "sync"

// Size is a number of workers, at least 1.
type Size int

// For returns how many of the threads pay off on a problem: with fewer
// nonzeros each, waking them and sharing cache lines costs more than they save.
func For(threads, nonzeros int) Size {
	const nonzerosEach = 400_000
	return Size(max(min(threads, nonzeros/nonzerosEach), 1))
}

// Each runs work once for each worker, and waits for all.
func (s Size) Each(work func(worker int)) {
	var group sync.WaitGroup
	for worker := 1; worker < int(s); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// Both runs two tasks, at once if there are two workers.
func (s Size) Both(first, second func()) {
	min(s, 2).Split(2, func(from, to int) {
		for _, task := range []func(){first, second}[from:to] {
			task()
		}
	})
}

// Share returns a worker's equal part of the range from 0 up to count.
func (s Size) Share(worker, count int) (from, to int) {
	return count * worker / int(s), count * (worker + 1) / int(s)
}

// Split runs work on each worker's share.
func (s Size) Split(count int, work func(from, to int)) {
	s.Each(func(worker int) { work(s.Share(worker, count)) })
}

// Gather is Split for work that returns a result. The results are in order.
func Gather[Result any](s Size, count int, work func(from, to int) Result) []Result {
	results := make([]Result, s)
	s.Each(func(worker int) { results[worker] = work(s.Share(worker, count)) })
	return results
}
