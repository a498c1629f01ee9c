package scd

import (
	"math/rand/v2"

	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Run is neighbouring entries of a list. Visiting them in order keeps the cache
// useful; shuffling the runs keeps the descent stochastic.
type Run struct{ From, To int32 }

// RunLength returns the nonzeros for each run of a sweep over so many. Runs grow with
// a large problem, so that shuffling them, which is serial, does not.
func RunLength(nonzeros int) int {
	const fewestRuns, usual, mostRuns = 128, 16384, 4096
	return max(min(nonzeros/fewestRuns, usual), nonzeros/mostRuns, 1)
}

// CutRuns cuts the lines of a compressed matrix into runs. Each entry and each line counts for so many nonzeros.
func CutRuns(start []int32, nonzerosEach int) (runs []Run) {
	lines := len(start) - 1
	nonzeros := (int(start[lines]) + lines) * nonzerosEach
	count := max(nonzeros/RunLength(nonzeros), 1)
	for part := range count {
		if from, to := team.Cut(start, part, count), team.Cut(start, part+1, count); from < to {
			runs = append(runs, Run{int32(from), int32(to)})
		}
	}
	return runs
}

// Shuffle puts a list in random order.
func Shuffle[T any](list []T, random *rand.Rand) {
	random.Shuffle(len(list), func(a, b int) { list[a], list[b] = list[b], list[a] })
}

// Tally is a worker's sums over a sweep.
type Tally struct {
	Residual, Regret, Objective float64
	_                           [40]byte // a cache line for each worker
}

func (t *Tally) add(part Tally) {
	t.Residual, t.Regret, t.Objective = t.Residual+part.Residual, t.Regret+part.Regret, t.Objective+part.Objective
}

// Total adds up the workers' tallies and clears them.
func Total(tallies []Tally) (total Tally) {
	for _, part := range tallies {
		total.add(part)
	}
	clear(tallies)
	return total
}
