package potts

import (
	"slices"
	"unsafe"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// barred is the cost of a label that a node cannot take, or that only fills its last quad.
const barred = 1e20

// New returns a kernel near the given point, whose U may be nil for zeros, or nil if the problem does not suit it.
func New(setting scd.Setting, at form.Point) *Kernel {
	f := setting.Form
	if !f.MayBePotts() {
		return nil
	}
	nodes := len(f.Blocks)
	k := &Kernel{Arcs: scd.Arcs{Setting: setting}, labels: f.NumColumns() / nodes}
	if k.Quads = (k.labels + quad - 1) / quad; !k.link() {
		return nil
	}
	arcs := int(k.Start[nodes])
	k.Cost, k.Reach = make([]vector.Quad, nodes*k.Quads), make([]float32, nodes)
	k.Begin(len(k.Cost)*quad, arcs*k.Quads*quad, scd.CutRuns(k.Start, k.Quads*quad))
	k.X, k.Multipliers, k.PerCount = make([]vector.Shares, len(k.Cost)), quadsOf(k.Prices.Live), vector.PerCount(k.Quads)
	k.Workers.Split(nodes, func(from, to int) {
		for node := from; node < to; node++ {
			k.fill(node, at.X)
			if at.U != nil {
				k.setMultipliers(node, at.U)
			}
		}
	})
	for range k.Workers.Size() {
		k.rooms = append(k.rooms, make([]vector.Quad, k.Quads+quad)) // with a cache line between workers
	}
	k.publish()
	k.Restart(false)
	return k
}

func quadsOf(values []float32) []vector.Quad {
	return unsafe.Slice((*vector.Quad)(unsafe.Pointer(unsafe.SliceData(values))), len(values)/quad)
}

// link makes the arcs, and reports whether the problem has the shape for them.
func (k *Kernel) link() bool {
	f := k.Form
	if k.labels*len(f.Blocks) != f.NumColumns() {
		return false
	}
	all := func(holds []bool) bool { return !slices.Contains(holds, false) }
	places, edges := make([]place, f.NumColumns()), make([]vector.Arc, f.NumRows())
	k.Start = make([]int32, len(f.Blocks)+1)
	if !all(team.Gather(k.Workers, len(f.Blocks), func(from, to int) bool { return k.number(places, from, to) })) ||
		!all(team.Gather(k.Workers, len(edges), func(from, to int) bool { return k.describe(edges, places, from, to) })) {
		return false
	}
	for node := range f.Blocks {
		k.Start[node+1] += k.Start[node]
	}
	k.Links = make([]vector.Arc, k.Start[len(f.Blocks)]+vector.ArcsAhead)
	return all(team.Lines(k.Workers, k.Start, func(from, to int) bool { return k.collect(edges, from, to) }))
}

// place is a column's label, and where its node's Shares begin.
type place struct{ node, label int32 }

// number places the columns of some nodes, and notes the nodes' degrees.
func (k *Kernel) number(places []place, from, to int) bool {
	f := k.Form
	for node := from; node < to; node++ {
		columns := f.Rows.Indexes(int(f.Blocks[node]))
		if len(columns) != k.labels {
			return false
		}
		for label, j := range columns {
			places[j] = place{int32(node * k.Quads), int32(label)}
		}
		k.Start[node+1] = int32(len(f.Transposed.Indexes(int(columns[0]))))
	}
	return true
}

// describe turns abs rows into edges, whose Other is the exclusive or of their ends.
func (k *Kernel) describe(edges []vector.Arc, places []place, from, to int) bool {
	f := k.Form
	for i := from; i < to; i++ {
		if f.Kind[i] != lp.Abs {
			continue
		}
		e := int(f.Rows.Start[i])
		first, second := places[f.Rows.Index[e]], places[f.Rows.Index[e+1]]
		if first.label != second.label || f.Rows.At(e) == f.Rows.At(e+1) {
			return false
		}
		edges[i] = vector.Arc{Other: first.node ^ second.node, Weight: float32(f.Weight[i] / k.Scaling.Cost)}
	}
	return true
}

// collect makes the arcs of some nodes from the edges of their first label. Every other label must have the same.
func (k *Kernel) collect(edges []vector.Arc, from, to int) bool {
	f := k.Form
	for node := from; node < to; node++ {
		arcs := k.Links[k.Start[node]:k.Start[node+1]]
		for label, j := range f.Rows.Indexes(int(f.Blocks[node])) {
			rows := f.Transposed.Indexes(int(j))
			if len(rows) != len(arcs) {
				return false
			}
			for a, i := range rows {
				arc := edges[i]
				if arc.Other ^= int32(node * k.Quads); label == 0 {
					arcs[a] = arc
				} else if arcs[a] != arc {
					return false
				}
			}
		}
	}
	return true
}

// setMultipliers gives a node's arcs the multipliers of their rows, as seen from that node.
func (k *Kernel) setMultipliers(node int, u []float64) {
	f, t := k.Form, &k.Form.Transposed
	first, degree := int(k.Start[node]), int(k.Start[node+1]-k.Start[node])
	for label, j := range f.Rows.Indexes(int(f.Blocks[node])) {
		multipliers := k.Prices.Live[(first*k.Quads+label/quad*degree)*quad:]
		entry := int(t.Start[j])
		for a, i := range t.Indexes(int(j)) {
			multipliers[a*quad+label%quad] = float32(t.At(entry+a) * u[i] / k.Scaling.Cost)
		}
	}
}

// fill sets a node's costs and reach, and shares it out in proportion to x.
func (k *Kernel) fill(node int, x []float64) {
	f, first := k.Form, node*k.Quads*quad
	columns := f.Rows.Indexes(int(f.Blocks[node]))
	pinned := slices.IndexFunc(columns, func(j int32) bool { return f.Lower[j] == 1 })
	var total float32
	for label := range k.Quads * quad {
		cost := float32(barred)
		if label < len(columns) && f.Upper[columns[label]] > 0 && (pinned < 0 || pinned == label) {
			const least = 1e-9
			cost, k.Values.Live[first+label] = float32(f.Cost[columns[label]]/k.Scaling.Cost), max(float32(x[columns[label]]), least)
		}
		k.Cost[node*k.Quads+label/quad][label%quad], total = cost, total+k.Values.Live[first+label]
	}
	if total == 0 { // no label is allowed, which the first check will find
		return
	}
	for label := range columns {
		k.Values.Live[first+label] /= total
	}
	k.Reach[node] = float32(1 / scd.Curvature(float64(k.Start[node+1]-k.Start[node])))
}
