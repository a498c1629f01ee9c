package cuts

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
)

// parityEdge is a side of a row of whole numbers, taken modulo 2. It joins the two most fractional of the columns with odd
// coefficients, or the ground in place of those that it lacks. Its length is its slack, and how far its other odd columns are from whole.
type parityEdge struct {
	ends   [2]int32
	row    int32
	sign   float64
	odd    bool
	length float64
}

// separateOddCycles finds cycles of such edges that are odd and shorter than 1. Half their sum, rounded down, is violated (Caprara and
// Fischetti, 1996). That gives the odd holes of a packing or a covering, and their like in other rows.
func (s *Separator) separateOddCycles(ctx context.Context) {
	g := parityGraph{nodeOf: map[int32]int32{}, incident: [][]int32{nil}}
	for i, kind := range s.Kind {
		if kind == lp.Abs || kind == lp.Bound || !s.hasFractional(i) || !s.isWhole(i) {
			continue
		}
		for _, sign := range [2]float64{1, -1} {
			if edge := s.edgeOf(i, sign); edge.length < 1-leastCycleViolation {
				g.add(edge)
			}
		}
	}
	g.reach = make([]reached, 2*len(g.incident))
	used := make([]bool, len(g.incident))
	for start := 0; start < len(used) && g.work < cyclePasses*len(g.edges)+leastCycleWork && ctx.Err() == nil; start++ {
		if used[start] {
			continue
		}
		cycle := g.shortestOddCycle(int32(start))
		if cycle != nil && s.keep(s.halve(cycle)) {
			for _, edge := range cycle {
				used[edge.ends[0]], used[edge.ends[1]] = true, true
			}
		}
	}
	s.work += arcWork * (g.work + len(g.edges))
}

// isWhole reports whether row i has only binary columns and small whole numbers, so that a check of it is exact.
func (s *Separator) isWhole(i int) bool {
	isContinuous := func(j int32) bool { return !s.Binary[j] }
	return !slices.ContainsFunc(s.Rows.Indexes(i), isContinuous) && propagate.HasWholeData(s.Problem, i)
}

func isOdd(value float64) bool { return int64(value)&1 == 1 }

// edgeOf returns the edge of sign·activity of row i, with columns or −1 as its ends.
func (s *Separator) edgeOf(i int, sign float64) parityEdge {
	side := propagate.Side(s.Problem, i, sign)
	edge := parityEdge{ends: [2]int32{-1, -1}, row: int32(i), sign: sign, length: max(side-sign*s.Rows.Dot(i, s.x), 0)}
	if edge.length >= 1 {
		return edge
	}
	edge.odd = isOdd(side)
	distances := [2]float64{fractional, fractional}
	for e, to := s.Rows.Span(i); e < to; e++ {
		j := s.Rows.Index[e]
		if !isOdd(s.Rows.At(e)) {
			continue
		}
		edge.odd = edge.odd != (s.x[j] > 0.5)
		distance := min(s.x[j], 1-s.x[j])
		for at := range distances {
			if distance > distances[at] {
				distance, distances[at] = distances[at], distance
				j, edge.ends[at] = edge.ends[at], j
			}
		}
		if j >= 0 {
			edge.length += distance
		}
	}
	return edge
}

// halve adds up some sides, makes each coefficient even by the nearer bound of its column, and divides by 2.
func (s *Separator) halve(cycle []parityEdge) (c Cut) {
	s.sum.reset(s.NumColumns())
	for _, edge := range cycle {
		s.sum.addRow(&s.Rows, int(edge.row), edge.sign)
		c.Upper += propagate.Side(s.Problem, int(edge.row), edge.sign)
	}
	for _, j := range s.sum.columns {
		a := s.sum.values[j]
		switch {
		case !isOdd(a):
		case s.x[j] > 0.5:
			a++
			c.Upper++
		default:
			a--
		}
		if a != 0 {
			c.add(j, a/2)
		}
	}
	c.Upper = math.Floor(c.Upper / 2)
	return c
}

// parityGraph has the ground as node 0. A search goes through two copies of it, between which the odd edges cross.
type parityGraph struct {
	nodeOf   map[int32]int32
	edges    []parityEdge
	incident [][]int32
	reach    []reached // by 2·node + parity
	search   int32
	work     int
}

type reached struct {
	search, edge, from int32
	length             float64
}

func (g *parityGraph) add(edge parityEdge) {
	for at, j := range edge.ends {
		if j >= 0 && g.nodeOf[j] == 0 {
			g.nodeOf[j], g.incident = int32(len(g.incident)), append(g.incident, nil)
		}
		edge.ends[at] = g.nodeOf[j]
		g.incident[edge.ends[at]] = append(g.incident[edge.ends[at]], int32(len(g.edges)))
	}
	edge.length += edgeLength
	g.edges = append(g.edges, edge)
}

// shortestOddCycle is Dijkstra's method from both copies of a node at once: by symmetry, it ends where some node is reached in both.
func (g *parityGraph) shortestOddCycle(start int32) (cycle []parityEdge) {
	g.search++
	g.reach[2*start] = reached{search: g.search, edge: -1}
	queue := &frontier{{2 * start, 0}}
	best, meeting := 1-leastCycleViolation, int32(-1)
	for limit := g.work + mostCycleSteps; queue.Len() > 0 && g.work < limit; {
		here, _ := heap.Pop(queue).(stop)
		if 2*here.length >= best {
			break
		}
		if here.length > g.reach[here.copy].length {
			continue
		}
		for _, at := range g.incident[here.copy/2] {
			edge := &g.edges[at]
			next := stop{2*(edge.ends[0]+edge.ends[1]-here.copy/2) + here.copy%2, here.length + edge.length}
			if edge.odd {
				next.copy ^= 1
			}
			g.work++
			if known := &g.reach[next.copy]; known.search != g.search || next.length < known.length {
				*known = reached{g.search, at, here.copy, next.length}
				heap.Push(queue, next)
				if twin := g.reach[next.copy^1]; twin.search == g.search && twin.length+next.length < best {
					best, meeting = twin.length+next.length, next.copy
				}
			}
		}
	}
	if meeting < 0 {
		return nil
	}
	inCycle := map[int32]int{}
	var order []int32
	for _, end := range [2]int32{meeting, meeting ^ 1} {
		for at := g.reach[end]; at.edge >= 0; at = g.reach[at.from] {
			inCycle[at.edge]++
			order = append(order, at.edge)
		}
	}
	for _, at := range order {
		if inCycle[at] == 1 { // the two paths may begin alike
			cycle = append(cycle, g.edges[at])
		}
	}
	return cycle
}

type stop struct {
	copy   int32
	length float64
}

type frontier []stop

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(a, b int) bool { return f[a].length < f[b].length }
func (f frontier) Swap(a, b int)      { f[a], f[b] = f[b], f[a] }

func (f *frontier) Push(next any) {
	pushed, _ := next.(stop)
	*f = append(*f, pushed)
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
