package packing

import (
	"context"
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// conflicts is a problem whose rows only forbid pairs of columns, as a graph in which to find a heavy
// independent set. A chosen vertex is a column at 1 in a packing, and at 0 in a cover by pairs.
type conflicts struct {
	*lp.Problem
	chosenValue float64
	columnOf    []int32 // by vertex: only the free columns that are worth choosing
	weight      []int64 // in units of the objective
	unit        float64
	// lists has each vertex's neighbours, or in a dense graph the other vertices that are not its neighbours.
	lists lp.Matrix
	dense bool
}

// isPairwise reports whether row i allows just one of its columns to be chosen.
func isPairwise(p *lp.Problem, i int, kind lp.RowKind) bool {
	from, to := p.Rows.Span(i)
	least, most := 1.0, 1.0
	if p.Rows.Value != nil {
		least, most = math.Inf(1), 0
		for _, a := range p.Rows.Value[from:to] {
			least, most = min(least, a), max(most, a)
		}
	}
	if kind == lp.Cover {
		return p.Kind[i] == kind && to-from == 2 && least >= p.RowLower[i]
	}
	return p.Kind[i] == kind && most <= p.RowUpper[i] && 2*least > p.RowUpper[i]+2*lp.Tolerance(2*most)
}

// conflictsOf returns nil if the problem is not such a graph, or that would be far larger than the problem.
func conflictsOf(ctx context.Context, p *lp.Problem) *conflicts {
	kind, pairs := lp.Pack, 0
	for i, own := range p.Kind {
		if own == lp.Cover && pairs == 0 {
			kind = own
		}
		if length := len(p.Rows.Indexes(i)); own != lp.Bound {
			if pairs += length * length; !isPairwise(p, i, kind) {
				return nil
			}
		}
	}
	const passes, anyway = 20, 200_000_000
	if pairs > passes*len(p.Rows.Index)+anyway {
		return nil
	}
	g := &conflicts{Problem: p}
	if kind == lp.Pack {
		g.chosenValue = 1
	}
	vertexOf := g.number()
	if vertexOf == nil || !g.link(ctx, vertexOf) {
		return nil
	}
	return g
}

// number picks and weighs the vertices, and returns each column's, or −1. It returns nil if a column is continuous.
func (g *conflicts) number() (vertexOf []int32) {
	sign := 1 - 2*g.chosenValue // a vertex weighs this times its column's cost
	vertexOf = make([]int32, g.NumColumns())
	for i := range g.Kind {
		columns := g.Rows.Indexes(i)
		for _, j := range columns {
			if g.Lower[j]+g.Upper[j] == 2*g.chosenValue {
				for _, barred := range columns {
					vertexOf[barred] = -1
				}
				break
			}
		}
	}
	var total float64
	for j, cost := range g.Cost {
		switch {
		case !g.Binary[j]:
			return nil
		case vertexOf[j] < 0 || g.Lower[j] == g.Upper[j] || sign*cost <= 0:
			vertexOf[j] = -1
		default:
			vertexOf[j], g.columnOf, total = int32(len(g.columnOf)), append(g.columnOf, int32(j)), total+sign*cost
		}
	}
	_, exponent := math.Frexp(total)
	g.unit, g.weight = math.Ldexp(1, exponent-56), make([]int64, len(g.columnOf))
	for v, j := range g.columnOf {
		g.weight[v] = max(int64(sign*g.Cost[j]/g.unit), 1)
	}
	return vertexOf
}

// link fills the lists, and reports whether they are of a bearable size.
func (g *conflicts) link(ctx context.Context, vertexOf []int32) bool {
	const timesNonzeros, anyway, sample = 8, 10_000_000, 32
	columns, n := g.Columns(lp.Bound), len(g.columnOf)
	seenBy := make([]int32, n) // + 1
	var found []int32
	find := func(v int) {
		found, seenBy[v] = found[:0], int32(v+1)
		for _, i := range columns.Indexes(int(g.columnOf[v])) {
			for _, j := range g.Rows.Indexes(int(i)) {
				if u := vertexOf[j]; u >= 0 && seenBy[u] != int32(v+1) {
					seenBy[u], found = int32(v+1), append(found, u)
				}
			}
		}
	}
	sampled, met := 0, 0
	for v := 0; v < n; v += max(n/sample, 1) {
		find(v)
		sampled, met = sampled+1, met+len(found)
	}
	clear(seenBy)
	g.dense, g.lists.Start = 2*met > sampled*n, make([]int32, 1, n+1)
	if !g.dense {
		g.lists.Index = make([]int32, 0, len(g.Rows.Index))
	}
	for v := range n {
		if find(v); !g.dense {
			g.lists.Index = append(g.lists.Index, found...)
		}
		for u := 0; u < n && g.dense; u++ {
			if seenBy[u] != int32(v+1) {
				g.lists.Index = append(g.lists.Index, int32(u))
			}
		}
		if len(g.lists.Index) > min(timesNonzeros*len(g.Rows.Index)+anyway, math.MaxInt32/2) || v&0x3ff == 0 && ctx.Err() != nil {
			return false
		}
		g.lists.Start = append(g.lists.Start, int32(len(g.lists.Index)))
	}
	return true
}
