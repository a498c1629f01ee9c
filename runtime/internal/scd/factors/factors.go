// Package factors is the kernel of package scd for a factor graph: the same block
// steps on the same augmented Lagrangian, in a layout that never transposes the problem.
//
// A tie has the working value r = u + β·(x − μ), where x is its label's column and
// μ its entries' sum. Factors share no tie with each other, and nor do variables.
// So an epoch steps all factors at once and then all variables, each of which also
// moves its ties' multipliers. Workers never write to the same place, and their
// number does not change the steps.
//
// A table may have thousands of entries, of which a few are ever positive. Each
// factor therefore steps in a short list of active entries. [Kernel.Price] renews
// the lists from the whole tables; in between, a label that x wants and no active
// entry has gets its cheapest one. A block whose surroundings stand still is skipped.
//
// As with every kernel, nothing here is trusted.
package factors

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Kernel is the state of a solve.
type Kernel struct {
	// Penalty is β. It may be changed between epochs.
	Penalty float64
	// U has the multiplier of each tie, factor by factor, for the row Σ entries − label = 0.
	U []float64

	problem   *lp.Problem
	graph     *lp.FactorGraph
	workers   *team.Team
	variables []variable
	factors   []factor
	// x and belief are by label. A belief is the label's reduced cost, and +∞ if it is barred.
	x, belief        []float64
	labelOf          []int32 // by tie: its place in x
	meanX, meanU     []float64
	points           int // in the mean
	oldX, oldU       []float64
	rooms            []room  // by worker
	tables, arcStart []int32 // where each factor's entries, and each variable's arcs, would start: to share out the work
}

type variable struct {
	first   int32 // of its labels
	moved   bool  // x or a multiplier changed in its last step
	arcs    []arc
	support []int32 // the labels with x > 0
	miss    miss
}

// miss is how far some ties are from holding.
type miss struct{ squares, largest float64 }

// arc is a variable's place in a factor.
type arc struct{ factor, slot, firstTie int32 }

type factor struct {
	firstTie int32
	moved    bool // in its last step
	stale    bool // its multipliers have changed since it was priced
	least    float64
	active   []entry
	ties     []int32 // of each active entry, in each slot
}

type entry struct {
	cost, y, mean float64
	number        int32
}

// room is a worker's scratch space and sums.
type room struct {
	byTie, byLabel, gradient, target []float64
	touched, offsets                 []int32
	best                             []priced
	work                             int
	_                                [64]byte
}

// New returns a kernel on a graph that is not infeasible. x, by column, and multipliers, by row, are a start or nil.
func New(p *lp.Problem, g *lp.FactorGraph, workers *team.Team, x, multipliers []float64) *Kernel {
	k := &Kernel{problem: p, graph: g, workers: workers, variables: make([]variable, len(g.Variables)), factors: make([]factor, len(g.Factors))}
	k.layOut()
	for f := 0; f < len(g.Factors) && multipliers != nil; f++ {
		k.eachTie(f, func(tie, row int32, sign float64) { k.U[tie] = sign * multipliers[row] })
	}
	workers.Split(len(k.variables), func(from, to int) {
		for v := from; v < to; v++ {
			k.beginVariable(v, x, multipliers == nil)
		}
	})
	k.each(k.tables, func(f int, r *room) {
		for e, j := range g.Factors[f].Columns {
			if x != nil && x[j] > 0 && !g.Barred[j] {
				k.activate(f, int32(e), x[j])
			}
		}
		k.price(f, r)
		own, sum := &k.factors[f], 0.0
		for _, e := range own.active {
			sum += e.y
		}
		if sum == 0 {
			own.active[0].y, sum = 1, 1
		}
		for at := range own.active {
			own.active[at].y /= sum
		}
	})
	k.oldX, k.oldU, k.Penalty = slices.Clone(k.x), slices.Clone(k.U), k.firstPenalty()
	return k
}

func (k *Kernel) layOut() {
	g := k.graph
	labels, ties, mostLabels, mostTies := 0, 0, 0, 0
	k.arcStart, k.tables = []int32{0}, []int32{0}
	for v, given := range g.Variables {
		k.variables[v] = variable{first: int32(labels), moved: true}
		labels, mostLabels = labels+len(given.Columns), max(mostLabels, len(given.Columns))
		k.arcStart = append(k.arcStart, k.arcStart[v]+int32(len(given.Factors)))
	}
	arcs := make([]arc, k.arcStart[len(g.Variables)])
	for v := range k.variables {
		k.variables[v].arcs = arcs[k.arcStart[v]:k.arcStart[v]]
	}
	for _, given := range g.Factors {
		ties, mostTies = ties+len(given.Ties), max(mostTies, len(given.Ties))
	}
	k.labelOf = make([]int32, 0, ties)
	for f, given := range g.Factors {
		k.factors[f] = factor{firstTie: int32(len(k.labelOf)), moved: true}
		k.tables = append(k.tables, k.tables[f]+int32(len(given.Columns)))
		for slot, v := range given.Scope {
			own := &k.variables[v]
			own.arcs = append(own.arcs, arc{int32(f), int32(slot), int32(len(k.labelOf))})
			for label := range g.Variables[v].Columns {
				k.labelOf = append(k.labelOf, own.first+int32(label))
			}
		}
	}
	k.x, k.belief, k.U = make([]float64, labels), make([]float64, labels), make([]float64, ties)
	k.rooms = make([]room, k.workers.Size())
	for w := range k.rooms {
		k.rooms[w].byTie, k.rooms[w].byLabel = make([]float64, 2*mostTies), make([]float64, mostLabels)
	}
}

// beginVariable sets x and the beliefs. Without multipliers to begin from, it shares the labels' costs out among the factors.
func (k *Kernel) beginVariable(v int, start []float64, share bool) {
	own, columns := &k.variables[v], k.graph.Variables[v].Columns
	x, belief := k.x[own.first:][:len(columns)], k.belief[own.first:][:len(columns)]
	for label, j := range columns {
		if belief[label] = k.problem.Cost[j]; k.graph.Barred[j] {
			belief[label] = math.Inf(1)
		}
	}
	cheapest := slices.Index(belief, slices.Min(belief))
	least := belief[cheapest]
	for label, j := range columns {
		if k.graph.Barred[j] {
			continue
		}
		part := (least - belief[label]) / float64(len(own.arcs)+1)
		for _, a := range own.arcs {
			if share {
				k.U[int(a.firstTie)+label] = part
			}
			belief[label] += k.U[int(a.firstTie)+label]
		}
		if start != nil && start[j] > 0 && len(own.arcs) > 0 {
			x[label], own.support = start[j], append(own.support, int32(label))
		}
	}
	if own.support == nil {
		x[cheapest], own.support = 1, []int32{int32(cheapest)}
	}
}

// firstPenalty is the typical lead of a factor's best entry over the next few, as that is about how far its multipliers must move.
func (k *Kernel) firstPenalty() float64 {
	const sampled = 1024
	var leads []float64
	for f := 0; f < len(k.factors); f += len(k.factors)/sampled + 1 {
		own, lead := &k.factors[f], 0.0
		for at := range own.active {
			lead += (k.reduced(f, at) - own.least) / float64(len(own.active))
		}
		if lead > 0 {
			leads = append(leads, lead)
		}
	}
	if slices.Sort(leads); leads == nil {
		return 1
	}
	return leads[len(leads)/2]
}

// each runs work for every factor or variable, in parts of equal size.
func (k *Kernel) each(sizes []int32, work func(at int, r *room)) {
	const partsEach = 16
	parts := 1 + (k.workers.Size()-1)*partsEach
	k.workers.Deal(k.workers.Size(), parts, func(worker, part int) {
		for at, to := team.Cut(sizes, part, parts), team.Cut(sizes, part+1, parts); at < to; at++ {
			work(at, &k.rooms[worker])
		}
	})
}

// Work returns about how many nonzeros have been visited since it was last called.
func (k *Kernel) Work() (work float64) {
	for w := range k.rooms {
		work, k.rooms[w].work = work+float64(k.rooms[w].work), 0
	}
	return work
}
