package search

// Work is counted in nonzeros visited. A pass is the work of reading the problem once: its nonzeros and its columns.

// The length of turns.
const (
	// firstTurnPasses is the first turn's length in passes. It is short, as the first gains are the greatest and must not wait.
	firstTurnPasses = 30
	// minFirstTurn is the least work of a first turn, which lets a walker reach the optimum of a tiny problem in one.
	minFirstTurn = 1e5
	// maxFirstTurn is the most work of a first turn, which leaves room for another under maxWork.
	maxFirstTurn = maxWork / 2
	// turnGrowth is how much longer each turn is than the last. Doubling makes the last turn, which cools the slowest, half of all the work.
	turnGrowth = 2
	// turnOverheadPasses is the charge in passes for starting a turn and for checking and splicing its result, which walkers do not count.
	turnOverheadPasses = 4
	// minTurnOverhead is the least such charge, in work, for the allocations that even a tiny turn makes.
	minTurnOverhead = 1e4
	// deadlineShare is the share of the remaining time that the last turn plans to use, so that its result arrives in time.
	deadlineShare = 0.97
)

// Several walkers in rotation.
const (
	// turnsPerLength is how many turns they take before these get longer.
	turnsPerLength = 2
	// A walker's weight is leastWeight and its credit. A turn adds up to gainCredit to that, and keeps creditKept of what there was.
	leastWeight = 0.3
	gainCredit  = 2
	creditKept  = 0.5
	// Gains shrink as the answer improves, so each turn keeps only gainKept of the one that they are compared with.
	gainKept = 0.4
)

// When to end without a deadline. The option `patience` scales the amounts of work.
const (
	// patiencePasses is how many passes a worker goes on for after the last significant gain.
	patiencePasses = 3000
	// minPatience and maxPatience keep that work between a few milliseconds and about a second.
	minPatience, maxPatience = 1e6, 3e8
	// maxWork ends a worker that keeps on gaining, after some ten seconds.
	maxWork = 3e9
	// significantGain is the relative gain that renews a worker's patience. Smaller ones are not worth waiting for.
	significantGain = 1e-4
	// boundTolerance is the relative distance at which an objective meets the bound. It allows for rounding in sums.
	boundTolerance = 1e-11
)

// Sharing the threads of a portfolio.
const (
	// firstSlice is the work before a worker first yields. It is small, so that a tiny problem does not wait for the search.
	firstSlice = 1e6
	// usualSlice is the work between later yields, about a tenth of a second. A yield idles a core for a millisecond or two.
	usualSlice = 3e7
	// So a long search yields less often: after sliceShare of its work so far, up to longestSlice.
	sliceShare   = 0.05
	longestSlice = 1.2e8
)
