// Package trials takes the best of several random roundings, in parallel and reproducibly.
package trials

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/thetis-lp/thetis/plugins/scheme"
)

// Option is the option that sets the number of trials.
func Option() scheme.Option {
	return scheme.Option{Name: "trials", Type: scheme.Count, Default: "10", Summary: "roundings to take the best of"}
}

// Trial makes one answer, or returns nil. The slice may be reused by its next call.
type Trial func(number int, random *rand.Rand) []float64

// Best runs the trials and submits each answer that beats those before it.
// newWorker is called once for each thread, and what it returns may keep state
// as long as no result depends on it.
//
// A trial's randomness depends only on the seed and its number, and answers are
// compared in order of number, so the threads change nothing. Once ctx has ended
// no more trials start, but the first always runs.
func Best(ctx context.Context, request *scheme.Request, submit scheme.Submit, newWorker func() Trial) error {
	count := request.Options.Int("trials")
	workers := make([]Trial, max(min(request.Threads, count), 1))
	answers, objectives := make([][]float64, len(workers)), make([]float64, len(workers))
	best := math.Inf(1)
	for first := 0; first < count && (first == 0 || ctx.Err() == nil); first += len(workers) {
		wave := min(len(workers), count-first)
		var group sync.WaitGroup
		for w := range wave {
			group.Go(func() {
				if workers[w] == nil {
					workers[w] = newWorker()
				}
				objectives[w] = math.Inf(1)
				if answers[w] = workers[w](first+w, Random(request.Seed, first+w)); answers[w] != nil {
					objectives[w] = request.Problem.Objective(answers[w])
				}
			})
		}
		group.Wait()
		for w := range wave {
			if objectives[w] < best {
				best = objectives[w]
				if err := submit(answers[w]); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// Random returns the randomness of one trial.
func Random(seed uint64, number int) *rand.Rand {
	const spread = 0x9e3779b97f4a7c15 // so that neighbouring seeds start far apart
	return rand.New(rand.NewPCG(seed*spread+1, uint64(number)*spread+1))
}
