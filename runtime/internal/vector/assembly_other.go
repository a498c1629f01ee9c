//go:build !amd64

package vector

import "unsafe"

const assembly = false

// Without assembly, none of these is called.
var (
	stepPairsAVX2   func(*Pairs, int, int, *PairSums)
	stepPottsAVX2   func(*Potts, int, int, []Quad, *PottsSums)
	updateAVX2      func([]float32, []float32) Lanes
	catchUpAVX2     func([]float32, []float32) Lanes
	blendAVX2       func([]float32, []float32, float32)
	sumPositiveAVX2 func(unsafe.Pointer, unsafe.Pointer, int) float32
	addAVX2         func(unsafe.Pointer, unsafe.Pointer, int, float32)
	sumAVX2         func(unsafe.Pointer, unsafe.Pointer, int) float64

	stepSetsAVX2    func(*Sets, []int32) float32
	stepSinglesAVX2 func(*Matrix, int, int, *StepSums)
	aimAVX2         func(*Matrix, int, []float64)
	moveAVX2        func(*Matrix, int, []float64, float64, float64, *StepSums)
	fillAVX2        func(*Column, []float64, float64) (float64, float64)
	pressAVX2       func(*Column, []float64, float64) (float64, float64)
	updateRowsAVX2  func([]Row, *float64, *float64, float64, *RowSums)
)
