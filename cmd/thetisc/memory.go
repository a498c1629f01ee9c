package main

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"

	"github.com/thetis-lp/thetis/plugins/scheme"
)

// The heap is collected when its garbage reaches growth per cent of what is live, plus a headroom in bytes.
const (
	// growth keeps garbage from doubling the memory. The heap is a few large arrays without pointers, so a collection costs little.
	growth = 15
	// usualHeadroom keeps a small heap from being collected at every step.
	usualHeadroom = 5 << 19
	// A time limit is spent on many small subproblems. With the usual headroom, collecting their garbage takes a tenth of
	// the time, and idles a core. So such a run has searchHeadroom, but no more than headroomShare of its memory limit.
	searchHeadroom = 20 << 20
	headroomShare  = 0.04
	// leastHeap is what Go's collector takes any smaller heap for.
	leastHeap = 4 << 20
	// percentDrift is the relative change below which the collector's setting stays, as changing it stops every thread.
	percentDrift = 0.2
)

var headroom atomic.Int64

// collectEarly tunes the collector, unless the user has.
func collectEarly() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		headroom.Store(usualHeadroom)
		retune(0)
	}
}

// collectLater gives a run with a time limit more room for garbage. The memory limit is 0 for none.
func collectLater(limit float64) {
	bytes := float64(searchHeadroom)
	if limit > 0 {
		bytes = min(bytes, headroomShare*limit)
	}
	headroom.Store(int64(max(bytes, usualHeadroom)))
}

// putOffCollecting is collectLater for a compilation, whose heap would otherwise be collected a dozen times as it grows.
// The function that it returns ends that, and frees the garbage and the tables before the solver needs their room.
func putOffCollecting(limit float64) (collect func()) {
	before := headroom.Load()
	collectLater(limit)
	return func() {
		headroom.Store(before)
		runtime.GC()
	}
}

// retune turns the headroom into the percentage that the collector wants, now and after each collection.
func retune(percent float64) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	wanted := growth + 100*float64(headroom.Load())/float64(max(live[0].Value.Uint64(), leastHeap))
	if math.Abs(wanted-percent) > percentDrift*wanted {
		percent = wanted
		debug.SetGCPercent(int(percent))
	}
	garbage := new(*int) // with a pointer, so that it shares no block with others
	runtime.AddCleanup(garbage, retune, percent)
}

// limitMemory makes the collector work harder near the limit, where garbage must not take the room that the estimate counts on.
func limitMemory(limit float64) {
	const least, most, share = 64 << 20, 1 << 60, 0.8 // the rest is for a plugin
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(min(max(share*limit, least), most)))
	}
}

// handOver returns free memory to the system before another process needs it for a large problem.
func handOver(request *scheme.Request) {
	const large = 200_000 // nonzeros
	if len(request.Problem.Rows.Index) > large {
		debug.FreeOSMemory()
	}
}

// tidy is a scheme that keeps no memory once it has run.
type tidy struct{ scheme.Scheme }

func (t tidy) Run(ctx context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	defer handOver(request)
	return t.Scheme.Run(ctx, request, submit)
}

func tidied(schemes []scheme.Scheme) []scheme.Scheme {
	for at, s := range schemes {
		schemes[at] = tidy{s}
	}
	return schemes
}
