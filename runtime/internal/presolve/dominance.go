package presolve

import (
	"hash/maphash"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// role is what a row of binary columns asks, if it is one of three simple things.
type role uint8

const (
	other role = iota
	atLeastOne
	atMostOne
	exactlyOne
)

func (d *draft) roles() []role {
	roles := make([]role, d.NumRows())
	for i, kind := range d.Kind {
		least, most := math.Inf(1), 0.0
		for e, to := d.Rows.Span(i); e < to; e++ {
			if j, a := d.Rows.Index[e], d.Rows.At(e); !d.Binary[j] || d.Lower[j] == 1 {
				kind = lp.General
			} else if a < least || a > most {
				least, most = min(least, a), max(most, a)
			}
		}
		switch {
		case kind == lp.Partition || kind == lp.Simplex:
			roles[i] = exactlyOne
		case kind == lp.Cover && least >= d.RowLower[i] && d.RowLower[i] > 0:
			roles[i] = atLeastOne
		case kind == lp.Pack && most <= d.RowUpper[i] && 2*least > d.RowUpper[i]+2*lp.Tolerance(2*most):
			roles[i] = atMostOne
		}
	}
	return roles
}

// signatures returns for each line a set of bits that holds those of all its subsets.
func signatures(m *lp.Matrix) []uint64 {
	all := make([]uint64, m.Len())
	for i := range all {
		for _, j := range m.Indexes(i) {
			all[i] |= 1 << (uint32(j) * 0x9e3779b9 >> 26)
		}
	}
	return all
}

// supersets calls visit for every other line that has all the entries of line i. across is the transpose.
func (d *draft) supersets(lines, across *lp.Matrix, signature []uint64, marks []int32, i int, wanted func(k int) bool, visit func(k int) (more bool)) {
	entries := lines.Indexes(i)
	if len(entries) == 0 {
		return
	}
	rarest := entries[0]
	for _, j := range entries {
		if marks[j] = int32(i + 1); len(across.Indexes(int(j))) < len(across.Indexes(int(rarest))) {
			rarest = j
		}
	}
	d.spend(len(entries) + len(across.Indexes(int(rarest))))
	for _, line := range across.Indexes(int(rarest)) {
		k := int(line)
		if signature[i]&^signature[k] != 0 || k == i || !wanted(k) {
			continue
		}
		others := lines.Indexes(k)
		spare, at := len(others)-len(entries), 0
		for ; at < len(others) && spare >= 0; at++ {
			if marks[others[at]] != int32(i+1) {
				spare--
			}
		}
		if !d.spend(at) || spare >= 0 && !visit(k) {
			return
		}
	}
}

// dropRows drops the rows that others imply: a copy with looser sides, a demand for at least one
// of more columns than another row's, and a limit of at most one of fewer.
func dropRows(d *draft) {
	d.dropCopies()
	if !d.hasSets() {
		return
	}
	d.allow(10, 200)
	roles, columns := d.roles(), d.Columns(lp.Abs, lp.Bound)
	if d.ctx.Err() != nil {
		return
	}
	signature, marks := signatures(&d.Rows), make([]int32, d.NumColumns())
	for i := 0; i < len(roles) && d.work >= 0; i++ {
		if roles[i] == other || d.isDropped(i) {
			continue
		}
		d.supersets(&d.Rows, &columns, signature, marks, i, func(k int) bool { return roles[k] != other && !d.isDropped(k) }, func(k int) bool {
			switch {
			case roles[i] != atMostOne && roles[k] == atLeastOne:
				d.drop(k)
			case roles[i] == atMostOne && roles[k] != atLeastOne:
				d.drop(i)
				return false
			case roles[i] != atMostOne && roles[k] != atLeastOne: // the one that i needs is all that k can have
				for _, j := range d.Rows.Indexes(k) {
					if marks[j] != int32(i+1) {
						d.fix(int(j), 0)
					}
				}
			}
			return true
		})
	}
}

// onlyPairs reports whether no row has more than two columns, so that the rules for graphs have done all there is.
func (d *draft) onlyPairs() bool {
	return len(d.Rows.Index) == 2*d.NumRows() && !slices.ContainsFunc(d.Kind, func(kind lp.RowKind) bool { return kind != d.Kind[0] })
}

// hasSets reports whether there are rows to compare. Simplex rows are disjoint.
func (d *draft) hasSets() bool {
	return !d.onlyPairs() && slices.ContainsFunc(d.Kind, func(kind lp.RowKind) bool { return kind == lp.Cover || kind == lp.Pack || kind == lp.Partition })
}

// dropCopies compares the rows that have the same entries, in any order.
func (d *draft) dropCopies() {
	const small = 200_000
	if d.NumRows() > small && (d.onlyPairs() || d.Weight != nil) {
		return
	}
	type entry struct {
		column int32
		value  float64
	}
	seed, latest, values := maphash.MakeSeed(), map[uint64]int32{}, make([]float64, d.NumColumns())
	for i, kind := range d.Kind {
		if i&0xfff == 0 && d.ctx.Err() != nil {
			return
		}
		if kind == lp.Abs || kind == lp.Bound {
			continue
		}
		var hash uint64
		for e, to := d.Rows.Span(i); e < to; e++ {
			hash += maphash.Comparable(seed, entry{d.Rows.Index[e], d.Rows.At(e)})
		}
		found, seen := latest[hash]
		switch k := int(found); {
		case !seen || !d.sameEntries(i, k, values):
			latest[hash] = int32(i)
		case kind != lp.Simplex && d.RowLower[k] >= d.RowLower[i] && d.RowUpper[k] <= d.RowUpper[i]:
			d.drop(i)
		case d.Kind[k] != lp.Simplex && d.RowLower[i] >= d.RowLower[k] && d.RowUpper[i] <= d.RowUpper[k]:
			d.drop(k)
			latest[hash] = int32(i)
		}
	}
}

// sameEntries takes and leaves values as zeros.
func (d *draft) sameEntries(i, k int, values []float64) bool {
	for e, to := d.Rows.Span(i); e < to; e++ {
		values[d.Rows.Index[e]] = d.Rows.At(e)
	}
	same := len(d.Rows.Indexes(i)) == len(d.Rows.Indexes(k))
	for e, to := d.Rows.Span(k); e < to; e++ {
		same = same && values[d.Rows.Index[e]] == d.Rows.At(e)
	}
	for _, j := range d.Rows.Indexes(i) {
		values[j] = 0
	}
	return same
}

// dropColumns fixes a column to 0 if another, which costs no more, can always take its place. That is so when
// the two have the same rows, or it has only demands and the other has those and more, or the other has only limits
// and it has those and more. Both must be in no other kind of row.
func dropColumns(d *draft) {
	if !d.hasSets() {
		return
	}
	d.allow(10, 200)
	roles, columns := d.roles(), d.Columns(lp.Bound)
	if d.ctx.Err() != nil {
		return
	}
	asked := make([]uint8, d.NumColumns()) // a bit for each role of its rows
	for j := range asked {
		for _, i := range columns.Indexes(j) {
			asked[j] |= 1 << roles[i]
		}
	}
	usable := func(j int) bool { return asked[j]&(1<<other) == 0 && d.isFree(int32(j)) }
	signature, marks := signatures(&columns), make([]int32, d.NumRows())
	for j := 0; j < len(asked) && d.work >= 0; j++ {
		if !usable(j) {
			continue
		}
		demands, limits := asked[j] == 1<<atLeastOne, asked[j] == 1<<atMostOne
		d.supersets(&columns, &d.Rows, signature, marks, j, func(k int) bool {
			if limits {
				return asked[k] == asked[j] && d.Cost[j] <= d.Cost[k] && usable(k)
			}
			return asked[k] == asked[j] && d.Cost[k] <= d.Cost[j] && usable(k) && (demands && d.Cost[j] >= 0 || !demands && len(columns.Indexes(j)) == len(columns.Indexes(k)))
		}, func(k int) bool {
			if limits {
				d.fix(k, 0)
			} else {
				d.fix(j, 0)
			}
			return limits
		})
	}
}
