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
	group := make([]int32, len(x)) // a column of the same group, + 1, or 0 for one that stands for its group
	root := func(j int32) int32 {
		for group[j] != 0 {
			if above := group[group[j]-1]; above != 0 {
				group[j] = above
			}
			j = group[j] - 1
		}
		return j
	}
	gains := make([]float64, len(x)) // of taking the other's value
	for i, kind := range p.Kind {
		first := int32(-1)
		for _, j := range p.Rows.Indexes(i) {
			if x[j] == other[j] {
				continue
			}
			if j = root(j); first < 0 {
				first = j
			} else if j != first {
				group[j] = first + 1
			}
		}
		if kind == lp.Abs && first >= 0 {
			gains[first] += p.Weight[i] * (math.Abs(p.Rows.Dot(i, x)-p.RowLower[i]) - math.Abs(p.Rows.Dot(i, other)-p.RowLower[i]))
		}
	}
	for j := range x {
		if gains[j] += p.Cost[j] * (x[j] - other[j]); group[j] != 0 {
			gains[root(int32(j))] += gains[j]
		}
	}
	for j := range x {
		if x[j] != other[j] && gains[root(int32(j))] > 0 {
			x[j] = other[j]
		}
	}
}
