package blockwise

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/form"
)

// X returns x after Price, in the kernel's own memory.
func (k *Kernel) X() []float64 {
	k.readX(k.x)
	return k.x
}

func (k *Kernel) readX(x []float64) {
	w := &k.whole
	k.workers.Split(len(w.columnOf), func(from, to int) {
		for at := from; at < to; at++ {
			x[w.columnOf[at]] = w.Columns[at].X
		}
	})
}

// Violation returns the most by which x misses a row in its own units, after Price.
func (k *Kernel) Violation() (most float64) {
	w := &k.whole
	for at := w.absRows; at < len(w.Rows); at++ {
		r := &w.Rows[at]
		if pull := r.Working - r.Multiplier; pull > 0 && r.High > 0 || pull < 0 && r.Low < 0 {
			most = max(most, math.Abs(pull)/k.scale[w.rowOf[at]])
		}
	}
	return most / k.penalty
}

// Read copies the point after Price. The rows of the blocks get the multipliers that give the best bound.
func (k *Kernel) Read(into form.Point) {
	w, u := &k.whole, into.U
	k.readX(into.X)
	k.workers.Split(len(u), func(from, to int) { clear(u[from:to]) })
	k.workers.Split(len(w.Rows), func(from, to int) {
		for at := from; at < to; at++ {
			i := w.rowOf[at]
			u[i] = w.Rows[at].Multiplier * k.scale[i]
		}
	})
	counted := k.groups[len(k.Blocks):] // a Simplex row has no multiplier
	k.workers.Split(len(counted), func(from, to int) {
		var items []item
		for _, row := range counted[from:to] {
			u[row], items = k.multiplierOf(row, u, items)
		}
	})
	k.workers.Split(len(k.Stars.Leaves), func(from, to int) {
		for at := from; at < to; at++ {
			leaf, row := k.Stars.Leaves[at], k.Stars.Rows[at]
			if reduced := k.reducedCost(leaf, u); reduced < 0 { // the hub gets what the leaf would gain
				u[row] = reduced / k.coefficient(row, leaf)
			}
		}
	})
}

func (k *Kernel) reducedCost(j int32, u []float64) float64 {
	return k.Cost[j] - k.Transposed.Dot(int(j), u)
}

// multiplierOf returns the multiplier of a group's row that gives the best bound: the
// reduced cost of the last member that is taken, when the cheapest are taken first.
func (k *Kernel) multiplierOf(row int32, u []float64, items []item) (float64, []item) {
	items = items[:0]
	var base, gainful float64
	for _, j := range k.Rows.Indexes(int(row)) {
		base += k.Lower[j]
		if width := k.Upper[j] - k.Lower[j]; width > 0 {
			reduced := k.reducedCost(j, u)
			items = append(items, item{reduced, width})
			if reduced < 0 {
				gainful += width
			}
		}
	}
	taken := min(max(gainful, k.RowLower[row]-base), k.RowUpper[row]-base)
	if taken == gainful && k.RowLower[row] < k.RowUpper[row] || len(items) == 0 {
		return 0, items
	}
	return costAt(items, taken), items
}

// coefficient returns that of a leaf in its row.
func (p *problem) coefficient(row, leaf int32) float64 {
	first := p.Rows.Start[row]
	if p.Rows.Index[first] == leaf {
		return p.Rows.Value[first]
	}
	return p.Rows.Value[first+1]
}
