// Package vector holds the kernels' innermost loops, each twice: in portable Go,
// and in assembly for a processor that has AVX2. The Go version is the
// definition, and the tests hold the other equal to it bit for bit. That is why
// it adds up lane by lane, and why its products are converted: a conversion
// forbids fusing them with a sum.
//
// The assembly gathers with one load for each entry. That beats the gather
// instructions of AVX2 and AVX-512 alike, which are microcoded on AMD processors
// and on many of Intel's. It checks no index, so all must be in range.
package vector

import "math"

// Width is the number of lanes.
const Width = 8

// Lanes is one vector.
type Lanes [Width]float32

// Sum adds up the lanes.
func (l *Lanes) Sum() (sum float64) {
	for _, value := range l {
		sum += float64(value)
	}
	return sum
}

// positive is max(value, 0). A negative float is a negative integer, and max of those is cheap.
func positive(value float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(value)), 0)))
}

func magnitude(value float32) float32 {
	return math.Float32frombits(math.Float32bits(value) &^ (1 << 31))
}
