package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/thetis-lp/thetis/plugins/scheme"
)

// ballast is memory that is never touched, and so takes none. It keeps a small heap from being collected at every step.
const ballast = 16 << 20

// collectEarly keeps garbage from doubling the memory. The heap is a few large arrays without
// pointers, so a collection costs next to nothing. Call the result at the end of the program.
func collectEarly() (done func()) {
	const growth = 15 // per cent
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	weight := make([]byte, ballast)
	debug.SetGCPercent(growth)
	return func() { runtime.KeepAlive(weight) }
}

// limitMemory makes the collector work harder near the limit, where garbage must not take the room that the estimate counts on.
func limitMemory(limit float64) {
	const least, most, share = 64 << 20, 1 << 60, 0.8 // the rest is for a plugin
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(min(max(share*limit, least), most)) + ballast)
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
