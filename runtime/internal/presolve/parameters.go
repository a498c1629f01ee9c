package presolve

// The passes of the rules.
const (
	// rounds is propagation's budget, in passes over the nonzeros.
	rounds = 10
	// A problem above repeatedSize gets another pass of the rules only while the last has left at most repeatedShare of it.
	repeatedSize  = 200_000
	repeatedShare = 0.9
	// A rule pays once it has removed one column or row in payingRatio.
	payingRatio = 200
	// A problem counts as at least leastSize, and its smallness earns a rule at most mostSmallWork. A quick rule gets one part in quickRatio.
	leastSize     = 1000
	mostSmallWork = 100_000_000
	quickRatio    = 10
	// pollWorkBits is the logarithm of the work between looks at the context.
	pollWorkBits = 18
)

// The work of each rule, in passes over the problem, as draft.allow takes it. A small problem may have
// the second number of passes, as they take little time and often solve it.
const (
	// The graph reductions get the most of the rules that are near linear, as they remove the most.
	graphPasses, graphPassesIfSmall = 60, 2000
	// Branch and bound on the graph's small components is exponential, so it pays mostly on small problems.
	independentSetPasses, independentSetPassesIfSmall = 20, 20_000
	// Enumeration of small components visits each entry many times even when all goes well.
	enumerationPasses, enumerationPassesIfSmall = 200, 5000
	// The search for dominated rows or columns is quadratic where lines are long, and then finds little.
	dominancePasses, dominancePassesIfSmall = 10, 200
	// Merging pairs into cliques only tightens the LP, so it must cost much less than solving that.
	cliquePasses, cliquePassesIfSmall = 20, 4000
	// Probing may visit much of the problem for each column.
	probingPasses, probingPassesIfSmall = 10, 1000
)

// How often the rules that spend no counted work look at the context. Either is about a millisecond.
const (
	pollLines      = 1 << 16 // rows or columns that are read in order
	pollHashedRows = 1 << 12 // rows that are looked up in a hash table
)

// The limits on what a rule looks at.
const (
	// mostEnumerated and mostEnumeratedIfQuick are the columns of the largest component that is enumerated.
	// A larger one would seldom be finished within the rule's work.
	mostEnumerated, mostEnumeratedIfQuick = 48, 16
	// enumerationSlack is the share of a row's terms by which enumeration lets it seem to miss a side.
	// It is wider than the tolerance of any check, which has the last word.
	enumerationSlack = 1e-6
	// mostConfined is the vertices that the test for an unconfined vertex may gather. Each scans the whole border again.
	mostConfined = 24
	// columnsPerEdge is the most columns for each pair at which the graph is built. It takes time and memory for every column.
	columnsPerEdge = 10_000
	// manyRowsToHash is the rows above which a graph, or a problem with abs terms, is not searched for
	// copies of rows. The hash table would be large, and other rules find a graph's.
	manyRowsToHash = 200_000
)

// Probing and tightening.
const (
	// Probing transposes the problem, which above largestProbed nonzeros takes too long. It ends after mostBarrenProbes in a row have found nothing.
	largestProbed    = 3_000_000
	mostBarrenProbes = 1000
	// A coefficient is tightened if it exceeds what is needed by leastTightening. Where that is not exact, it keeps inexactExcess to spare.
	leastTightening = 1e-3
	inexactExcess   = 1e-9
)

// The merging of pairs into cliques.
const (
	// A graph of more than manyEdges keeps its pairs unless the cliques have a member for every
	// edgesPerMember edges. With so few triangles, it is better served by the LP kernel for pairs.
	manyEdges      = 100_000
	edgesPerMember = 10
	// membersPerArc limits the cliques' nonzeros to this many times those of the pairs.
	membersPerArc = 4
	// binarySearchCost is how many entries of a list can be scanned in the time of one search in it.
	binarySearchCost = 10
	// vertexSetCost is the work of one operation on a vertexSet, or of marking one edge as covered.
	vertexSetCost = 4
)

// A problem of more than cheapToCopy nonzeros is rebuilt only if that removes one in every nonzerosPerRemoval
// of them. Otherwise the copy's time and memory would outweigh what later phases save. A search holds a copy for every node of its path.
const (
	cheapToCopy, cheapToCopyIfQuick = 200_000, 10_000
	nonzerosPerRemoval              = 20
)

// Without a lattice, a bound meets an objective if they differ by no more than the greater of the first
// two shares, which is what float64 sums can be off by. The third caps that, so that no cost is overlooked.
const (
	agreementOfObjective    = 1e-11
	agreementOfLeastCost    = 1e-9
	agreementOfGreatestCost = 1e-6
)
