package tree

// A pivot reads vectors as long as the rows, and a first solve takes about as many pivots. So beyond these sizes, coordinate descent is quicker.
const (
	mostRows     = 3000
	mostNonzeros = 150_000
	// A pivot costs about a pass and pivotWorkPerRow for each row. The first solve may take firstSolveShare of the work.
	pivotWorkPerRow = 20
	firstSolveShare = 0.3
	// The tolerances are absolute, so a column that stays beyond furthestBound has too few digits.
	furthestBound = 1e6
)

// The nodes.
const (
	// integral is how near to 0 or 1 a value counts as that.
	integral = 1e-6
	// upwardBias makes a plunge prefer 1, which settles more than 0.
	upwardBias = 0.2
	// A search for a bound leaves a plunge that has used plungeGapShare of the gap.
	plungeGapShare = 0.5
	// mostOpenNodes bounds the memory, at some 50 MB.
	mostOpenNodes = 300_000
	// A node's LP is given up after mostSolves of pivotsPerSolve each, between which the search may pause.
	mostSolves     = 300
	pivotsPerSolve = 100
	// nodeWork is that of a node however small it is.
	nodeWork = 500
	// cutoffBisections find the cutoff to 10⁻¹² of the objective.
	cutoffBisections = 40
	// Bounds are implied by boxingRounds of propagation, with the objective at most objectiveMargin above the incumbent's.
	boxingRounds    = 10
	objectiveMargin = 1e-6
)

// Branching.
const (
	// A pseudocost counts once it has been seen reliable times. Until then the mostTried best columns get strongPivots
	// in each branch, for as long as that is at most strongShare of all the work.
	reliable     = 2
	mostTried    = 10
	strongPivots = 20
	strongShare  = 0.4
	// leastRise is what a branch that gains nothing counts as, relative to the mean.
	leastRise = 1e-3
)

// The cuts at the root.
const (
	// A search for a bound has mostRounds, and any other mostQuickRounds, within cuttingShare of its work.
	mostRounds      = 50
	mostQuickRounds = 3
	cuttingShare    = 0.3
	// They end after mostStalls in a row that gain less than leastRoundGain of all so far, and leastRelativeGain of the objective.
	mostStalls        = 3
	leastRoundGain    = 0.01
	leastRelativeGain = 1e-6
	// A round adds half as many as there are rows, or leastCutsPerRound.
	leastCutsPerRound = 30
	// It rounds up to mostTableauRows of the tableau, of columns that are leastCutFraction from whole.
	mostTableauRows  = 100
	leastCutFraction = 0.02
)
