package ejection

// Reading the matrix.
const (
	// mostFollowerRows keeps a follower cheap to settle. A column with more, such as a makespan, is a level.
	mostFollowerRows = 8
	// A gate has at least fewestLeaves. From manyLeaves on, which gates are open matters more than any reduced cost.
	fewestLeaves = 3
	manyLeaves   = 20
	// integerTolerance is how near to a whole number or to a side a quotient of the data counts as that.
	integerTolerance = 1e-9
	// mostSqueezedLevels is the levels with costs up to which they are squeezed, and not followed.
	mostSqueezedLevels = 2
	// costSample is the costs whose median is the typical one.
	costSample = 1000
)

// The chains.
const (
	// A chain has at most mostLinks, beyond the rows that its first change breaks, of which mostChoices have alternatives. Longer ones seldom close.
	mostLinks   = 100
	mostChoices = 3
	// A link compares 1, 2, 4 or 8 candidates, which are sampleSizes. It looks at up to scannedPerSampled entries for each.
	sampleSizes       = 4
	scannedPerSampled = 4
	// successorSample is the random members that are compared for a label that must leave, and mostComparedMembers those for one whose gate closes.
	successorSample     = 2
	mostComparedMembers = 64
	// A level with under leastRoom is blocked. It is then pushed by a unit of one of its rows, halved up to pushHalvings times.
	leastRoom    = 1e-7
	pushHalvings = 6
)

// The proposals. The others start from a random decider.
const (
	// While there are faults, one in focusOneIn starts from one. Where there is nothing else to gain, all but one in squeezedFocus do.
	focusOneIn    = 2
	squeezedFocus = 8
	// Of the rest, one in payingOneIn starts from something that is being paid for.
	payingOneIn = 2
	// gateShare is the work for gates, relative to that for the other deciders.
	gateShare = 0.1
	// mostTriedCuts are compared when the budget is lowered.
	mostTriedCuts = 8
)

// The weights of the rows, for each period.
const (
	// They fall slowly and rise quickly, so that the walk is feasible often.
	weightFall = 0.001
	weightRise = 0.05
	// The rise grows by as much again with each impatience periods in a row that are not.
	impatience = 30.0
	// squeezedBase makes a row that misses a lowered level by a hair count, or the last answer would look as good as the next.
	squeezedBase = 0.1
	// Under a budget they hardly matter, and only break the deadlock of a row that stays violated.
	squeezedRise = 0.01
	squeezedFall = 0.01
	// floorTemperatures is the least weight in temperatures. Below it, a row that has long been slack would be ignored.
	floorTemperatures = 0.3
	// leastStrictness and widestWeight keep the weights within float32.
	leastStrictness = 1e-3
	widestWeight    = 1e15
)

// The annealing.
const (
	// The rates of uphill moves start at hotRate, which melts a cut or a partition, or at warmRate, which keeps most of the start.
	hotRate  = 0.2
	warmRate = 0.007
	// They fall by rateFall. The last quenchShare of the work then cools by quenchFactor.
	rateFall     = 0.03
	quenchShare  = 0.1
	quenchFactor = 0.1
	// Under a budget only a point without any fault counts, so the rates are squeezedRates times as high, and nearer the warm one.
	squeezedRates = 0.3
	// They fall only by squeezedRateFall, as the range of temperatures that finds one is narrow.
	squeezedRateFall = 0.2
	// It then cools in cycles. The first takes firstCyclePasses over the model, and each is cycleGrowth times as long as the last.
	firstCyclePasses = 100
	cycleGrowth      = 2
	// firstTemperature is relative to the typical cost.
	firstTemperature = 0.1
	// A period changes the temperature by at most thermostatGain, and by less while it expects under thermostatMemory uphill moves.
	thermostatGain   = 0.2
	thermostatMemory = 20.0
	// uphillNoise, in temperatures, is rounding error and no move uphill.
	uphillNoise = 1e-6
	// An annealing has at most mostPeriods, each with at least the work leastPeriod, which is some dozens of chains, unless that leaves under fewestPeriods.
	fewestPeriods = 200
	mostPeriods   = 10000
	leastPeriod   = 30000
	// exponentialSteps is the quantiles from which a threshold is drawn.
	exponentialSteps = 4096
	// leastGain is the share of the objective that a new best answer must gain, as a running sum drifts. A budget asks for leastSqueeze.
	leastGain    = 1e-9
	leastSqueeze = 1e-5
	// boldestSqueeze ends a run of budgets that are all met at once, as those of an unbounded problem are.
	boldestSqueeze = 1e-3
	// A turn offers its best answer early if that has gained offeredGain, and it has done offerPasses over the problem since the last.
	offeredGain = 1e-3
	offerPasses = 15
)

// The core of columns that a turn works on.
const (
	// It has coreSize times the undecided ones, which count as at least leastCore, or in some of coreSizes turns coreGrowth times that.
	coreSize   = 1.9
	leastCore  = 40
	coreSizes  = 2
	coreGrowth = 1.6
	// widestCoreGap is the relative gap between the start and the bound up to which reduced costs are trusted.
	widestCoreGap = 0.1
	// largestCoreShare is the share of the columns above which a copy does not pay.
	largestCoreShare = 0.7
	// The LP's noise is usedValue in a value, and noiseShare of the median in a reduced cost.
	usedValue  = 0.01
	noiseShare = 0.05
	// reluctanceSample is the reduced costs from which a quantile is taken.
	reluctanceSample = 4096
)

// Work, in the time that the other searches take to visit one entry.
const (
	proposalWork   = 6
	stepWork       = 10
	entryWork      = 3
	estimateWork   = 4
	repriceWork    = 4
	commitWork     = 5 // for each row touched
	lookUpWork     = 20
	leafWork       = 2
	setUpWork      = 10 // for each entry and column of the model
	coreWork       = 10 // for each nonzero of the problem
	leastOfferWork = 20_000_000
)
