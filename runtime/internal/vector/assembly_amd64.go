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
func sumPositiveAVX2(shared, indexes unsafe.Pointer, count int) float32

//go:noescape
func addAVX2(shared, indexes unsafe.Pointer, count int, change float32)

//go:noescape
func sumAVX2(shared, indexes unsafe.Pointer, count int) float64

//go:noescape
func stepSinglesAVX2(m *Matrix, from, to int, sums *StepSums)

//go:noescape
func aimAVX2(m *Matrix, from int, targets []float64)

//go:noescape
func moveAVX2(m *Matrix, from int, targets []float64, shift, ceiling float64, sums *StepSums)

//go:noescape
func fillAVX2(columns *Column, targets []float64, shift float64) (sum, slope float64)

//go:noescape
func pressAVX2(columns *Column, targets []float64, level float64) (sum, weight float64)

//go:noescape
func updateRowsAVX2(rows []Row, multipliers, pulls *float64, anchoring float64, sums *RowSums)

//go:noescape
func stepSetsAVX2(s *Sets, list []int32) float32
