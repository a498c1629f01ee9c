package ejection

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

// ranking says how much the LP is against moving each binary column from where it has it.
type ranking struct {
	// reluctance is the size of the reduced cost, and sample a sorted sample of it.
	reluctance, sample []float64
	// undecided estimates the columns that a search must have in any case: those that the LP uses without a reduced cost.
	undecided int
}

func newRanking(request *scheme.Request) *ranking {
	p := request.Problem
	reduced := slices.Clone(p.Cost)
	for i, multiplier := range request.Multipliers {
		for e, to := p.Rows.Span(i); e < to && multiplier != 0 && p.Kind[i] != lp.Bound; e++ {
			reduced[p.Rows.Index[e]] -= multiplier * p.Rows.At(e)
		}
	}
	for i, kind := range p.Kind {
		if kind != lp.Simplex {
			continue
		}
		least := math.Inf(1)
		for _, j := range p.Rows.Indexes(i) {
			if p.Upper[j] > 0 {
				least = min(least, reduced[j])
			}
		}
		for _, j := range p.Rows.Indexes(i) {
			reduced[j] -= least
		}
	}
	r := &ranking{reluctance: reduced}
	for j, value := range request.Point {
		reduced[j] = math.Abs(reduced[j])
		if !p.Binary[j] || usedValue < value && value < 1-usedValue {
			reduced[j] = 0
		}
	}
	for j := 0; j < len(reduced); j += len(reduced)/reluctanceSample | 1 {
		if p.Lower[j] < p.Upper[j] {
			r.sample = append(r.sample, reduced[j])
		}
	}
	slices.Sort(r.sample)
	for j, value := range request.Point {
		if p.Lower[j] < p.Upper[j] && value > usedValue && len(r.sample) > 0 && reduced[j] <= noiseShare*r.sample[len(r.sample)/2] {
			r.undecided++
		}
	}
	return r
}

// core is a problem without its fixed columns, and without those that a turn leaves where they are.
type core struct {
	*model
	columnOf []int32 // nil if it has them all
}

// restrict returns the problem over some columns, with the others at their values in x.
func restrict(p *lp.Problem, x []float64, columnOf []int32) *lp.Problem {
	q := &lp.Problem{Rows: lp.Matrix{Start: []int32{0}, Value: []float64{}}}
	placeOf := slices.Repeat([]int32{none}, p.NumColumns())
	for place, j := range columnOf {
		placeOf[j] = int32(place)
		q.Cost, q.Binary = append(q.Cost, p.Cost[j]), append(q.Binary, p.Binary[j])
		q.Lower, q.Upper = append(q.Lower, p.Lower[j]), append(q.Upper, p.Upper[j])
	}
	for i, kind := range p.Kind {
		if kind == lp.Bound {
			continue
		}
		first, constant := len(q.Rows.Index), 0.0
		for e, to := p.Rows.Span(i); e < to; e++ {
			if j := p.Rows.Index[e]; placeOf[j] == none {
				constant += p.Rows.At(e) * x[j]
			} else {
				q.Rows.Index, q.Rows.Value = append(q.Rows.Index, placeOf[j]), append(q.Rows.Value, p.Rows.At(e))
			}
		}
		if len(q.Rows.Index) == first {
			continue
		}
		if constant != 0 && kind != lp.Abs {
			kind = lp.General
		}
		q.Rows.Start, q.Kind = append(q.Rows.Start, int32(len(q.Rows.Index))), append(q.Kind, kind)
		q.RowLower, q.RowUpper = append(q.RowLower, p.RowLower[i]-constant), append(q.RowUpper, p.RowUpper[i]-constant)
		if p.Weight != nil {
			q.Weight = append(q.Weight, p.Weight[i])
		}
	}
	return q
}

// newCore returns the core of the free columns that pass a test.
func newCore(p *lp.Problem, x []float64, keeps func(j int) bool) *core {
	columnOf := []int32{}
	for j := range x {
		if p.Lower[j] < p.Upper[j] && keeps(j) {
			columnOf = append(columnOf, int32(j))
		}
	}
	if len(columnOf) == len(x) {
		return &core{model: newModel(p)}
	}
	return &core{model: newModel(restrict(p, x, columnOf)), columnOf: columnOf}
}

// enter returns the core's part of a point, with a label in each block and the gates open that it needs.
func (c *core) enter(whole []float64) []float64 {
	x := slices.Clone(whole)
	if c.columnOf != nil {
		x = x[:len(c.columnOf):len(c.columnOf)]
		for place, j := range c.columnOf {
			x[place] = whole[j]
		}
	}
	for _, b := range c.blocks {
		label := b.byCost[0]
		for _, j := range b.byCost {
			if x[j] > x[label] {
				label = j
			}
		}
		for _, j := range b.byCost {
			x[j] = 0
		}
		x[label] = 1
	}
	for j, column := range c.columns {
		if column.gate != none && x[j] == 1 {
			x[column.gate] = 1
		}
	}
	return x
}

// leave gives the implicit columns of a point of the core their values, and writes it into a whole point.
func (c *core) leave(x, whole []float64) {
	for j, column := range c.columns {
		if bound, _ := cheapBound(c.problem, int32(j)); column.role == implicit && !math.IsInf(bound, 0) {
			x[j] = bound
		}
	}
	for j, column := range c.columns {
		if column.role == implicit {
			x[j], _ = bestValue(c.problem, &c.shortRows, x, int32(j))
		}
	}
	if c.columnOf == nil {
		copy(whole, x)
	}
	for place, j := range c.columnOf {
		whole[j] = x[place]
	}
}

// followersOf marks the columns that are no deciders, which no core may fix. It returns nil if some gate has many
// leaves. Reduced costs then tell little, as they hold only for the gates that the LP opens.
func followersOf(p *lp.Problem) []bool {
	a := analyse(p)
	follows, leaves := make([]bool, len(a.columns)), make([]int, len(a.columns))
	for j, c := range a.columns {
		follows[j] = c.role >= follower
		if c.gate != none {
			leaves[c.gate]++
		}
	}
	if slices.Max(leaves) >= manyLeaves {
		return nil
	}
	return follows
}
