package cuts

// What counts as a cut.
const (
	// fractional is how far from whole a value must be to count as that. It is above the noise of a roughly solved LP.
	fractional = 1e-3
	// leastEfficacy is the least distance between a cut and the point, and leastViolation the least miss of an implied bound.
	leastEfficacy  = 1e-3
	leastViolation = 0.01
	// A cut is left out if its cosine with one of the last mostRivals deeper ones that share a column is above mostCosine.
	// For a shortCut that is its least used column.
	mostCosine = 0.9
	mostRivals = 50
	shortCut   = 10
	// largestRange keeps a bound that is no real one out of a cut.
	largestRange = 1e7
	// An item fills a row if it takes all but fullShare of it.
	fullShare = 1e-6
)

// Cliques.
const (
	// A row with more than mostCliqueItems fractional ones would add too many arcs, and the graph has at most mostArcs, some 100 MB.
	mostCliqueItems = 200
	mostArcs        = 15_000_000
	// cliquePasses over the arcs is the most work for growing cliques.
	cliquePasses = 50
)

// Odd cycles.
const (
	leastCycleViolation = 0.05
	// edgeLength is added to each, so that of cycles that are all tight the shortest is found.
	edgeLength = 1e-3
	// A search takes at most mostCycleSteps, and all together cyclePasses over the edges and leastCycleWork.
	mostCycleSteps = 5000
	cyclePasses    = 20
	leastCycleWork = 20_000
)

// Mixed-integer rounding.
const (
	// A row is rounded if its slack is under looseShare of its side, and it has at most mostRoundedEntries.
	looseShare         = 0.1
	mostRoundedEntries = 2000
	// mostDivisors are tried, which are at least leastDivisor of the row's size.
	mostDivisors = 8
	leastDivisor = 1e-8
	// A side within leastFraction of a whole number gives a cut that is weak or badly scaled.
	leastFraction = 0.02
	// sumError bounds the relative rounding error of the sums, which have some thousands of terms at most.
	sumError = 1e-11
	// Multipliers and coefficients that are this far below the largest are left out.
	negligibleMultiplier = 1e-9
	leastCoefficient     = 1e-5
	// A dense cut slows every pivot. It may have mostCutEntries, and one more for each columnsPerCutEntry.
	mostCutEntries     = 100
	columnsPerCutEntry = 10
)

// Work, in the time of visiting one entry, and the rows between two looks at the context.
const (
	cutWork      = 50
	knapsackWork = 6
	sortWork     = 20
	arcWork      = 20
	roundingWork = 5
	pollRows     = 1 << 12
)
