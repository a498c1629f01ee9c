//go:build !amd64

package vector

import "unsafe"

const assembly = false

// Without assembly, none of these is called.
var (
	stepPairsAVX2 func(*Pairs, int, int, *PairSums)
	stepPottsAVX2 func(*Potts, int, int, []Quad, *PottsSums)
	updateAVX2    func([]float32, []float32) Lanes
	catchUpAVX2   func([]float32, []float32) Lanes
	blendAVX2     func([]float32, []float32, float32)
	sumPositive32 func(unsafe.Pointer, unsafe.Pointer, int) float32
	sumClamped32  func(unsafe.Pointer, unsafe.Pointer, int, unsafe.Pointer, unsafe.Pointer) float32
	add32         func(unsafe.Pointer, unsafe.Pointer, int, float32)
	addScaled32   func(unsafe.Pointer, unsafe.Pointer, int, unsafe.Pointer, float32)
	sum64         func(unsafe.Pointer, unsafe.Pointer, int) float64
	sumPositive64 func(unsafe.Pointer, unsafe.Pointer, int) float64
	sumClamped64  func(unsafe.Pointer, unsafe.Pointer, int, unsafe.Pointer, unsafe.Pointer) float64
	add64         func(unsafe.Pointer, unsafe.Pointer, int, float64)
	addScaled64   func(unsafe.Pointer, unsafe.Pointer, int, unsafe.Pointer, float64)
)
