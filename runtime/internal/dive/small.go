package dive

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/tree"
)

// searchSmall is visit for a node that is small enough for the simplex method. If that runs out of work, so has the dive.
func (d *Diver) searchSmall(p *lp.Problem, toRoot lift, bound float64) float64 {
	options := tree.Options{Incumbent: lifted{d.Incumbent, toRoot}, Work: d.treeWork, Spend: func(work float64) {
		d.treeWork -= work
		d.Spend(work)
	}}
	if d.held == len(p.Rows.Index)+p.NumColumns() { // it is the root
		options.OnBound = d.onBound
	}
	least, complete := tree.Search(d.Context, p, options)
	if !complete {
		d.nodesLeft = 0
	}
	bound = max(bound, least)
	if d.Incumbent.Prunes(bound) {
		return math.Inf(1)
	}
	return bound
}

// lifted is the incumbent as a node sees it.
type lifted struct {
	Incumbent
	toRoot lift
}

func (l lifted) Offer(x []float64) { l.Incumbent.Offer(l.toRoot(x)) }
