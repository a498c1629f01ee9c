package runtime

import "time"

const (
	// writingTime is the most of the time limit that is left for checking and writing the answer.
	writingTime = 0.55
	// lateness is how long a step is waited for after that.
	lateness = 100 * time.Millisecond
	// fallbackTime is how far past that a solve without an answer may go for a rough one.
	fallbackTime = 150 * time.Millisecond
	// largestLateGreedy is the size of problem that a greedy pass can set up in that time, as it cannot be stopped before.
	largestLateGreedy = 4_000_000

	// defaultLPGap is the gap of a pure LP for which none is asked.
	defaultLPGap = 1e-4
	// conflictGap is how closely the LP is solved that should show which rows clash.
	conflictGap = 1e-3
	// conflictTime is the share of the remaining time that may go into making those rows fewer.
	conflictTime = 0.5

	// processBytes is the memory of a host and a plugin that have nothing to do.
	processBytes = 45 << 20
	// problemCopies counts the given problem, the presolved one, and a plugin's copy of that.
	problemCopies = 3
)
