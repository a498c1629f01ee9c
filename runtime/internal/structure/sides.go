package structure

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

const (
	// There are at most mostSideRows, and at least rowsPerSideRow rows for each. More are the problem itself, and not something beside it.
	mostSideRows   = 64
	rowsPerSideRow = 20
	// A long row has at least leastSideLength entries, and sideLengthRatio times as many as the
	// median row. Length alone says less than kind, so it takes rowsPerLongRow rows for each.
	leastSideLength = 50
	sideLengthRatio = 10
	rowsPerLongRow  = 50
	// sampledRows is how many are looked at to tell the usual kind.
	sampledRows = 200
)

// leastSideLengthOf returns the entries that a row needs to count as long.
func leastSideLengthOf(p *lp.Problem) int {
	longest := 0
	for i := range p.Kind {
		longest = max(longest, len(p.Rows.Indexes(i)))
	}
	tooLong := longest/sideLengthRatio + 1 // a median of this or more leaves no row long
	rowsOfLength := make([]int32, tooLong+1)
	for i := range p.Kind {
		rowsOfLength[min(len(p.Rows.Indexes(i)), tooLong)]++
	}
	median := 0
	for shorter := int(rowsOfLength[0]); 2*shorter < p.NumRows(); shorter += int(rowsOfLength[median]) {
		median++
	}
	return max(leastSideLength, sideLengthRatio*median)
}

// longRowsOf returns the side rows of a core whose rows are short, of whatever kinds.
func longRowsOf(p *lp.Problem) (rows []int32) {
	long := leastSideLengthOf(p)
	for i, kind := range p.Kind {
		if len(p.Rows.Indexes(i)) < long || kind == lp.Abs || kind == lp.Simplex || isTie(p, i) {
			continue
		}
		rows = append(rows, int32(i))
		if len(rows) > min(mostSideRows, p.NumRows()/rowsPerLongRow) {
			return nil
		}
	}
	return rows
}

// Sides is the side rows as a kernel needs them: the few rows, long or not, that are unlike all the others.
type Sides struct {
	// Rows are in increasing order, and nil unless the other rows are all alike.
	Rows []int32
	// OnlyOnes says that the others are cover or pack rows of ones.
	OnlyOnes bool
}

// SidesOf returns at most so many side rows. The core is of the narrowest sort that leaves no more.
func SidesOf(p *lp.Problem, most int, workers *team.Team) Sides {
	most = min(most, p.NumRows()/rowsPerSideRow)
	if most == 0 {
		return Sides{}
	}
	usual := usualKind(p)
	for _, isOfCore := range coresFor(usual) {
		rows, few := unlike(p, isOfCore, most, workers)
		if few {
			return Sides{Rows: rows, OnlyOnes: usual != lp.Abs}
		}
	}
	return Sides{}
}

type rowTest func(p *lp.Problem, i int) bool

// coresFor returns the sorts of core that have a kernel and mostly rows of one kind, the narrowest first.
func coresFor(usual lp.RowKind) []rowTest {
	switch usual {
	case lp.Cover, lp.Pack:
		isSet := func(p *lp.Problem, i int) bool { return p.Kind[i] == usual && hasOnlyOnes(&p.Rows, i) }
		isPair := func(p *lp.Problem, i int) bool { return len(p.Rows.Indexes(i)) == 2 && isSet(p, i) }
		return []rowTest{isPair, isSet}
	case lp.Abs:
		return []rowTest{isOfLabelling}
	default:
		return nil
	}
}

func isOfLabelling(p *lp.Problem, i int) bool { return p.Kind[i] == lp.Simplex || p.Kind[i] == lp.Abs }

func isOfGraph(p *lp.Problem, i int) bool {
	return p.Kind[i] == lp.Simplex || p.Kind[i] == lp.General && p.RowLower[i] == 0 && p.RowUpper[i] == 0
}

func hasOnlyOnes(rows *lp.Matrix, i int) bool {
	from, to := rows.Span(i)
	return rows.Value == nil || !slices.ContainsFunc(rows.Value[from:to], func(a float64) bool { return a != 1 })
}

// usualKind returns the kind that most of a sample of the rows have, apart from simplex rows and bounds.
func usualKind(p *lp.Problem) lp.RowKind {
	var counts [lp.Abs + 1]int
	for i := 0; i < p.NumRows(); i += p.NumRows()/sampledRows + 1 {
		counts[p.Kind[i]]++
	}
	counts[lp.Simplex], counts[lp.Bound] = 0, 0
	return lp.RowKind(slices.Index(counts[:], slices.Max(counts[:])))
}

// unlike returns the rows, other than bounds, that fail a test, and whether there are at most so many.
func unlike(p *lp.Problem, test rowTest, most int, workers *team.Team) (rows []int32, few bool) {
	rows = slices.Concat(team.Gather(workers, p.NumRows(), func(from, to int) (found []int32) {
		for i := from; i < to && len(found) <= most; i++ {
			if p.Kind[i] != lp.Bound && !test(p, i) {
				found = append(found, int32(i))
			}
		}
		return found
	})...)
	if len(rows) == 0 {
		return nil, true
	}
	return rows, len(rows) <= most
}

// WithKind returns a problem in which some rows have another kind. With the kind Bound, every pass leaves them out.
func WithKind(given *lp.Problem, rows []int32, kind lp.RowKind) *lp.Problem {
	p := *given
	p.Kind = slices.Clone(given.Kind)
	for _, row := range rows {
		p.Kind[row] = kind
	}
	return &p
}

// GraphBesideSideRows returns a problem as a factor graph and a few inequalities on its labels, or nil if it is not that.
func GraphBesideSideRows(p *lp.Problem) (graph *lp.FactorGraph, rows []int32) {
	rows, few := unlike(p, isOfGraph, mostSideRows, team.New(1))
	isNoInequality := func(i int32) bool { return p.Kind[i] == lp.Abs || p.RowLower[i] == p.RowUpper[i] }
	if !few || rows == nil || slices.ContainsFunc(rows, isNoInequality) {
		return nil, nil
	}
	graph = GraphOf(WithKind(p, rows, lp.Bound))
	if graph == nil || !areOnLabels(p, graph, rows) {
		return nil, nil
	}
	return graph, rows
}

// areOnLabels reports whether every column of some rows is a label of a variable.
func areOnLabels(p *lp.Problem, graph *lp.FactorGraph, rows []int32) bool {
	isOther := slices.Repeat([]bool{true}, p.NumColumns())
	for _, v := range graph.Variables {
		for _, j := range v.Columns {
			isOther[j] = false
		}
	}
	return !slices.ContainsFunc(rows, func(row int32) bool {
		return slices.ContainsFunc(p.Rows.Indexes(int(row)), func(j int32) bool { return isOther[j] })
	})
}
