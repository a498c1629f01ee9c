// Package ejection is simulated annealing with ejection chains, for any problem.
//
// It first reads from the matrix which columns decide and which follow (roles.go), and rewrites the rows for the
// deciders alone (rewrite.go). A move changes one decider. If that violates a row, the move goes on with a change that repairs
// it, and so on (chain.go). Swaps within and between blocks, exchanges in a knapsack and closures along precedences are all such chains.
// Rows that stay violated are paid for, at weights that keep the walk near the border of feasibility (weights.go).
//
// Where only gates or a few levels have costs, as in bin packing, colouring and min-max
// problems, the objective is a plateau. It is then a budget instead, which each answer lowers (squeeze.go).
package ejection

import "github.com/thetis-lp/thetis/compiler/lp"

// role is how a column gets its value.
type role uint8

const (
	// single is a binary decider.
	single role = iota
	// member is in a block, a simplex row, of which exactly one is taken: the label. It counts as binary even if it is not.
	member
	// gate is a binary decider that must be open, at 1, for any of its leaves to be 1.
	gate
	// level is a continuous decider.
	level
	// follower is a continuous column that takes the cheapest value which its defining rows allow, after each change.
	follower
	// implicit is a slack or a product. The rows or the pair terms have its cost, and it gets a value only when a point is read.
	implicit
)

// none is the index of a block, gate, row or column that does not exist.
const none = -1

// model is a problem without fixed columns, as the search sees it. It is read-only.
type model struct {
	problem *lp.Problem
	columns []column
	entries []entry // by column
	rows    []row   // with no activity, and their first weights
	softs   []soft
	// Row i has the entries listed from rowStart[i], of which those from firstLevel[i] on are of levels. Followers are not listed.
	listed, rowStart, firstLevel []int32

	// inputs has, for each row, the entries of the followers that it does not define.
	inputs lp.Matrix

	blocks []block
	// leaves has those of each gate with their costs, and leafBlocks their blocks, so that a gate's move reads them in order.
	leaves     lp.Matrix
	leafBlocks []int32
	// pairs has the objective's terms q·x·y, from both ends. conflicts has the members of other blocks that exclude each member.
	pairs, conflicts lp.Matrix

	// movers are the deciders, but for the gates and the members that only follow them.
	movers, gates []int32
	// shortRows has the problem's rows of each column that has few.
	shortRows lp.Matrix
	// squeezed lists the columns with costs, if the objective is to be a budget.
	squeezed []int32
	// typicalCost is the scale of the first temperature and weights.
	typicalCost float64
}

type column struct {
	cost        float64
	first, end  int32 // its entries
	block, gate int32
	// class is what the members of different blocks have in common that stand for the same choice: their gate or longest row.
	class int32
	role  role
	// paired says that it has pair terms or conflicts, and soft that its rows or its gate may change the cost.
	paired, soft bool
}

type entry struct {
	value       float64
	row, column int32
}

// row is scaled by a power of two, so that its typical coefficient is near 1. Between low and high it costs nothing.
type row struct {
	activity, low, high float64
	weight, tolerance   float32
	soft                int32 // or none
}

// soft is what a row has beside its deciders.
type soft struct {
	below, above slack
	follower     int32 // that the row defines, or none
}

// slack takes up to reach of a row's excess on one side, for a fixed cost and one for each unit.
type slack struct{ fixed, slope, reach float64 }

// block has its members twice, in two orders.
type block struct {
	byCost, byClass []int32
	leastCost       float64
}

func (m *model) entriesOf(j int32) []entry {
	c := &m.columns[j]
	return m.entries[c.first:c.end]
}

// newModel analyses a problem that has no fixed column, in a few passes.
func newModel(p *lp.Problem) *model {
	a := analyse(p)
	m := &model{problem: p, columns: a.columns, shortRows: a.shortRows}
	m.rewrite(a)
	m.listRows()
	m.listLeaves()
	m.listBlocks(a.blockRows)
	m.listMovers()
	m.weighRows()
	return m
}
