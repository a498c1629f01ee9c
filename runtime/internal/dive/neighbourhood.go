package dive

import (
	"math"
)

// Neighbourhoods is what a large neighbourhood search has learnt of each kind.
type Neighbourhoods struct{ kinds []neighbourhood }

// neighbourhood is a way to choose the columns to keep, and to search the rest: by a dive, or exactly.
type neighbourhood struct {
	keep  func(d *Diver, answer []float64, freed float64) []bool
	exact bool
	// freed is the share of the answer to leave free.
	freed float64
	// The kinds share the work by stride scheduling. credit is a fading count of this one's gains, and due its virtual time.
	credit, due float64
}

// NewNeighbourhoods returns the sizes to begin with.
func NewNeighbourhoods() *Neighbourhoods {
	return &Neighbourhoods{kinds: []neighbourhood{
		{keep: (*Diver).keepAllButConnected, freed: firstFreedShare},
		{keep: (*Diver).keepAgreed, freed: firstFreedShare},
		{keep: (*Diver).keepAllButConnected, freed: firstExactShare, exact: true, due: exactDelay},
		{keep: (*Diver).keepDecided, freed: firstExactShare, exact: true, due: exactDelay},
	}}
}

// SearchNear fixes much of an answer and searches the rest. It frees more the next time if that was soon done, and else less.
func (d *Diver) SearchNear(answer []float64, sizes *Neighbourhoods) {
	kind := &sizes.kinds[0]
	for at := range sizes.kinds {
		if sizes.kinds[at].due < kind.due {
			kind = &sizes.kinds[at]
		}
	}
	near := withOwnBounds(d.kernel(answer, 0))
	for j, kept := range kind.keep(d, answer, kind.freed) {
		if kept && near.Binary[j] && near.Lower[j] < near.Upper[j] {
			near.Lower[j], near.Upper[j] = answer[j], answer[j]
		}
	}
	d.bold, d.nodesLeft, d.noise = d.Random.IntN(2) == 0, neighbourhoodNodes, neighbourhoodNoise
	d.treeWork, d.onlyTree = 0, kind.exact
	if kind.exact {
		d.treeWork = neighbourhoodTreeWork
	}
	work, gains := d.counting(func() { d.visitRoot(near) })
	step := freedShareStep
	if kind.exact {
		step = exactShareStep
	}
	if d.nodesLeft > 0 {
		kind.freed = min(kind.freed*step, 1)
	} else {
		kind.freed /= step
	}
	kind.credit *= math.Exp(-work / creditWork)
	if gains {
		kind.credit = min(kind.credit+gainCredit, mostCredit)
	}
	kind.due += work / (1 + kind.credit)
}

// counting returns the work of a search, and whether it has offered a better answer.
func (d *Diver) counting(search func()) (work float64, gains bool) {
	spend, incumbent := d.Spend, d.Incumbent
	d.Spend = func(spent float64) {
		work += spent
		spend(spent)
	}
	d.Incumbent = watched{incumbent, &gains}
	search()
	d.Spend, d.Incumbent = spend, incumbent
	return work, gains
}

// watched is an incumbent that notes when an offer improves it.
type watched struct {
	Incumbent
	gains *bool
}

func (w watched) Offer(x []float64) {
	before := w.Objective()
	w.Incumbent.Offer(x)
	*w.gains = *w.gains || w.Objective() < before
}
