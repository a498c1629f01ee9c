package vector

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/racy"
)

// Column is all that a step in a column needs.
type Column struct {
	X, Anchor, Cost, Lower, Upper float64
	Reach                         float32 // 1 over its curvature
	First                         int32   // its entries end where the next column's begin
}

// Row has a working value, the interval that the multiplier lies in, and the multiplier.
type Row struct{ Working, Low, High, Multiplier float64 }

// Matrix is any problem, by columns. A block steps in three parts: [Aim], a search
// with [Fill] or [Press] for the point that keeps the block's own rows, and [Move].
type Matrix struct {
	Columns []Column // and one more, for its First
	Index   []int32
	Value   []float64
	Rows    []Row
	// Held is by column: how far its bounds held it back from its last step, which is positive at the lower one.
	Held []float32

	Penalty   float64
	Stride    float64 // the share of the full step, over the penalty
	Anchoring float64 // the share of the way back to the anchor that follows each step
}

// StepSums is what the steps of a sweep add up.
type StepSums struct {
	Moves     float64 // the squares of the steps, each times its curvature
	Regret    float64 // the stride times what each column loses by not being at the bound that it moves towards
	Objective float64
}

// target returns where a gradient step would take column j without its bounds. It keeps two totals, so that additions overlap.
func (m *Matrix) target(j int) float64 {
	c, end := &m.Columns[j], m.Columns[j+1].First
	var totals [2]float64
	for e := c.First; e < end; e++ {
		r := &m.Rows[m.Index[e]]
		totals[(e-c.First)&1] += float64(m.Value[e] * min(max(racy.Load(&r.Working), r.Low), r.High))
	}
	gradient := c.Cost - (totals[0] + totals[1])
	return c.X - float64(gradient*float64(float64(c.Reach)*m.Stride))
}

// place takes column j as near to a value as its bounds and a ceiling allow, and tells its rows.
func (m *Matrix) place(j int, free, ceiling float64, sums *StepSums) {
	c := &m.Columns[j]
	upper := min(c.Upper, ceiling)
	x := min(max(free, c.Lower), upper)
	fall := c.X - x
	m.Held[j] = float32(x - free)
	sums.Objective += float64(c.Cost * x)
	c.X = x + float64(m.Anchoring*(c.Anchor-x))
	if fall == 0 {
		return
	}
	force := fall / float64(c.Reach)
	far := 1 + math.Abs(x) // a bound beyond this says little about how wrong a gradient is
	sums.Moves += float64(force * fall)
	sums.Regret += max(float64(force*min(x-c.Lower, far)), -float64(force*min(upper-x, far)))
	change := float64(m.Penalty * fall)
	for e := c.First; e < m.Columns[j+1].First; e++ {
		working := &m.Rows[m.Index[e]].Working
		racy.Store(working, racy.Load(working)+float64(m.Value[e]*change))
	}
}

func stepSingles(m *Matrix, from, to int, sums *StepSums) {
	for j := from; j < to; j++ {
		m.place(j, m.target(j), m.Columns[j].Upper, sums)
	}
}

func aim(m *Matrix, from int, targets []float64) {
	for at := range targets {
		targets[at] = m.target(from + at)
	}
}

func move(m *Matrix, from int, targets []float64, shift, ceiling float64, sums *StepSums) {
	for at, target := range targets {
		m.place(from+at, target+float64(shift*float64(m.Columns[from+at].Reach)), ceiling, sums)
	}
}

func fill(columns []Column, targets []float64, shift float64) (sum, slope float64) {
	for at, target := range targets {
		c := &columns[at]
		free := target + float64(shift*float64(c.Reach))
		x := min(max(free, c.Lower), c.Upper)
		sum += x
		if x == free {
			slope += float64(c.Reach)
		}
	}
	return sum, slope
}

func press(columns []Column, targets []float64, level float64) (sum, weight float64) {
	for at, target := range targets {
		if curvature := float64(1 / columns[at].Reach); target > level {
			sum += float64(curvature * target)
			weight += curvature
		}
	}
	return sum, weight
}

// RowWidth is the number of rows that are updated at once.
const RowWidth = 4

// RowSums is what an update adds up, lane by lane. A row's pull is its working value less its multiplier: β·(b − a·x).
type RowSums struct {
	Moves     [RowWidth]float64 // the squares of the multipliers' steps
	Paid      [RowWidth]float64 // the new multiplier times the pull
	Errors    [RowWidth]float64 // the size of that
	Weighted  [RowWidth]float64 // High times the size of the pull
	Violation [RowWidth]float64 // the most by which a pull is on a side that the interval is open to
}

func updateRows(rows []Row, multipliers, pulls []float64, anchoring float64, sums *RowSums) {
	for i := range rows {
		r, lane := &rows[i], i%RowWidth
		pull := r.Working - r.Multiplier
		price := min(max(r.Working, r.Low), r.High)
		step := price - r.Multiplier
		paid := float64(price * pull)
		sums.Moves[lane] += float64(step * step)
		sums.Paid[lane] += paid
		sums.Errors[lane] += math.Abs(paid)
		sums.Weighted[lane] += float64(r.High * math.Abs(pull))
		sums.Violation[lane] = max(sums.Violation[lane], math.Abs(min(max(pull, r.Low), r.High)))
		r.Multiplier = price + float64(anchoring*(multipliers[i]-price))
		r.Working = r.Multiplier + (pull + float64(anchoring*(pulls[i]-pull)))
	}
}
