package relax

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// polishing is the state of the search for a feasible point where mending fails.
type polishing struct {
	triedAt  float64 // the effort done
	attempts int
}

func (s *solver) costless() *form.Form { return s.form.WithCost(make([]float64, s.form.NumColumns())) }

// considerPolish looks for a feasible point near s.point, by running the kernel
// without costs, which converges much faster. It does so when the result would
// end the solve, and now and then before, so that a time limit finds an answer.
func (s *solver) considerPolish() {
	m, e := s.measure, &s.effort
	scale := s.target() * math.Abs(m.Objective)
	near := s.errorLeft() <= scale && m.Objective-s.Bound <= scale || s.open && s.meetsKKT(m.Objective)
	budget, wait := e.done/8, 4.0
	if near {
		budget, wait = 2*e.done, 1.3
	}
	if e.done < wait*s.polishing.triedAt || !near && !s.Patient && e.done < 100*e.pass {
		return
	}
	s.polishing.triedAt = e.done
	at := form.Point{X: slices.Clone(s.point.X), U: make([]float64, len(s.point.U))}
	s.chase(s.setting(s.nearFace()), at, budget, func() bool { return s.offer(at.X, nil) })
	s.polishing.attempts++
}

// nearFace returns the problem without costs, in which most columns that the reduced costs
// push against a bound are fixed there. Otherwise a little would go to every column, at a high price in
// time and objective. As too few may leave no feasible point, each attempt frees more.
func (s *solver) nearFace() *form.Form {
	f, x, reduced := s.costless(), s.point.X, s.judge.Reduced()
	push := slices.Clone(reduced)
	for _, row := range f.Blocks {
		least := math.Inf(1)
		for _, j := range f.Rows.Indexes(int(row)) {
			least = min(least, reduced[j])
		}
		for _, j := range f.Rows.Indexes(int(row)) {
			push[j] -= least
		}
	}
	for j := range push {
		if push[j] < 0 && x[j] == f.Upper[j] || push[j] > 0 && x[j] == f.Lower[j] {
			push[j] = math.Abs(push[j])
		} else {
			push[j] = 0
		}
	}
	const freeEach = 4 // columns for each row
	free := math.Ldexp(float64(freeEach*f.NumRows()), s.polishing.attempts)
	if free >= float64(len(x)) {
		return f
	}
	const sampled = 8192
	var sample []float64
	step := max(len(push)/sampled, 1)
	for j := 0; j < len(push); j += step {
		sample = append(sample, push[j])
	}
	slices.Sort(sample)
	threshold := sample[min(int(free)/step+1, len(sample)-1)]
	lower, upper := slices.Clone(f.Lower), slices.Clone(f.Upper)
	for j, pushed := range push {
		if pushed > threshold {
			lower[j], upper[j] = x[j], x[j]
		}
	}
	return f.WithBounds(lower, upper)
}
