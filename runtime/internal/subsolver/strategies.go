package subsolver

import (
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/dive"
	"github.com/thetis-lp/thetis/runtime/internal/store"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// plunge dives straight down. That finds first answers where rows are equalities, and now and then a better one far from the incumbent.
type plunge struct {
	*dives
	first bool // this is the first worker, which alone goes on once there is an answer
	done  bool // it has finished a plunge
}

func (p *plunge) share(v *view.View, state store.State) float64 {
	switch {
	case state.Incumbent == nil || !p.done && p.first:
		return firstPlungeShare
	case p.first:
		return sharesFor(isLocal(v)).plunge
	}
	return 0
}

func (p *plunge) outlasts() bool { return true }

func (p *plunge) dive(d *dive.Diver, best []float64) {
	d.Plunge(best, int(p.plunges.Add(1)-1))
	p.done = true
}

// neighbourhood is large neighbourhood search around the best point of the view.
type neighbourhood struct {
	*dives
	sizes *dive.Neighbourhoods
}

func (n *neighbourhood) share(v *view.View, state store.State) float64 {
	if state.Incumbent == nil {
		return 0
	}
	return sharesFor(isLocal(v)).neighbourhood
}

func (n *neighbourhood) outlasts() bool { return true }

func (n *neighbourhood) dive(d *dive.Diver, best []float64) {
	if best == nil { // presolve has left no answer a counterpart
		d.Plunge(nil, int(n.plunges.Add(1)-1))
		return
	}
	d.SearchNear(best, n.sizes)
}

// proof searches the whole tree, once for each view in which few columns are free.
type proof struct {
	*dives
	searched *lp.Problem // to its end
}

func (p *proof) share(v *view.View, _ store.State) float64 {
	if p.searched == v.Problem || !dive.IsProvable(v) {
		return 0
	}
	return sharesFor(isLocal(v)).proof
}

// outlasts is false, as the tree of a view with far fewer free columns is smaller than what is left of the old one.
func (p *proof) outlasts() bool { return false }

func (p *proof) dive(d *dive.Diver, _ []float64) {
	p.Store.RaiseBound(d.Prove(func(bound float64) { p.Store.RaiseBound(bound, "proof") }), "proof")
	p.searched = d.Root.Problem
}
