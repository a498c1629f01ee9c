package blockwise

// The blocks.
const (
	// leastGroupedShare of the columns must be in groups other than Simplex rows for those to be used.
	leastGroupedShare = 0.5
	// mostMembers keeps a side row from becoming a group, which one worker would have to step alone.
	mostMembers = 10_000
	// A block's search ends within groupTolerance of its side, which is far inside any check's, or after mostNewtonSteps, by when bisection has no digits left.
	groupTolerance  = 1e-12
	mostNewtonSteps = 60
)

// The steps.
const (
	// A row is divided by its length to the power lengthExponent. With 0, a long row's multiplier
	// follows the noise of all its columns. With ½, which gives every row the same norm, it is too slow.
	lengthExponent = 0.25
	// firstPenaltyFactor errs upwards, as a penalty that is too high is corrected sooner.
	firstPenaltyFactor = 8.0
	// anchoring is the share of Halpern's pull towards the anchor that is used. The random order of the steps damps the swing too.
	anchoring = 0.3
	// proximalCurvature is all that a column without rows has.
	proximalCurvature = 1e-5
	// widestReach keeps a reach within the range of float32.
	widestReach = 1e30
	// scrambledStretch is the columns or groups that are shuffled together: many runs of a small problem, and still near each other in a large one.
	scrambledStretch = 4096
)

// The working set.
const (
	// A column is in it unless the multipliers would have to move by driftMargin times their last drift to free it.
	// A row is in it unless its slack is slackMargin times the activities' last drift.
	driftMargin = 0.75
	slackMargin = 1.0
	// It is chosen anew once the multipliers have used up strayShare of the columns' margin.
	strayShare = 0.7
	// Beyond that it has spareColumns for each that moves, and as many as can be stepped in until the next pricing with the work of freePasses.
	spareColumns = 0.3
	freePasses   = 0.5
	// keepAllShare is the share of the work above which a copy does not pay.
	keepAllShare = 0.7
)

// Samples, which only steer.
const (
	// scoreSample is the columns and the rows from which the working set's size is estimated, and straySample the rows that show its drift.
	scoreSample = 512
	straySample = 2000
	// Distances are taken from one entry in sampledOneIn of a list of leastSampled or more. It is a prime, as lists are often periodic.
	leastSampled = 50_000
	sampledOneIn = 11
)

// Work, in nonzeros, and its division.
const (
	// columnWork and rowWork are what an epoch spends on each, beside its entries. lightWork is for an entry of a simple loop.
	columnWork = 4
	rowWork    = 2
	lightWork  = 2
	// Workers that write to the same few cache lines wait on each other for longer than they save, and
	// lose updates. So each needs rowsPerWorker rows.
	rowsPerWorker = 16_000
	// partsPerWorker evens out rows of unlike lengths.
	partsPerWorker = 8
	// mostRacedEpochs may lose updates before a pricing recomputes the working values.
	mostRacedEpochs = 8
)
