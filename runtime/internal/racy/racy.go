//go:build !race

// Package racy holds the solver's only data races, and they are deliberate.
//
// During a sweep each column belongs to one worker, but all workers read and
// write what the columns share without a lock. A read may be stale, which the
// theory of asynchronous coordinate descent allows, and of two writes at once
// one may be lost, which the kernel mends by recomputing the values from x.
// Compare-and-swap converges no better and takes up to twice the time.
//
// Go's memory model defines this for values no larger than a machine word: a
// racing read returns some value that was written, never a mixture. No proof
// rests on these values either way: package certify works from copies made
// after all workers have stopped.
//
// Under the race detector the same accesses are atomic, so that any other race
// still shows.
package racy

// Load reads a value that another worker may be writing.
func Load[T float32 | float64](shared *T) T { return *shared }

// Store writes a value that other workers may be using.
func Store[T float32 | float64](shared *T, value T) { *shared = value }

// Detected says that the race detector is on.
const Detected = false
