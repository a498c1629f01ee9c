package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomRows(random *rand.Rand, count int) []Row {
	intervals := [][2]float64{{0, math.Inf(1)}, {math.Inf(-1), 0}, {math.Inf(-1), math.Inf(1)}, {-0.5, 0.5}}
	return filled(count, func() Row {
		interval := intervals[random.IntN(len(intervals))]
		return Row{Working: random.NormFloat64(), Low: interval[0], High: interval[1], Multiplier: random.NormFloat64()}
	})
}

// twoMatrices returns two copies of a random matrix.
func twoMatrices(random *rand.Rand, columns int) (a, b *Matrix) {
	const rows = 20
	a = &Matrix{Rows: randomRows(random, rows), Held: make([]float32, columns), Penalty: 0.7, Stride: 1.2, Anchoring: 0.1}
	var first int32
	for range columns + 1 {
		c := Column{Anchor: random.Float64(), Cost: random.NormFloat64(), Upper: 1, Reach: random.Float32() + 0.1, First: first}
		c.X = min(max(random.NormFloat64(), 0), 1)
		if random.IntN(4) == 0 {
			c.Lower, c.Upper = math.Inf(-1), math.Inf(1)
		}
		a.Columns = append(a.Columns, c)
		first += random.Int32N(6)
	}
	a.Index, a.Value = filled(int(first), func() int32 { return random.Int32N(rows) }), filled(int(first), random.NormFloat64)
	b = new(*a)
	b.Columns, b.Rows, b.Held = slices.Clone(a.Columns), slices.Clone(a.Rows), slices.Clone(a.Held)
	return a, b
}

func TestBlockSteps(t *testing.T) {
	random := needAssembly(t)
	for length := range 40 {
		const from = 3
		got, want := twoMatrices(random, from+length)
		var gotSums, wantSums StepSums
		StepSingles(got, from, from+length, &gotSums)
		stepSingles(want, from, from+length, &wantSums)
		same(t, "StepSingles", []any{got, gotSums}, []any{want, wantSums})

		targets, wantTargets := make([]float64, length), make([]float64, length)
		Aim(got, from, targets)
		aim(want, from, wantTargets)
		same(t, "Aim", targets, wantTargets)

		columns, shift, level := got.Columns[from:from+length], random.NormFloat64(), random.Float64()
		both := func(a, b float64) [2]float64 { return [2]float64{a, b} }
		same(t, "Fill", both(Fill(columns, targets, shift)), both(fill(columns, targets, shift)))
		same(t, "Press", both(Press(columns, targets, level)), both(press(columns, targets, level)))

		Move(got, from, targets, shift, level, &gotSums)
		move(want, from, targets, shift, level, &wantSums)
		same(t, "Move", []any{got, gotSums}, []any{want, wantSums})
	}
}

func TestRowUpdates(t *testing.T) {
	random := needAssembly(t)
	for length := range 20 {
		rows, multipliers, pulls := randomRows(random, length), filled(length, random.NormFloat64), filled(length, random.NormFloat64)
		want := slices.Clone(rows)
		var gotSums, wantSums RowSums
		UpdateRows(rows, multipliers, pulls, 0.2, &gotSums)
		updateRows(want, multipliers, pulls, 0.2, &wantSums)
		same(t, "UpdateRows", []any{rows, gotSums}, []any{want, wantSums})
	}
}
