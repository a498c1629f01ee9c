package dive

const (
	// integral is how near to 0 or 1 an LP value counts as that.
	integral = 0.02
	// branchValue is the LP value that a careful dive likes best. It is above ½, as the branch to 1 is taken first.
	branchValue = 0.6
	// A bold dive fixes together the columns from likelyValue up, until what they lack of 1 comes to batchRisk of all that is left to choose.
	likelyValue = 0.6
	batchRisk   = 0.02

	// nodeOverhead is the work of a node however small it is, and presolvePasses is that of its presolve, unless the rules count more.
	nodeOverhead   = 20_000
	presolvePasses = 20
	// A node's LP only has to guide and to prune, so it is solved roughly.
	nodeGap    = 1e-3
	nodePasses = 100
	// A leaf's LP gives the continuous values of an answer, so it is solved closely.
	leafGap    = 1e-7
	leafPasses = 3000

	// A plunge may backtrack within plungeNodes. After the first, each column's merit is cut by a random share of up to plungeNoise.
	plungeNodes = 200
	plungeNoise = 0.3
	// A neighbourhood is given up after neighbourhoodNodes: many small ones gain more than a few large ones.
	neighbourhoodNodes = 40
	neighbourhoodNoise = 0.2
	// A neighbourhood first frees firstFreedShare of the answer, and that grows or shrinks by freedShareStep each time.
	firstFreedShare = 0.3
	freedShareStep  = 1.15

	// One that is searched exactly gets neighbourhoodTreeWork, some 20 ms. It starts small and adapts quickly, as the tree grows fast with it.
	neighbourhoodTreeWork = 1e7
	firstExactShare       = 0.05
	exactShareStep        = 1.25
	// The others get exactDelay of work first, as on a tiny problem one tree would use up all the patience.
	exactDelay = 1e7
	// A gain adds gainCredit to a kind's weight of 1, up to mostCredit. That fades with each creditWork.
	gainCredit = 2
	mostCredit = 8
	creditWork = 1e8
	// surenessSample is the columns from which a quantile is taken. A reduced cost below noiseShare of the median one counts as 0.
	surenessSample = 2000
	noiseShare     = 0.01
	// A kernel, as in kernel search, has at least kernelPerRow columns for each row and leastKernel in all, and up to kernelDoublings times twice that.
	kernelPerRow    = 4
	leastKernel     = 1000
	kernelDoublings = 2
	// mostAttempts keeps the doublings for failed attempts from overflowing.
	mostAttempts = 20

	// provableNonzeros is the most nonzeros of free columns at which the whole tree is worth a try.
	provableNonzeros = 100_000
)
