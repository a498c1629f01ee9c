package subsolver

import "time"

// Sizes, in nonzeros.
const (
	// smallNonzeros is the size below which a step that is not needed costs nothing to speak of.
	smallNonzeros = 100_000
	// completedNonzeros is the size below which a greedy answer gets its best continuous values before it counts.
	completedNonzeros = 10_000
	// largestDivedLocal is the most at which dives pay where local search is strong, and largestDived the most anywhere, once there is an answer.
	largestDivedLocal = 30_000
	largestDived      = 20_000_000
	// divedCopies is the most of all divers' own copies together. Beyond it they only contend for the cache.
	divedCopies = 4_000_000
	// unroundedGraph is the size from which a factor graph goes from the LP's labels straight
	// to the search, which mends them sooner than a rounding could be handed over and back.
	unroundedGraph = 1_000_000
	// contestedNonzeros is what each of the LP's threads must have if a search could use it instead. With fewer they often wait for each other.
	contestedNonzeros = 500_000
	// shortRows is the mean length of row below which a cover or a packing is like a graph, where local search beats dives.
	shortRows = 4
	// mostDivedChoices is the most labels, beyond one for each variable and factor, of a narrowed factor graph that gets dives.
	mostDivedChoices = 30_000
)

// Shares of the time limit, or of what is left of it.
const (
	// Presolve is stopped at barrenPresolveTime unless it has begun to pay, and at presolveTime in any case.
	barrenPresolveTime = 0.05
	presolveTime       = 0.5
	// stopgapTime is for a greedy pass beside presolve, where a trivial point is an answer already.
	stopgapTime = 0.15
	// The LP's first solve gets guideTime, and may go on later. It gets up to longestGuideTime if
	// no search follows, or while it has made fewer than leastGuidePasses, as its point is no guide before that.
	guideTime        = 0.35
	longestGuideTime = 0.6
	leastGuidePasses = 25
	// tighteningTime is for going on with it at once, where that may prove the rounded answer.
	tighteningTime = 0.2
	// A standard rounding that a search follows gets roundingTime. One for any problem gets
	// generalRoundingTime, as it goes on while it has no answer, and diving does that better.
	roundingTime        = 0.4
	generalRoundingTime = 0.15
	// firstAnswerTime is how long dives may look for an answer to hand to an improve scheme that needs all the threads.
	firstAnswerTime = 0.5
	// lastPointTime is the most that a scheme leaves for the check of its last point.
	// A greedy pass has only one point, which must not come too late, so it leaves up to greedyCheckTime.
	lastPointTime   = 0.05
	greedyCheckTime = 0.2
	// Idle threads go to an unguided search only after idleTime, as most that are idle are not so for long.
	// Its set-up, at setUpSeconds for each nonzero, must not take longer than setUpTime, since the LP would wait for it.
	idleTime     = 0.015
	setUpSeconds = 5e-8
	setUpTime    = 0.02
	// Other problems allow generalSetUpTime, and the LP leaves the search a thread. It may be slow there, and tell little.
	generalSetUpTime = 0.12
)

// The LP.
const (
	// guideGap is how closely it is solved for rounding, and finestGuideGap the closest that a smaller --gap makes that.
	guideGap       = 1e-3
	finestGuideGap = 1e-6
	// nearGap is the relative gap within which a proof may be in reach, so that the rest of the LP's own gap matters.
	nearGap = 0.01
	// weakGap is the relative gap beyond which the LP is no guide.
	weakGap = 0.5
	// It then goes on to tightGap, with tighteningWork times the work of the first solve.
	tightGap       = 1e-7
	tighteningWork = 3
)

// The cut loop.
const (
	// largestCut is the most nonzeros of an LP that is cut, as each round copies it.
	largestCut = 15_000_000
	// The rounding waits for as long as each round raises the bound by guidingGain.
	guidingGain = 2e-3
	// A round gets cutRoundWork times the work of the first solve, or cutRoundPasses if that is more.
	cutRoundWork   = 1
	cutRoundPasses = 200
	// A cut without a multiplier stays while the point is within keptCutSlack of it.
	keptCutSlack = 0.05
	// The loop ends after mostCutStalls in a row that neither raise the bound nor gain leastCutGain of all so far.
	mostCutStalls = 2
	leastCutGain  = 0.01
)

// New views.
const (
	// A search loses its state when it moves to a new view. So fixings are published only once they leave at most
	// restartShare of the free columns, or solvedShare where they are those of whole components, which also raise the bound.
	restartShare = 0.6
	solvedShare  = 0.95
	// narrowedShare is the most that may be left of a factor graph for it to be copied without the labels that are ruled out.
	narrowedShare = 0.5
)

// Components.
const (
	// giantShare is the part of the problem above which a component is not worth a copy of its own.
	giantShare = 0.7
	// partOverhead is the work of solving a component, however small it is.
	partOverhead = 100_000
	// mergePasses is the work between two merges of their answers, in passes over the whole problem. A merge takes a few.
	mergePasses = 50
	// mostEffortDoublings keeps the effort, which doubles with each round, finite.
	mostEffortDoublings = 20
)

// shares are the weights with which the searches begin.
type shares struct{ search, neighbourhood, proof, plunge float64 }

// sharesFor returns the weights for a problem on which local search is strong, or not. Without an answer, the plunges have firstPlungeShare.
func sharesFor(local bool) shares {
	if local {
		return shares{search: 1, neighbourhood: 0.25, proof: 0.25, plunge: 0.02}
	}
	return shares{search: 0.7, neighbourhood: 0.6, proof: 0.25, plunge: 0.08}
}

const (
	// firstPlungeShare holds until each diver has made one plunge, and for as long as there is no answer.
	firstPlungeShare = 1
	// resumedLPShare is for an LP that was cut short.
	resumedLPShare = 0.15
	// coreShare holds while the core's answers keep the side rows, and boundOnlyCoreShare while they do not.
	coreShare          = 2
	boundOnlyCoreShare = 0.2
	// componentShare is for a problem that is all small components. It falls with their part of the nonzeros, down to leastComponentShare.
	componentShare      = 1
	leastComponentShare = 0.02
)

// Without a time limit, a method gives up after patiencePasses over the problem without a gain,
// but within these amounts of work, and in any case after mostPatience times that.
const (
	patiencePasses = 3000
	leastPatience  = 6e7
	usualPatience  = 3e8
	mostPatience   = 4
)

// Memory, in bytes for each nonzero, row and column of the view, as measured on covers, graphs and general models.
var (
	greedyBytes    = footprint{nonzero: 12, row: 8, column: 40}
	presolveBytes  = footprint{nonzero: 24, row: 40, column: 60}
	lpBytes        = footprint{nonzero: 32, row: 116, column: 140}
	schemeBytes    = footprint{nonzero: 12, row: 24, column: 24}
	workerBytes    = footprint{fixed: 200_000, nonzero: 4, row: 40, column: 80}
	nodeBytes      = footprint{fixed: 500_000, nonzero: 60, row: 190, column: 260}
	pathNodeBytes  = footprint{nonzero: 14, row: 45, column: 90}
	portfolioBytes = footprint{fixed: 2_000_000, nonzero: 100, row: 300, column: 500}
)

const (
	// A diver's path has room for at least leastPathNodes nodes the size of the root.
	// With memory to spare it has pathNodes, or pathSize nonzeros and columns if that is more.
	leastPathNodes = 3
	pathNodes      = 12
	pathSize       = 20_000_000
)

// windUpTime is how long a cooperative scheme has to end by itself once its yields return false. A turn should be far shorter.
const windUpTime = time.Second

// mostTurnWork keeps whatever a scheme claims to have done in one turn finite.
const mostTurnWork = 1e12

// mostCutOffs is how often a search that has been cut off is started again without a time limit, so that such a solve ends.
const mostCutOffs = 3

// The streams of randomness.
const (
	plungeStream = iota
	neighbourhoodStream
	proofStream
)
