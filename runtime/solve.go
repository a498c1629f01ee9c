package runtime

import (
	"context"
	"fmt"
	"log/slog"
	goruntime "runtime"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/store"
)

// Solve solves a problem. When ctx ends, it returns what it has without an
// error. An error is a [UsageError], a scheme's failure or a panic; the result is never
// nil, and holds any answer that was verified before.
//
// At a deadline, a pass over a very large problem may still be under way. It then ends in the background, and has no further effect.
func Solve(ctx context.Context, p *lp.Problem, options Options) (*Result, error) {
	if options.Threads <= 0 {
		options.Threads = goruntime.GOMAXPROCS(0)
	}
	if options.Log == nil {
		options.Log = slog.New(slog.DiscardHandler)
	}
	if options.Hint != nil {
		return solveFromHint(ctx, p, options)
	}
	return solveFromStart(ctx, p, options)
}

// solveFromStart is [Solve] for options that have their defaults, and no hint.
func solveFromStart(ctx context.Context, p *lp.Problem, options Options) (*Result, error) {
	err := checkStart(p, options)
	if err != nil {
		return noResult(), err
	}
	progress := newReporter(p, options)
	defer progress.close()
	inTime, cancel := store.InTimeToCheck(ctx, p, writingTime)
	defer cancel()
	var found findings
	if isLP(p, options) {
		found = solveLP(inTime, p, options, progress)
	} else {
		found = solveMIP(inTime, p, options, progress, ctx.Err() == nil)
	}
	if found.Verdict == store.Escapes && found.err == nil {
		found = confirmUnbounded(inTime, p, options, found)
	}
	found.minimiseConflict(inTime, p, options.Relax)
	result := found.result(p, reasonOf(inTime), progress.started)
	progress.finish(result)
	return result, found.err
}

// isLP reports whether there is nothing to round.
func isLP(p *lp.Problem, options Options) bool {
	return options.Relax || !slices.Contains(p.Binary, true)
}

func checkStart(p *lp.Problem, options Options) error {
	if options.Start == nil {
		return nil
	}
	check := p.Check
	if options.Relax {
		check = p.CheckRelaxed
	}
	err := check(options.Start)
	if err != nil {
		return UsageError{fmt.Errorf("the starting answer is not valid: %w", err)}
	}
	return nil
}

// newStore returns a store that has the start, if there is one.
func newStore(config store.Config, start []float64) *store.Store {
	s := store.New(config)
	if start != nil {
		s.Keep(slices.Clone(start), "start")
	}
	return s
}
