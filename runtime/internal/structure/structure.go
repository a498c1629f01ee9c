// Package structure says what a problem is made of. It is analysed once for each view,
// as a core, and the few side rows that are left over.
package structure

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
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
	s := &Structure{Graph: GraphOf(p), SideRows: longRowsOf(p)}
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
	_, _, is := Implication(p, i)
	return is
}

// Implication returns the columns of row i if it says that x ≤ y.
func Implication(p *lp.Problem, i int) (x, y int32, is bool) {
	first, end := p.Rows.Span(i)
	if end-first != 2 || p.Kind[i] != lp.General || p.Rows.At(first) != -p.Rows.At(first+1) || p.Rows.At(first) == 0 {
		return 0, 0, false
	}
	atMost := p.RowUpper[i] == 0 && math.IsInf(p.RowLower[i], -1)
	atLeast := p.RowLower[i] == 0 && math.IsInf(p.RowUpper[i], 1)
	x, y = p.Rows.Index[first], p.Rows.Index[first+1]
	if atMost != (p.Rows.At(first) > 0) {
		x, y = y, x
	}
	return x, y, atMost || atLeast
}
