package conformance

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// fixture is a problem with a few known answers. Their average is a feasible
// fractional point, so no solver is needed.
type fixture struct {
	name    string
	problem *lp.Problem
	answers [][]float64
}

func (f *fixture) point() []float64 {
	point := make([]float64, f.problem.NumColumns())
	for _, answer := range f.answers {
		for j, value := range answer {
			point[j] += value / float64(len(f.answers))
		}
	}
	return point
}

// planted is the number of known answers. It is a power of two, so that their average is exact.
const planted = 4

type maker struct {
	fixture
	random *rand.Rand
}

// newMaker starts a problem with binary columns and random answers.
func newMaker(name string, columns int, maximize bool) *maker {
	m := &maker{random: rand.New(rand.NewPCG(uint64(columns), uint64(len(name))))}
	p := &lp.Problem{
		Maximize: maximize, Cost: make([]float64, columns), Lower: make([]float64, columns), Upper: slices.Repeat([]float64{1}, columns),
		Binary: slices.Repeat([]bool{true}, columns), Rows: lp.Matrix{Start: []int32{0}, Value: []float64{}},
	}
	for j := range p.Cost {
		p.Cost[j] = p.ModelValue(float64(1 + m.random.IntN(9)))
	}
	m.name, m.problem = name, p
	for range planted {
		answer := make([]float64, columns)
		for j := range answer {
			answer[j] = float64(m.random.IntN(2))
		}
		m.answers = append(m.answers, answer)
	}
	return m
}

// add adds a row with the tightest sides that its kind and the answers allow.
func (m *maker) add(kind lp.RowKind, columns []int32, values []float64) {
	p := m.problem
	p.Rows.Index, p.Rows.Value = append(p.Rows.Index, columns...), append(p.Rows.Value, values...)
	p.Rows.Start = append(p.Rows.Start, int32(len(p.Rows.Index)))
	lower, upper := math.Inf(1), math.Inf(-1)
	for _, answer := range m.answers {
		activity := p.Rows.Dot(p.NumRows(), answer)
		lower, upper = min(lower, activity), max(upper, activity)
	}
	switch kind {
	case lp.Cover:
		upper = math.Inf(1)
	case lp.Pack:
		lower = math.Inf(-1)
	case lp.Abs:
		lower, upper = 0, 0
	default:
	}
	p.Kind, p.RowLower, p.RowUpper = append(p.Kind, kind), append(p.RowLower, lower), append(p.RowUpper, upper)
}

// rows adds random rows with coefficients from the list. A row of ones gets the
// side 1, as in set covering and set packing, by changing the answers to suit.
func (m *maker) rows(kind lp.RowKind, count, length int, coefficients ...float64) *maker {
	p := m.problem
	unit := len(coefficients) == 1
	for range count {
		var columns []int32
		var values []float64
		for len(columns) < length {
			if j := int32(m.random.IntN(p.NumColumns())); !slices.Contains(columns, j) {
				columns, values = append(columns, j), append(values, coefficients[m.random.IntN(len(coefficients))])
			}
		}
		for _, answer := range m.answers {
			taken := slices.IndexFunc(columns, func(j int32) bool { return answer[j] == 1 })
			if kind == lp.Cover && taken < 0 {
				answer[columns[0]] = 1
			}
			for _, j := range columns[taken+1:] {
				if kind == lp.Pack && unit {
					answer[j] = 0
				}
			}
		}
		m.add(kind, columns, values)
		if last := p.NumRows() - 1; unit && kind == lp.Cover {
			p.RowLower[last] = 1
		} else if kind == lp.Pack {
			p.RowUpper[last] = max(p.RowUpper[last], 1)
		}
	}
	return m
}

// blocks makes every run of `labels` columns a simplex block.
func (m *maker) blocks(labels int) *maker { return m.blocksUpTo(m.problem.NumColumns(), labels) }

func (m *maker) blocksUpTo(end, labels int) *maker {
	for first := 0; first < end; first += labels {
		for _, answer := range m.answers {
			clear(answer[first : first+labels])
			answer[first+m.random.IntN(labels)] = 1
		}
		m.add(lp.Simplex, run(first, labels, 1), slices.Repeat([]float64{1}, labels))
	}
	return m
}

// ring ties each block to the next by abs rows, as a cut does, and pins the first.
func (m *maker) ring(labels int) *maker {
	p := m.problem
	clear(p.Cost)
	for _, answer := range m.answers {
		clear(answer[:labels])
		answer[0] = 1
	}
	m.pin(0, 1)
	p.Weight = make([]float64, p.NumRows())
	for j := range p.NumColumns() {
		m.add(lp.Abs, []int32{int32(j), int32((j + labels) % p.NumColumns())}, []float64{1, -1})
		p.Weight = append(p.Weight, float64(1+j/labels%3))
	}
	return m
}

// cycle makes three variables of so many labels, and a factor between each and the next.
func (m *maker) cycle(labels int) *maker {
	const variables = 3
	m.blocksUpTo(variables*labels, labels)
	for v := range variables {
		ends, first := [2]int{v * labels, (v + 1) % variables * labels}, variables*labels+v*labels*labels
		for _, answer := range m.answers {
			clear(answer[first : first+labels*labels])
			answer[first+labels*slices.Index(answer[ends[0]:], 1)+slices.Index(answer[ends[1]:], 1)] = 1
		}
		m.add(lp.Simplex, run(first, labels*labels, 1), slices.Repeat([]float64{1}, labels*labels))
		values := append(slices.Repeat([]float64{1}, labels), -1)
		for label := range labels {
			m.add(lp.General, append(run(first+label*labels, labels, 1), int32(ends[0]+label)), values)
			m.add(lp.General, append(run(first+label, labels, labels), int32(ends[1]+label)), values)
		}
	}
	return m
}

func run(first, count, step int) (columns []int32) {
	for at := range count {
		columns = append(columns, int32(first+at*step))
	}
	return columns
}

// pin fixes a column by a Bound row.
func (m *maker) pin(j int32, value float64) *maker {
	for _, answer := range m.answers {
		answer[j] = value
	}
	m.problem.Lower[j], m.problem.Upper[j] = value, value
	m.add(lp.Bound, []int32{j}, []float64{1})
	return m
}

func (m *maker) continuous(count int) *maker {
	for j := range count {
		m.problem.Binary[j] = false
	}
	return m
}

func (m *maker) done() *fixture {
	p := m.problem
	if !slices.ContainsFunc(p.Rows.Value, func(a float64) bool { return a != 1 }) {
		p.Rows.Value = nil
	}
	p.Names = &lp.Names{Columns: numbered("x", p.NumColumns()), Rows: numbered("row", p.NumRows())}
	return &m.fixture
}

func numbered(name string, count int) []lp.Family {
	keys := lp.KeyColumn{Label: "Number", Texts: &lp.Texts{}}
	for id := range count {
		keys.Texts.Bytes = strconv.AppendInt(keys.Texts.Bytes, int64(id), 10)
		keys.IDs, keys.Texts.End = append(keys.IDs, int32(id)), append(keys.Texts.End, uint32(len(keys.Texts.Bytes)))
	}
	return []lp.Family{{Name: name, Count: count, Keys: []lp.KeyColumn{keys}}}
}

func fixtures() []*fixture {
	return []*fixture{
		newMaker("a vertex cover", 12, false).rows(lp.Cover, 20, 2, 1).done(),
		newMaker("a set cover", 60, false).rows(lp.Cover, 40, 5, 1).done(),
		newMaker("a weighted cover", 30, false).rows(lp.Cover, 20, 6, 1, 2, 3.5).done(),
		newMaker("a cover with a column fixed to 1", 20, false).pin(3, 1).rows(lp.Cover, 15, 3, 1).done(),
		newMaker("an independent set", 12, true).rows(lp.Pack, 14, 2, 1).done(),
		newMaker("a weighted packing", 30, true).rows(lp.Pack, 12, 6, 1, 2, 3.5).done(),
		newMaker("a packing with a column fixed to 0", 20, true).pin(3, 0).rows(lp.Pack, 10, 3, 1).done(),
		newMaker("a problem without rows", 3, false).done(),
		newMaker("a multiway cut", 24, false).blocks(3).ring(3).done(),
		newMaker("a labelling with costs", 20, false).blocks(4).done(),
		newMaker("a factor graph", 36, false).cycle(3).done(),
		newMaker("an assignment with side rows", 24, false).blocks(4).rows(lp.General, 4, 6, 1, -1, 2).done(),
		newMaker("general binary rows", 20, true).rows(lp.General, 8, 5, 1, -1, 2, -3).done(),
		newMaker("a problem with continuous columns", 16, false).continuous(4).rows(lp.General, 6, 5, 1, -1, 2).done(),
		newMaker("a larger vertex cover", 400, false).rows(lp.Cover, 1000, 2, 1).done(),
	}
}
