//go:build race

package scd

import (
	"math"
	"sync/atomic"
	"unsafe"
)

// See shared.go. An update can be lost here too, between a load and its store.

func load[T Real](shared *T) T {
	if unsafe.Sizeof(*shared) == 4 {
		return T(math.Float32frombits(atomic.LoadUint32((*uint32)(unsafe.Pointer(shared)))))
	}
	return T(math.Float64frombits(atomic.LoadUint64((*uint64)(unsafe.Pointer(shared)))))
}

func store[T Real](shared *T, value T) {
	if unsafe.Sizeof(*shared) == 4 {
		atomic.StoreUint32((*uint32)(unsafe.Pointer(shared)), math.Float32bits(float32(value)))
		return
	}
	atomic.StoreUint64((*uint64)(unsafe.Pointer(shared)), math.Float64bits(float64(value)))
}

func sumPositive[T Real](shared []T, indexes []int32) (sum T) {
	for _, i := range indexes {
		sum += max(load(&shared[i]), 0)
	}
	return sum
}
