//go:build race

package racy

import (
	"math"
	"sync/atomic"
	"unsafe"
)

// Load is atomic here; see racy.go.
func Load[T float32 | float64](shared *T) T {
	if unsafe.Sizeof(*shared) == 4 {
		return T(math.Float32frombits(atomic.LoadUint32((*uint32)(unsafe.Pointer(shared)))))
	}
	return T(math.Float64frombits(atomic.LoadUint64((*uint64)(unsafe.Pointer(shared)))))
}

// Store is atomic here. An update can still be lost, between a load and its store.
func Store[T float32 | float64](shared *T, value T) {
	if unsafe.Sizeof(*shared) == 4 {
		atomic.StoreUint32((*uint32)(unsafe.Pointer(shared)), math.Float32bits(float32(value)))
		return
	}
	atomic.StoreUint64((*uint64)(unsafe.Pointer(shared)), math.Float64bits(float64(value)))
}

// Detected says that the race detector is on.
const Detected = true
