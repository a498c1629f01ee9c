package vector

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func needAssembly(t *testing.T) *rand.Rand {
	if !assembly {
		t.Skip("only the portable code runs here")
	}
	return rand.New(rand.NewPCG(1, 15))
}

func filled[T any](count int, next func() T) []T {
	list := make([]T, count)
	for i := range list {
		list[i] = next()
	}
	return list
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: the assembly gives\n%v, and Go\n%v", what, got, want)
	}
}

func TestSparseLoops(t *testing.T) {
	random := needAssembly(t)
	normal := func() float32 { return float32(random.NormFloat64()) }
	for length := range 40 {
		shared, doubles, change := filled(50, normal), filled(50, random.NormFloat64), normal()
		indexes := filled(length, func() int32 { return random.Int32N(50) })
		same(t, "SumPositive", SumPositive(shared, indexes), sumPositive(shared, indexes))
		same(t, "Sum", Sum(doubles, indexes), sum(doubles, indexes))
		want := slices.Clone(shared)
		Add(shared, indexes, change)
		add(want, indexes, change)
		same(t, "Add", shared, want)
	}
}

func TestSetSteps(t *testing.T) {
	random := needAssembly(t)
	const columns, rows = 60, 30
	for trial := range 40 {
		sign := float32(1 - trial%2*2)
		s := Sets{Start: []int32{0}, Resting: make([]bool, columns), Margin: 0.3, CostMargin: 0.5, Sign: sign, DualStep: 0.7 * sign, Stride: 1.1}
		for j := range columns {
			length := random.Int32N(11)
			s.Columns = append(s.Columns, SetColumn{Cost: sign * float32(random.IntN(3)), Upper: 1, Reach: 1 / float32(length+random.Int32N(4)+1)})
			s.X = append(s.X, min(max(float32(random.NormFloat64()), 0), 1))
			s.End = append(s.End, s.Start[j]+length)
			s.Start = append(s.Start, s.End[j]+random.Int32N(2))
		}
		s.Index = filled(int(s.Start[columns]), func() int32 { return random.Int32N(rows) })
		s.Working = filled(rows, func() float32 { return float32(random.NormFloat64()) / 2 })
		want := s
		want.X, want.Working, want.Resting = slices.Clone(s.X), slices.Clone(s.Working), slices.Clone(s.Resting)
		list := filled(2*trial, func() int32 { return random.Int32N(columns) })
		same(t, "StepSets", []any{StepSets(&s, list), s}, []any{stepSets(&want, list), want})
	}
}

func TestDenseLoops(t *testing.T) {
	random := needAssembly(t)
	for length := range 70 {
		normal := func() float32 { return float32(random.NormFloat64()) }
		a, b := filled(length, normal), filled(length, normal)
		wantA, wantB := slices.Clone(a), slices.Clone(b)
		var updated, caughtUp Lanes
		update(wantA, wantB, &updated)
		same(t, "Update", []any{Update(a, b), a, b}, []any{updated.Sum(), wantA, wantB})
		blend(wantA, wantB, 0.3)
		Blend(a, b, 0.3)
		same(t, "Blend", a, wantA)
		catchUp(wantA, wantB, &caughtUp)
		same(t, "CatchUp", []any{CatchUp(a, b), a}, []any{caughtUp.Sum(), wantB})
	}
}

// starts cuts a list into lines of up to 5 entries, some empty.
func starts(random *rand.Rand, lines int) (start []int32, total int) {
	start = filled(lines+1, func() int32 {
		total += random.IntN(6)
		return int32(total)
	})
	return start, total
}

func TestPairs(t *testing.T) {
	random := needAssembly(t)
	lanes := func(scale float32) Lanes {
		return Lanes(filled(Width, func() float32 { return scale * random.Float32() }))
	}
	for trial := range 50 {
		const bundles = 6
		start, lines := starts(random, bundles)
		sign := float32(1 - 2*(trial%2))
		got := Pairs{
			Start: start, Side: 1, Sign: sign, DualStep: 0.7 * sign, Stride: 1.2,
			Bundles: filled(bundles, func() Bundle { return Bundle{lanes(sign), lanes(1), lanes(0.1), lanes(3)} }),
			Others: filled(lines, func() [Width]int32 {
				return [Width]int32(filled(Width, func() int32 { return random.Int32N(bundles * Width) }))
			}),
			Multipliers: filled(lines, func() Lanes { return lanes(0.5) }),
			X:           filled(bundles*Width, func() Position { return Position{random.Float32(), random.Float32()} }),
		}
		want := got
		want.X, want.Multipliers = slices.Clone(got.X), slices.Clone(got.Multipliers)
		var gotSums, wantSums PairSums
		for _, run := range [][2]int{{3, 6}, {2, 2}, {0, 3}} {
			StepPairs(&got, run[0], run[1], &gotSums)
			stepPairs(&want, run[0], run[1], &wantSums)
		}
		same(t, "StepPairs", []any{got, gotSums}, []any{want, wantSums})
	}
}

func TestPotts(t *testing.T) {
	random := needAssembly(t)
	quad := func() Quad { return Quad(filled(4, random.Float32)) }
	for trial := range 60 {
		const nodes = 7
		quads := 1 + trial%3
		start, arcs := starts(random, nodes)
		got := Potts{
			Quads: quads, Start: start, Penalty: 0.6, Stride: 1.5, PerCount: PerCount(quads),
			Links:       filled(arcs+ArcsAhead, func() Arc { return Arc{random.Int32N(nodes) * int32(quads), random.Float32()} }),
			Multipliers: filled(arcs*quads, quad), Cost: filled(nodes*quads, quad),
			Reach: filled(nodes, func() float32 { return float32(random.IntN(4)) / 3 }),
			X:     filled(nodes*quads, func() Shares { return Shares{quad(), quad()} }),
		}
		want := got
		want.X, want.Multipliers = slices.Clone(got.X), slices.Clone(got.Multipliers)
		var gotSums, wantSums PottsSums
		for _, run := range [][2]int{{3, 7}, {2, 2}, {0, 3}} {
			StepPotts(&got, run[0], run[1], make([]Quad, quads), &gotSums)
			stepPotts(&want, run[0], run[1], make([]Quad, quads), &wantSums)
		}
		same(t, "StepPotts", []any{got, gotSums}, []any{want, wantSums})
		for node, reach := range got.Reach {
			var total float32
			for _, shares := range got.X[node*quads:][:quads] {
				total += shares.Now.Sum()
			}
			if reach != 0 && magnitude(total-1) > 1e-5 {
				t.Fatalf("the shares of a node sum to %v", total)
			}
		}
	}
}
