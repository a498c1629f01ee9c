package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/thetis-lp/thetis/runtime/internal/racy"
)

// assembly is never written to. The race detector cannot see into assembly, so it gets the Go versions.
var assembly = cpu.X86.HasAVX2 && !racy.Detected

//go:noescape
func stepPairsAVX2(p *Pairs, from, to int, sums *PairSums)

//go:noescape
func stepPottsAVX2(p *Potts, from, to int, room []Quad, sums *PottsSums)

//go:noescape
func updateAVX2(a, b []float32) Lanes

//go:noescape
func catchUpAVX2(a, b []float32) Lanes

//go:noescape
func blendAVX2(a, b []float32, weight float32)

//go:noescape
func sumPositive32(shared, indexes unsafe.Pointer, count int) float32

//go:noescape
func sumClamped32(shared, indexes unsafe.Pointer, count int, values, limits unsafe.Pointer) float32

//go:noescape
func add32(shared, indexes unsafe.Pointer, count int, change float32)

//go:noescape
func addScaled32(shared, indexes unsafe.Pointer, count int, values unsafe.Pointer, change float32)

//go:noescape
func sum64(shared, indexes unsafe.Pointer, count int) float64

//go:noescape
func sumPositive64(shared, indexes unsafe.Pointer, count int) float64

//go:noescape
func sumClamped64(shared, indexes unsafe.Pointer, count int, values, limits unsafe.Pointer) float64

//go:noescape
func add64(shared, indexes unsafe.Pointer, count int, change float64)

//go:noescape
func addScaled64(shared, indexes unsafe.Pointer, count int, values unsafe.Pointer, change float64)
