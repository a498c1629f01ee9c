package runtime

import (
	"context"
	"errors"
	"time"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// leaving returns a context that ends when a share of ctx's time is still left.
func leaving(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration((1-share)*float64(time.Until(deadline))))
}

// inTimeFor returns a context that leaves the time to check and write one more point of a problem, up to a share of all that there is.
func inTimeFor(ctx context.Context, p *lp.Problem, share float64) (context.Context, context.CancelFunc) {
	const least, perNonzero, perColumn = 10 * time.Millisecond, 25 * time.Nanosecond, 150 * time.Nanosecond
	deadline, _ := ctx.Deadline()
	needed := least + time.Duration(len(p.Rows.Index))*perNonzero + time.Duration(p.NumColumns())*perColumn
	if hasLongBlocks(p) { // its rows are read in order, and few columns are written
		needed = least + (needed-least)/6
	}
	return leaving(ctx, min(share, needed.Seconds()/max(time.Until(deadline).Seconds(), 1e-9)))
}

// hasLongBlocks reports whether most columns are in simplex rows of many columns, as in a factor graph with large tables.
func hasLongBlocks(p *lp.Problem) bool {
	const long = 16
	columns := 0
	for i, kind := range p.Kind {
		if kind == lp.Simplex && len(p.Rows.Indexes(i)) >= long {
			columns += len(p.Rows.Indexes(i))
		}
	}
	return p.Weight == nil && 10*columns > 9*p.NumColumns()
}

func reasonOf(ctx context.Context) StopReason {
	switch {
	case ctx.Err() == nil:
		return Completed
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit
	}
	return Interrupted
}
