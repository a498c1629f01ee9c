package presolve

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// apply makes a draft the reduced problem. A large one is copied only if that removes a fair
// share of it. Otherwise the fixings stay as bounds.
func (r *Reduction) apply(d *draft) {
	if d.fixed == 0 && d.dropped == nil && d.tied == nil && !d.tidy && !d.tightened {
		return
	}
	stays := d.staying()
	goes := func(j int32) bool { return !d.isFree(j) && (stays == nil || !stays[j]) }
	gone := 0
	for j := range int32(d.NumColumns()) {
		if goes(j) {
			gone++
		}
	}
	for i, kind := range d.Kind {
		columns := d.Rows.Indexes(i)
		if kind == lp.Abs || kind == lp.Simplex && stays != nil {
			continue
		}
		if d.isDropped(i) || d.isIdle(i) {
			d.drop(i)
			gone += len(columns) + 1
			continue
		}
		for _, j := range columns {
			if goes(j) {
				gone++
			}
		}
	}
	if d.tied == nil && d.pairs == nil && !d.tightened && !d.isWorthCopying(gone) {
		r.Problem = d.Problem
		return
	}
	r.extend(d.rebuild(goes))
}

// isWorthCopying reports whether to rebuild the problem for so many columns, rows and nonzeros that go.
func (d *draft) isWorthCopying(gone int) bool {
	size, cheap := len(d.Rows.Index), cheapToCopy
	if d.effort == Quick {
		cheap = cheapToCopyIfQuick
	}
	return gone > 0 && (size <= cheap || gone*nonzerosPerRemoval >= size)
}

// staying marks the columns that stay even when fixed, or returns nil. With abs terms, those are
// their columns and those of the simplex blocks, as a label is known by its place in its block.
func (d *draft) staying() []bool {
	if d.Weight == nil {
		return nil
	}
	stays := make([]bool, d.NumColumns())
	for i, kind := range d.Kind {
		if kind == lp.Abs || kind == lp.Simplex {
			for _, j := range d.Rows.Indexes(i) {
				stays[j] = true
			}
		}
	}
	return stays
}

func (d *draft) rebuild(goes func(j int32) bool) *Reduction {
	d.substituteTies()
	r := &Reduction{Problem: &lp.Problem{Maximize: d.Maximize}, base: make([]float64, d.NumColumns()), link: make([]int32, d.NumColumns())}
	d.rebuildColumns(r, goes)
	rows, entries := len(d.pairs)/2, len(d.pairs)
	for i := range d.Kind {
		if !d.isDropped(i) {
			rows++
			entries += len(d.Rows.Indexes(i))
		}
	}
	w := newRowWriter(r, d.Problem, rows, entries)
	for i := range d.Kind {
		if !d.isDropped(i) {
			d.rebuildRow(w, i)
		}
	}
	for at := 0; at < len(d.pairs); at += 2 {
		w.clique(d.pairKind, r.link[d.pairs[at]]-1, r.link[d.pairs[at+1]]-1)
	}
	w.finish()
	return r
}

func (d *draft) rebuildColumns(r *Reduction, goes func(j int32) bool) {
	p, count := r.Problem, int32(0)
	for j := range int32(len(r.link)) {
		switch {
		case d.tied != nil && d.tied[j] != 0:
		case goes(j):
			r.base[j] = d.Lower[j]
		default:
			count++
			r.link[j] = count
		}
	}
	p.Cost = make([]float64, count)
	p.Lower = make([]float64, count)
	p.Upper = make([]float64, count)
	p.Binary = make([]bool, count)
	for j, link := range r.link {
		if k := link - 1; k >= 0 {
			p.Lower[k], p.Upper[k], p.Binary[k] = d.Lower[j], d.Upper[j], d.Binary[j]
		}
	}
	for j, tie := range d.tied { // each is to a column that is not tied itself
		if tie > 0 {
			r.base[j], r.link[j] = r.base[tie-1], r.link[tie-1]
		} else if tie < 0 {
			r.base[j], r.link[j] = 1-r.base[-tie-1], -r.link[-tie-1]
		}
	}
	for j, link := range r.link {
		if link > 0 {
			p.Cost[link-1] += d.Cost[j]
		} else if link < 0 {
			p.Cost[-link-1] -= d.Cost[j]
		}
	}
	p.Offset = (&lp.Problem{Offset: d.Offset, Cost: d.Cost}).Objective(r.base)
}

// rebuildRow moves the fixed columns of a row to its sides. No tied column is in a row that stays, once substituteTies has run.
func (d *draft) rebuildRow(w *rowWriter, i int) {
	moved, positive, unit := false, true, true
	for e, to := d.Rows.Span(i); e < to; e++ {
		j, a := d.Rows.Index[e], d.Rows.At(e)
		if w.link[j] > 0 {
			w.add(w.link[j]-1, a)
			positive = positive && a > 0
			unit = unit && a == 1 && d.Lower[j] >= 0
		} else {
			moved = moved || w.base[j] != 0 || !d.Binary[j]
		}
	}
	if w.isEmpty() && d.Kind[i] != lp.Abs {
		w.Infeasible = w.Infeasible || d.Breaks(i, w.base, false)
		return
	}
	kind, lower, upper := d.Kind[i], d.RowLower[i], d.RowUpper[i]
	if moved {
		lower, upper = d.movedSides(w.Reduction, i)
	}
	switch {
	case kind == lp.Abs, kind == lp.Simplex && lower == 1:
	case positive && math.IsInf(upper, 1):
		kind = lp.Cover
	case positive && math.IsInf(lower, -1):
		kind = lp.Pack
	case unit && lower == 1 && upper == 1:
		kind = lp.Partition
	default:
		kind = lp.General
	}
	w.end(kind, lower, upper, i)
}

// movedSides returns the sides of row i less its fixed terms. What is left of the row has a finer
// tolerance, and none at all when its terms are 0. So they are widened by what the check forgave the whole row.
func (d *draft) movedSides(r *Reduction, i int) (lower, upper float64) {
	lower = d.Rows.Residual(i, r.base, d.RowLower[i])
	upper = d.Rows.Residual(i, r.base, d.RowUpper[i])
	isWhole := func(value float64) bool { return value == math.Trunc(value) }
	size := 0.0
	smallest := 1.0
	whole := isWhole(lower) && isWhole(upper)
	keepsContinuous := false
	for e, to := d.Rows.Span(i); e < to; e++ {
		j, a := d.Rows.Index[e], d.Rows.At(e)
		if r.link[j] > 0 {
			smallest = min(smallest, math.Abs(a))
			keepsContinuous = keepsContinuous || !d.Binary[j]
		} else {
			size += math.Abs(a * r.base[j])
		}
		whole = whole && isWhole(a) && isWhole(r.base[j])
	}
	if d.Kind[i] == lp.Abs || whole && size <= 0x1p52 {
		return lower, upper
	}
	if tolerance := lp.Tolerance(size); 0 < lower && lower <= tolerance || -tolerance <= upper && upper < 0 {
		if lower == upper {
			lower, upper = 0, 0
		}
		lower, upper = min(lower, 0), max(upper, 0)
	}
	doubt := 0x1p-51 * size
	if !keepsContinuous {
		doubt += d.Leeway(i, 0, false)
	}
	if doubt > lp.Tolerance(smallest)/8 {
		lower -= doubt
		upper += doubt
	}
	return lower, upper
}
