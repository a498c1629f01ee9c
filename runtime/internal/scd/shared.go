//go:build !race

package scd

import (
	"math"
	"unsafe"
)

// This file holds the kernel's only data race, and it is deliberate.
//
// During a sweep each column belongs to one worker, but all workers read and
// write the rows' working values without a lock. A read may be stale, which the
// theory of asynchronous coordinate descent allows, and of two writes at once
// one may be lost, which the kernel mends by recomputing the values from x.
// Compare-and-swap converges no better and takes up to twice the time.
//
// Go's memory model defines this for values no larger than a machine word: a
// racing read returns some value that was written, never a mixture. No proof
// rests on these values either way: package certify works from copies made
// after all workers have stopped.
//
// Under the race detector, shared_race.go makes the same accesses atomic, so
// that any other race still shows.

func load[T Real](shared *T) T { return *shared }

func store[T Real](shared *T, value T) { *shared = value }

// sumPositive adds up the positive values at the given indexes, which must be in range.
func sumPositive[T Real](shared []T, indexes []int32) (sum T) {
	base := unsafe.Pointer(unsafe.SliceData(shared))
	for _, i := range indexes {
		if unsafe.Sizeof(sum) == 4 { // a negative float is a negative integer, and max of those is one instruction
			bits := max(*(*int32)(unsafe.Add(base, 4*int(i))), 0)
			sum += T(math.Float32frombits(uint32(bits)))
		} else {
			sum -= min(-shared[i], 0)
		}
	}
	return sum
}
