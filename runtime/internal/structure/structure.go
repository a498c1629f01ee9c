// Package structure says what a problem is made of. It is analysed once for each view,
// as a core of short rows, and the few long side rows that are left over.
package structure

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

const (
	// A side row has at least leastSideLength entries, and sideLengthRatio times as many as the median row.
	leastSideLength = 50
	sideLengthRatio = 10
	// Long rows are side rows only if there are at most mostSideRows of them, and at least rowsPerSideRow rows for each.
	// More than that are the problem itself, and not something beside it.
	mostSideRows   = 64
	rowsPerSideRow = 50
)

// Structure is the shape of a problem. Fixing columns does not change it.
type Structure struct {
	// Fits lists the structures that the whole problem has, which are those that a scheme may ask for.
	Fits []lp.Structure
	// Graph is the whole problem as a factor graph, or nil.
	Graph *lp.FactorGraph
	// SideRows are the few long rows, such as budgets and counts, in increasing order.
	SideRows []int32
	// Core counts all the other rows.
	Core Census
}

// Census counts rows by what they say. Each row counts once, and a bound not at all.
type Census struct {
	// CoverPairs forbid two columns to be both 0, and PackPairs to be both 1.
	CoverPairs, PackPairs int
	// Covers and Packs are the other rows of those kinds.
	Covers, Packs int
	// Blocks are simplex rows.
	Blocks int
	// Ties say that some columns add up to another, as a factor's entries do to a label.
	Ties int
	// Implications are rows x ≤ y.
	Implications int
	// AbsTerms belong to the objective.
	AbsTerms int
	Others   int
}

// Of analyses a problem, in time linear in its nonzeros.
func Of(p *lp.Problem) *Structure {
	s := &Structure{Graph: GraphOf(p), SideRows: sideRowsOf(p)}
	if s.Graph != nil && !slices.Contains(p.Binary, false) { // this spares a large graph from being recognised again
		s.Fits = []lp.Structure{lp.Any, lp.AllBinary, lp.Blocks, lp.Factors}
	} else {
		s.Fits = p.Structures()
	}
	side := s.SideRows
	for i := range p.Kind {
		if len(side) > 0 && int(side[0]) == i {
			side = side[1:]
		} else {
			s.Core.count(p, i, s.Graph != nil)
		}
	}
	return s
}

// GraphOf returns nil unless a problem is a factor graph with factors.
// One that is plainly infeasible is left to the general means, which say why.
func GraphOf(p *lp.Problem) *lp.FactorGraph {
	g := p.FactorGraph()
	if g == nil || len(g.Factors) == 0 || g.Infeasible {
		return nil
	}
	return g
}

// Has reports whether the whole problem has one of some structures.
func (s *Structure) Has(wanted ...lp.Structure) bool {
	return slices.ContainsFunc(wanted, func(one lp.Structure) bool { return slices.Contains(s.Fits, one) })
}

// HasFastCore reports whether there are side rows, and the problem without them is a
// covering, a packing, a labelling or a factor graph. Each of those has a kernel and a search of its own.
func (s *Structure) HasFastCore() bool {
	c := s.Core
	covering := c.CoverPairs + c.Covers
	packing := c.PackPairs + c.Packs
	labelling := c.Blocks + c.Ties + c.AbsTerms
	all := covering + packing + labelling + c.Implications + c.Others
	if len(s.SideRows) == 0 || !s.Has(lp.AllBinary) || all == c.Blocks {
		return false
	}
	return all == covering || all == packing || all == labelling && c.Blocks > 0
}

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

func sideRowsOf(p *lp.Problem) (rows []int32) {
	long := leastSideLengthOf(p)
	for i, kind := range p.Kind {
		if len(p.Rows.Indexes(i)) < long || kind == lp.Abs || kind == lp.Simplex || isTie(p, i) {
			continue
		}
		rows = append(rows, int32(i))
		if len(rows) > min(mostSideRows, p.NumRows()/rowsPerSideRow) {
			return nil
		}
	}
	return rows
}

func (c *Census) count(p *lp.Problem, i int, inGraph bool) {
	switch kind := p.Kind[i]; {
	case kind == lp.Bound:
	case kind == lp.Abs:
		c.AbsTerms++
	case kind == lp.Simplex:
		c.Blocks++
	case kind == lp.Cover && p.IsPair(i):
		c.CoverPairs++
	case kind == lp.Cover:
		c.Covers++
	case kind == lp.Pack && p.IsPair(i):
		c.PackPairs++
	case kind == lp.Pack:
		c.Packs++
	case inGraph || isTie(p, i):
		c.Ties++
	case isImplication(p, i):
		c.Implications++
	default:
		c.Others++
	}
}

func isTie(p *lp.Problem, i int) bool {
	if p.RowLower[i] != 0 || p.RowUpper[i] != 0 {
		return false
	}
	positive, negative := 0, 0
	for e, to := p.Rows.Span(i); e < to; e++ {
		switch p.Rows.At(e) {
		case 1:
			positive++
		case -1:
			negative++
		default:
			return false
		}
	}
	return min(positive, negative) == 1
}

func isImplication(p *lp.Problem, i int) bool {
	from, to := p.Rows.Span(i)
	if to-from != 2 || p.Rows.At(from) != -p.Rows.At(from+1) {
		return false
	}
	lower, upper := p.RowLower[i], p.RowUpper[i]
	return lower == 0 && math.IsInf(upper, 1) || upper == 0 && math.IsInf(lower, -1)
}
