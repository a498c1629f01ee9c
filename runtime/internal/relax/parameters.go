package relax

// Work is counted in nonzeros visited. A pass is the work of visiting the whole problem once.
// An epoch is a kernel's sweep, which may skip most of the problem, and a round is a few epochs.

// What the steps of a solve cost.
const (
	// epochOverhead is the work that an epoch takes however small the problem is.
	epochOverhead = 100
	// setupPasses is for transposing and scaling the problem, and laying it out for a kernel.
	setupPasses = 4
	// layoutPasses is what the general kernel's own copy adds to that.
	layoutPasses = 2
	// Choosing a working set takes scoringPasses over the whole problem, and copyingPasses over the set.
	scoringPasses = 0.5
	copyingPasses = 1.5
	// checkPasses is for reading, measuring and mending a point.
	checkPasses = 4
	// factorBoundPasses is for certifying a factor graph's bound, which visits the tables but no row.
	factorBoundPasses = 0.5
	// propagationRounds is the most passes that may go into finding missing bounds.
	propagationRounds = 20
	// sliceWork is the work after which a long round pauses: a few milliseconds.
	sliceWork = 2e6
	// quickPass is the largest pass that a cancelled guide still spends on a feasible point: a few hundredths of a second.
	quickPass = 1e7
)

// When a solve has gone on for long enough. A small problem gets many passes, as they are cheap.
// A larger one is held to an amount of work, and the largest still get the passes that any solve needs.
const (
	// A solve has stalled after this much work without progress.
	patiencePasses       = 3e5
	patienceWork         = 3e9
	patienceFewestPasses = 400
	// A brief solve has less patience.
	briefPatiencePasses       = 2e4
	briefPatienceWork         = 3e8
	briefPatienceFewestPasses = 100
	// A brief solve without a deadline ends after this much work, even if it makes progress.
	briefWork         = 2e9
	briefFewestPasses = 150
	// An eager solve aims at finestGap for this much work, which is a few milliseconds.
	eagerPasses = 5e3
	eagerWork   = 5e6

	// progressFactor is the share of its least value so far to which the error must fall to count as progress.
	progressFactor = 2.0 / 3
	// stallFactor is how many times the work up to the last progress may follow it, as progress slows with age.
	stallFactor = 3
	// violationWeight is the share of the objective that a violation of 1 adds to that error, so that nearing
	// feasibility counts even while the multipliers are 0. leastViolationWeight serves an objective of 0.
	violationWeight      = 1e-3
	leastViolationWeight = 1e-9
)

// When a point is good enough. Gaps and errors are relative to the objective.
const (
	// finestGap is as far as float64 can be pushed.
	finestGap = 1e-11
	// negligibleShare of the least cost is a gap that counts as none.
	negligibleShare = 5e-10
	// guideViolation is how far a guide that cannot be mended may miss a row. Rounding moves the rows by far more.
	guideViolation = 0.01
	// guideViolationPerGap lowers that in proportion to a finer gap.
	guideViolationPerGap = 100
	// Where no finite bound can be proven, the optimality (KKT) conditions must hold kktMargin times as
	// well as the gap, and at least to coarsestKKT, as the error in the objective can be many times theirs.
	kktMargin   = 100
	coarsestKKT = 1e-6
	// kktMendingCost is how many times that error a feasible point may then cost more than the method's own.
	kktMendingCost = 10
	// mendingLeeway is how many times the target the estimated gap may be for mending to be worth its pass.
	mendingLeeway = 1.2
	// unmendedChecks is the checks after which a problem that is easy to mend must show that it has a point at all.
	unmendedChecks = 2
)

// The rounds and checks of the float32 method. The general one shares some.
const (
	// A round is 1/roundDivisor of the epochs so far, within limits, so that its overhead falls as the run goes on.
	roundDivisor      = 3
	fewestRoundEpochs = 4
	mostRoundEpochs   = 32
	// earlyEndMargin is how many times the estimated gap must fit into the target for a round to end early.
	earlyEndMargin = 1.1
	// overduePasses is the work after which a point is checked whatever the estimates say, as they may be wrong.
	overduePasses = 40
	// snapGrowth is the growth of the work between checks of simplex blocks, which may snap to the optimum at any time.
	snapGrowth = 3

	// The ratio of the certified gap to the estimated error starts below 1, as a check too many costs less than a late one.
	firstGapRatio = 0.7
	leastGapRatio = 0.3
	// mostGapRatioGrowth keeps one badly mended point from putting off all later checks.
	mostGapRatioGrowth = 3
	// missedGapRatioGrowth is its growth after a check that the estimates called for and that found no better point.
	missedGapRatioGrowth = 1.5

	// Side rows are given up after mostMissedChecks, or after mostFoldedPasses if they seem not to hold anywhere.
	mostMissedChecks = 4
	mostFoldedPasses = 60

	// float32Error is the error, relative to the objective's terms, at which float32 runs out of digits.
	float32Error = 2e-5
	// escalationStall is how near to a stall, which is at 1, the solve turns to float64, and there to more sweeps.
	escalationStall = 0.5
	// mostSweeps between updates of the multipliers come close enough to an exact minimisation.
	mostSweeps = 16

	// The steps are cut by stepCut when a period between restarts leaves more than dampingDecay of the error.
	dampingDecay = 0.8
	stepCut      = 0.75
	// shortestStep is the least share of a full step, as damping is never undone and slows all later progress.
	shortestStep = 0.62
	// undampedEpochs are exempt, as the error often rises at first.
	undampedEpochs = 10
)

// mostImbalance limits the ratios that move the penalty, as one period between restarts is weak evidence.
const mostImbalance = 16

// singleRestarts has the thresholds of PDLP (Applegate et al., 2021). The balance of
// movement alone can drive the penalty to zero, where x drifts along an optimal face, so the errors count too.
func singleRestarts() restartRules {
	return restartRules{
		sufficientDecay: 0.2,
		necessaryDecay:  0.8,
		longestPeriod:   0.36,
		averageAfter:    50,
		movementWeight:  0.3,
		movementBias:    1,
		errorWeight:     0.2,
		errorBias:       4,
		penaltyRange:    1e12,
	}
}

// generalRestarts takes its decays of the epochs' steps. Its kernel needs no average.
func generalRestarts() restartRules {
	return restartRules{
		sufficientDecay: 0.2,
		necessaryDecay:  0.6,
		longestPeriod:   0.3,
		movementWeight:  0.5,
		movementBias:    1.0,
		errorWeight:     0.25,
		errorBias:       3.0,
		penaltyRange:    1e12,
	}
}

// The general method.
const (
	// The steps' length is noisy, so it is averaged over smoothedEpochs.
	smoothedEpochs = 4
	// The errors dip after a restart, so they are not believed in the first 1/settlingDivisor of a period.
	settlingDivisor = 8
	// polishedShare is how much of the primal error is typically left as cost once the point is feasible.
	polishedShare = 0.5

	// A working set serves for siftedShare of the epochs so far, or at least fewestSiftedEpochs, or until it has had the work of pricingPasses.
	siftedShare        = 0.5
	fewestSiftedEpochs = 16.0
	pricingPasses      = 6.0
	// Its margin grows by widening whenever the multipliers stray, and falls back by narrowing. Otherwise it could cut every period
	// short, and the penalty would swing with the errors.
	widening  = 1.7
	narrowing = 0.85

	// Whatever the estimates say, a point is checked after firstGeneralCheckPasses, and then whenever the work has grown by generalCheckGrowth.
	firstGeneralCheckPasses = 60.0
	generalCheckGrowth      = 1.6
	// leastGapRatioGrowth keeps a check that has failed from being repeated at once.
	leastGapRatioGrowth = 1.2

	// After undampedGeneralEpochs, steps that grow by divergence within a period are cut by stepCut. Others recover by stepRecovery.
	undampedGeneralEpochs = 50
	divergence            = 1.0
	stepRecovery          = 1.05
)

// factorRestarts goes by the count of epochs alone. It averages late, as a restart from the average
// sets every factor moving again, and the kernel is quick because most of them rest.
func factorRestarts() restartRules {
	return restartRules{
		longestPeriod:  0.25 - 1e-12, // so that a period of just a quarter ends
		averageAfter:   500,
		movementWeight: 0.3,
		movementBias:   0.7,
		penaltyRange:   1e9,
	}
}

// The method for factor graphs.
const (
	// A round has as many epochs as cost the same as its pricing, within these limits.
	fewestFactorEpochs = 4
	mostFactorEpochs   = 24
	// estimateNoise is the relative rounding error of the kernel's estimates.
	estimateNoise = 1e-12
	// errorMargin is how many times the kernel's estimate the true error may be.
	errorMargin = 100
	// targetShare is how much of the target an estimated gap may use. The rest is for what certifying takes off the bound.
	targetShare = 0.99
	// tightGap is the gap of a labelling below which the LP may turn out to be tight.
	tightGap = 0.01
	// tightGrowth is the growth of the work within which that gap must make progress for a guide to go on.
	tightGrowth = 2
	// mendingGrowth is the growth of the work between attempts at a feasible point, which run on one thread.
	mendingGrowth = 1.1
	// reportGrowth is the growth of the work between bounds for Options.OnBound, so that they cost little in all.
	reportGrowth = 2
	// These margins, the first relative to its terms, keep rounding errors from lifting an estimate above the greatest objective.
	greatestObjectiveMargin      = 1e-6
	leastGreatestObjectiveMargin = 1e-9
)

// The plain method, whose penalty problems the paper leaves to be solved approximately.
const (
	// plainDecay is the share of an epoch's largest squared move at which a penalty problem counts as solved.
	plainDecay = 0.01
	// The epochs for one penalty problem lie within these limits.
	fewestPlainEpochs = 4
	mostPlainEpochs   = 200
)

// Feasibility polishing. Budgets are multiples of the work so far, and growths
// are those of the work between attempts. Both keep failures to a share of the solve.
const (
	// Near the optimum, a feasible point ends the solve and is worth much.
	finalPolishBudget = 2.0
	finalPolishGrowth = 1.2
	leastPolishPasses = 20
	// Before that, it only gives a time limit something to return, once earlyPolishPasses have gone by.
	earlyPolishBudget = 1.0 / 8
	earlyPolishGrowth = 3.0
	earlyPolishPasses = 400.0

	// The multipliers may at first move so many times as fast as the method's. A cheap point needs a low figure, and a quick one a high figure.
	finalPolishNoise = 10.0
	earlyPolishNoise = 1000.0
	// That grows by polishNoiseGrowth in each period, so that residuals which do not fall get more columns to work with.
	polishNoiseGrowth = 2.0
	// The penalty rises by at most mostPolishGrowth in a period, and mostPolishRise in all, beyond which the costs are lost in rounding.
	mostPolishGrowth = 30.0
	mostPolishRise   = 1e12
	// A period has 1/polishPeriodDivisor of the epochs so far, and at least fewestPolishEpochs.
	polishPeriodDivisor = 4
	fewestPolishEpochs  = 5

	// feasibleViolation is safely within the tolerance of a check. A point is offered when it misses its aim by at most aimLeeway times.
	feasibleViolation = 3e-7
	aimLeeway         = 3.0
	// leastViolation is where the rounding errors of scaled rows set in, and an attempt ends in any case.
	leastViolation = 1e-13
	// mendedViolationShare is what is left of the violation between two offers of a point that can be mended.
	mendedViolationShare = 0.1
)

// The search for rays.
const (
	// youngPasses is the work within which a solve looks for no proof of infeasibility unless the bound suggests one.
	youngPasses = 500
	// rayGrowth leaves the point enough work between comparisons for its move to show a direction.
	rayGrowth = 1.5
	// strictRayBudget is for multipliers that keep a margin on the columns without a bound.
	strictRayBudget = 1.0 / 8
)

// The simplex method.
const (
	// headStart is the work that it may do for a vertex before the kernel begins: about a second.
	headStart = 5e8
	// briefHeadStart is less, as a brief solve is one of many.
	briefHeadStart = 5e7
	// mostPivotedNonzeros keeps its copies of the matrix small.
	mostPivotedNonzeros = 2_000_000
	// polishesFirst is how often polishing must have failed before it is called on for a point that passes the check.
	polishesFirst = 2
	// Rows that clash by rounding are widened by a share of what the check forgives, which doubles. The optimum
	// uses whatever it is given, and the rest of the last share is for rounding the values that are found.
	firstWidening = 0.15
	lastWidening  = 0.6
	// roundingAmplification is how much rows of unlike scales, and a nearly singular basis, may enlarge the rows' rounding errors.
	roundingAmplification = 1e4
)

// Solves of a region.
const (
	// A region starts with 1/firstRegionDivisor of the nonzeros, and doubles up to 1/lastRegionDivisor. A larger one saves too little.
	firstRegionDivisor = 64
	lastRegionDivisor  = 4
	// regionPasses, over the whole problem, is the most work for one region. It limits the loss where regions do not help.
	regionPasses = 50
	// regionGapShare is a region's part of the gap. The rest is for the rows that leave it.
	regionGapShare = 0.5
	// wholeLabel is the value above which a block counts as having chosen a label.
	wholeLabel = 0.9
)

// Shifts of the origin.
const (
	// far is the distance from 0 at which a continuous column is shifted, and the coefficient at which a fixed
	// column leaves its rows. Below it, neither the rounding errors nor the scaling of the rows suffer.
	far = 1e4
	// Values from remote up form a cluster if they differ by at most clusterWidth of their size.
	// Times do, and quantities, whose zero means something, seldom do.
	remote       = 1e6
	clusterWidth = 0.01
	// mostMoves is how often the origin follows a cluster. Each move gains about as many digits as the gap has.
	mostMoves = 3
	// unusedBits is how many of its last bits a number leaves at 0 to count as exact, which a rounded one seldom does.
	unusedBits = 10
	// rowsPerCancelCheck are shifted between looks at the context: about a millisecond.
	rowsPerCancelCheck = 1 << 12
)
