package search

import (
	"math"
	"slices"
	"sync"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

// pool is the best answer, which the workers share.
type pool struct {
	*lp.Problem
	submit scheme.Submit
	stop   func()
	enough float64 // an objective that meets the bound

	turn      sync.Mutex
	answer    []float64 // never written to, as workers hold on to it
	objective float64
	err       error
}

func newPool(request *scheme.Request, submit scheme.Submit, stop func()) *pool {
	const closest = 1e-11
	p := &pool{Problem: request.Problem, submit: submit, stop: stop, answer: request.Answer, objective: math.Inf(1), enough: math.Inf(-1)}
	if !math.IsInf(request.Bound, 0) {
		p.enough = request.Bound + closest*math.Abs(request.Bound)
	}
	if p.answer != nil {
		p.objective = p.Objective(p.answer)
	}
	if p.objective <= p.enough {
		stop()
	}
	return p
}

func (p *pool) best() ([]float64, float64) {
	p.turn.Lock()
	defer p.turn.Unlock()
	return p.answer, p.objective
}

// offer takes the good parts of a point, which may be nil. An answer that is only as good is kept too, for variety.
func (p *pool) offer(x []float64) {
	if x == nil || p.Check(x) != nil {
		return
	}
	p.turn.Lock()
	defer p.turn.Unlock()
	if x = slices.Clone(x); p.answer != nil {
		splice(p.Problem, x, p.answer)
	}
	objective := p.Objective(x)
	if objective < p.objective && p.err == nil {
		p.err = p.submit(x)
	}
	if objective <= p.objective {
		p.answer, p.objective = x, objective
	}
	if p.err != nil || p.objective <= p.enough {
		p.stop()
	}
}

// splice gives x the better parts of another answer. The columns on which the two differ fall into groups
// that share no row. Each row then looks as it does in one of the answers, whichever way each group is chosen.
func splice(p *lp.Problem, x, other []float64) {
	differs := func(j int32) bool { return x[j] != other[j] }
	groups, gains := p.Parts(differs), make([]float64, len(x)) // the gains are of taking the other's values
	for i, weight := range p.Weight {
		if at := slices.IndexFunc(p.Rows.Indexes(i), differs); weight != 0 && at >= 0 {
			gains[groups[p.Rows.Indexes(i)[at]]] += weight * (math.Abs(p.Rows.Dot(i, x)-p.RowLower[i]) - math.Abs(p.Rows.Dot(i, other)-p.RowLower[i]))
		}
	}
	for j := range x {
		if x[j] != other[j] {
			gains[groups[j]] += p.Cost[j] * (x[j] - other[j])
		}
	}
	for j := range x {
		if x[j] != other[j] && gains[groups[j]] > 0 {
			x[j] = other[j]
		}
	}
}
