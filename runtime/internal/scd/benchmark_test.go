package scd_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/scd/blockwise"
	"github.com/thetis-lp/thetis/runtime/internal/scd/pairs"
	"github.com/thetis-lp/thetis/runtime/internal/scd/potts"
	"github.com/thetis-lp/thetis/runtime/internal/scd/sets"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// BenchmarkEpoch gives the time of a full sweep and an update, on one core, for each nonzero.
// The smaller size fits the second-level cache or nearly, and the larger fits none.
func BenchmarkEpoch(b *testing.B) {
	for _, name := range []string{"cover", "potts", "sets", "general"} {
		for size, nodes := range map[string]int{"small": 12_000, "large": 1_200_000} {
			b.Run(name+"/"+size, func(b *testing.B) {
				workers := team.New(1)
				f := form.New(sample.Build(b, name, nodes), workers)
				epoch := epochOf(name, scd.Setting{Form: f, Scaling: scd.NewScaling(f, workers), Workers: workers})
				for b.Loop() {
					epoch()
				}
				reportEach(b, len(f.Rows.Index))
			})
		}
	}
}

func epochOf(name string, setting scd.Setting) func() {
	start := setting.Form.NewPoint()
	var k scd.Kernel
	switch name {
	case "cover":
		k = pairs.New(setting, form.Point{X: start.X})
	case "potts":
		k = potts.New(setting, form.Point{X: start.X})
	case "sets":
		k = sets.New(setting, start)
	default:
		general, penalty := blockwise.New(setting, start)
		general.Restart(penalty)
		return func() { general.Epoch() }
	}
	k.SetSteps(setting.Scaling.FirstPenalty(setting.Form), 1)
	return func() {
		k.Sweep()
		k.Update()
	}
}

func reportEach(b *testing.B, count int) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/entry")
}

// BenchmarkLimits gives what the machine takes, at those sizes, to read 4 bytes at random and to update 4 bytes in order.
func BenchmarkLimits(b *testing.B) {
	const entriesEach = 8
	for size, nodes := range map[string]int{"small": 12_000, "large": 1_200_000} {
		indexes, values := make([]int32, entriesEach*nodes), slices.Repeat([]float32{1}, 2*nodes)
		for e := range indexes {
			indexes[e] = rand.Int32N(int32(len(values)))
		}
		b.Run("gather/"+size, func(b *testing.B) {
			for b.Loop() {
				vector.SumPositive(values, indexes)
			}
			reportEach(b, len(indexes))
		})
		mean, latest := slices.Repeat([]float32{1}, len(indexes)), slices.Repeat([]float32{1}, len(indexes))
		b.Run("stream/"+size, func(b *testing.B) {
			for b.Loop() {
				vector.Blend(mean, latest, 0.5)
			}
			reportEach(b, len(indexes))
		})
	}
}
