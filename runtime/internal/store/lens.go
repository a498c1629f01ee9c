package store

import (
	"context"
	"math"
	"slices"
	"sync"
	"weak"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/presolve"
	"github.com/thetis-lp/thetis/runtime/internal/view"
)

// Lens is the store in the columns of one view. It is safe for several goroutines.
//
// Presolve keeps an optimal answer, but not every answer. So the incumbent may have no point in a view, and
// the best one there is then that of another answer in the pool, or of the best that was offered through the lens.
type Lens struct {
	store     *Store
	problem   *lp.Problem
	postsolve *presolve.Reduction

	lock      sync.Mutex
	offered   *Answer
	best      []float64
	objective float64
	tried     []weak.Pointer[Answer] // those that Best last looked at
}

// In returns the lens for a view.
func (s *Store) In(v *view.View) *Lens {
	lens := &Lens{store: s, problem: v.Problem, postsolve: v.Postsolve, objective: math.Inf(1)}
	var sibling *Lens
	s.lock.Lock()
	for _, other := range s.lenses {
		if other.problem == v.Problem {
			s.lock.Unlock()
			return other
		}
		if other.postsolve == v.Postsolve {
			sibling = other
		}
	}
	s.lenses = append(slices.Clone(s.lenses[max(len(s.lenses)+1-keptLenses, 0):]), lens)
	lens.lock.Lock() // nobody else has it yet
	defer lens.lock.Unlock()
	s.lock.Unlock()
	if sibling != nil {
		sibling.lock.Lock()
		defer sibling.lock.Unlock()
		lens.offered = sibling.offered
	}
	return lens
}

// Offer is [Store.Offer] for a point of the view. It returns the answer's objective, or +∞.
func (l *Lens) Offer(ctx context.Context, x []float64, by Finder) (objective float64, err error) {
	if len(x) != l.problem.NumColumns() {
		return math.Inf(1), l.problem.CheckColumns(x, false)
	}
	answer, err := l.store.Offer(ctx, l.postsolve.Restore(x), by)
	if answer == nil {
		return math.Inf(1), err
	}
	l.lock.Lock()
	defer l.lock.Unlock()
	if answer.X != nil && (l.offered == nil || answer.Objective < l.offered.Objective) {
		l.offered = answer
	}
	return answer.Objective, nil
}

// Best returns the best answer that is a point of the view, and its objective, or else nil and +∞. The point must not be written to.
//
// Presolve's fixings can make an answer better on its way into the view. The store then gets that too,
// as those who start from the point offer only what beats it.
func (l *Lens) Best() (x []float64, objective float64) {
	x, objective, isNew := l.refresh()
	if isNew && objective < l.store.State().Objective {
		l.keep(x)
	}
	return x, objective
}

// keep gives the store a point of the view, if it is an answer that beats the incumbent by the given problem's own sums.
func (l *Lens) keep(x []float64) {
	given, restored := l.store.config.Problem, l.postsolve.Restore(x)
	objective := given.Objective(restored)
	if objective < l.store.State().Objective && given.Check(restored) == nil {
		l.store.KeepValued(restored, objective, "presolve")
	}
}

// refresh carries over the answers that it has not seen, and returns the best point, and whether that has changed.
func (l *Lens) refresh() (x []float64, objective float64, isNew bool) {
	answers := l.store.Pool()
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.offered != nil {
		answers = append(answers, l.offered)
	}
	before := l.objective
	var tried []weak.Pointer[Answer]
	for _, answer := range answers {
		key := weak.Make(answer)
		if answer.Objective < l.objective && !slices.Contains(l.tried, key) && !slices.Contains(tried, key) {
			l.carry(answer)
		}
		tried = append(tried, key)
	}
	l.tried = tried
	return l.best, l.objective, l.objective < before
}

// carry makes an answer the best point if it has a counterpart in the view that is better.
func (l *Lens) carry(answer *Answer) {
	for _, greatest := range []bool{false, true} {
		x := l.postsolve.Carry(answer.X, greatest)
		if l.problem.Check(x) != nil {
			continue
		}
		objective := l.problem.Objective(x)
		if objective < l.objective {
			l.best, l.objective = x, objective
		}
		return
	}
}
