package sample

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// Mixed returns a feasible problem with so many simplex blocks, and about 40 nonzeros for each. Most columns of the blocks
// depend on a hub by a row x ≤ y. The rest is a random blend of equalities, counts, big-M rows and a few long rows.
func Mixed(random *rand.Rand, blocks int) *lp.Problem {
	m := &mixer{random: random, Problem: &lp.Problem{Rows: lp.Matrix{Start: []int32{0}}}}
	hubs := m.addColumns(blocks/10+5, 50)
	singles := m.addColumns(2*blocks, 10)
	for _, j := range slices.Concat(hubs, singles) {
		m.planted[j] = 0.3 + 0.7*random.Float64()
	}
	linked := random.Float64()
	for range blocks {
		members := m.addColumns(4+random.IntN(8), 20)
		for _, j := range members {
			m.planted[j] = 1 / float64(len(members))
			if random.Float64() < linked {
				addRow(m.Problem, lp.General, []int{hubs[random.IntN(len(hubs))], j}, []float64{-1, 1}, math.Inf(-1), 0)
			}
		}
		addUnitRow(m.Problem, lp.Simplex, members...)
	}
	for range random.IntN(blocks) {
		columns, values, activity := m.line(2+random.IntN(5), 5)
		addRow(m.Problem, lp.General, columns, values, activity, activity)
	}
	for group := range slices.Chunk(singles[:random.IntN(len(singles))], 6) {
		addRow(m.Problem, lp.Pack, group, slices.Repeat([]float64{1}, len(group)), math.Inf(-1), math.Ceil(m.sum(group)))
	}
	for range random.IntN(blocks) {
		m.addBigM(hubs[random.IntN(len(hubs))])
	}
	for range 1 + random.IntN(4) {
		columns, values, activity := m.line(m.NumColumns()/2, 100)
		addRow(m.Problem, lp.Pack, columns, values, math.Inf(-1), activity*(1+0.05*random.Float64()))
	}
	return m.Problem
}

// mixer adds rows that hold at a planted point.
type mixer struct {
	*lp.Problem
	random  *rand.Rand
	planted []float64
}

// addColumns adds binary columns, a fifth of which have a negative cost.
func (m *mixer) addColumns(count int, greatestCost float64) (added []int) {
	for range count {
		added = append(added, m.NumColumns())
		m.Cost = append(m.Cost, greatestCost*(m.random.Float64()-0.2))
		m.Lower, m.Upper, m.Binary = append(m.Lower, 0), append(m.Upper, 1), append(m.Binary, true)
		m.planted = append(m.planted, 0)
	}
	return added
}

func (m *mixer) sum(columns []int) (sum float64) {
	for _, j := range columns {
		sum += m.planted[j]
	}
	return sum
}

// line returns up to so many columns, with whole coefficients, and their activity at the planted point.
func (m *mixer) line(length, greatest int) (columns []int, values []float64, activity float64) {
	for range length {
		columns = append(columns, m.random.IntN(m.NumColumns()))
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	for _, j := range columns {
		value := float64(1 + m.random.IntN(greatest))
		values = append(values, value)
		activity += value * m.planted[j]
	}
	return columns, values, activity
}

// addBigM adds a row that holds some columns at 0 unless a hub is open, with a coefficient up to a thousand times too large.
func (m *mixer) addBigM(hub int) {
	columns, values, activity := m.line(8, 10)
	if !slices.Contains(columns, hub) {
		bigM := activity / m.planted[hub] * math.Pow(10, 3*m.random.Float64())
		addRow(m.Problem, lp.General, append(columns, hub), append(values, -bigM), math.Inf(-1), 0)
	}
}
