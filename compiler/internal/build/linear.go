package build

import "slices"

// Linear is an expression being added up. Its storage is reused from row to row.
type Linear struct {
	Index    []int32
	Value    []float64
	Constant float64
}

// Reset empties the expression.
func (l *Linear) Reset() { l.Index, l.Value, l.Constant = l.Index[:0], l.Value[:0], 0 }

// Add adds a term. A column may come more than once until Merge.
func (l *Linear) Add(column int32, coefficient float64) {
	l.Index, l.Value = append(l.Index, column), append(l.Value, coefficient)
}

// AddAll adds several terms.
func (l *Linear) AddAll(columns []int32, coefficients []float64) {
	l.Index, l.Value = append(l.Index, columns...), append(l.Value, coefficients...)
}

// Extend adds terms, and returns them to be filled in.
func (l *Linear) Extend(count int) (columns []int32, coefficients []float64) {
	from := len(l.Index)
	l.Index, l.Value = slices.Grow(l.Index, count)[:from+count], slices.Grow(l.Value, count)[:from+count]
	return l.Index[from:], l.Value[from:]
}

// AddScaled adds a multiple of another expression.
func (l *Linear) AddScaled(other *Linear, scale float64) {
	for k, column := range other.Index {
		l.Add(column, scale*other.Value[k])
	}
	l.Constant = Sum(l.Constant, scale*other.Constant)
}

func rises(columns []int32) bool {
	for k := 1; k < len(columns); k++ {
		if columns[k-1] >= columns[k] {
			return false
		}
	}
	return true
}

// distinct reports whether the columns are plainly all different, as when a
// table is sorted: they rise, but for a last one that may be below them all.
func distinct(columns []int32) bool {
	if last := len(columns) - 1; columns[last] < columns[0] {
		columns = columns[:last]
	}
	return rises(columns)
}

// isMerged reports whether a short expression has no column twice and no zero, as is usual.
func (l *Linear) isMerged() bool {
	for k, column := range l.Index {
		if l.Value[k] == 0 || slices.Contains(l.Index[:k], column) {
			return false
		}
	}
	return true
}

// Merge adds up repeated columns and drops zero terms, keeping the order.
func (b *Builder) Merge(l *Linear) {
	if len(l.Index) <= MaxShortRow && l.isMerged() {
		return
	}
	kept := 0
	long := len(l.Index) > MaxShortRow
	if long && distinct(l.Index) {
		if kept = len(l.Index); !slices.Contains(l.Value, 0) {
			return
		}
	} else if long && len(b.position) < b.NumColumns() {
		b.position = append(b.position, make([]int32, b.NumColumns()-len(b.position))...)
	}
	for k := kept; k < len(l.Index); k++ {
		at, column := 0, l.Index[k]
		if long {
			if at = int(b.position[column]); at >= kept || l.Index[at] != column {
				at, b.position[column] = kept, int32(kept)
			}
		} else {
			for at < kept && l.Index[at] != column {
				at++
			}
		}
		if at < kept {
			l.Value[at] = Sum(l.Value[at], l.Value[k])
			continue
		}
		l.Index[kept], l.Value[kept] = column, l.Value[k]
		kept++
	}
	nonzero := 0
	for k, value := range l.Value[:kept] {
		if value != 0 {
			l.Index[nonzero], l.Value[nonzero] = l.Index[k], value
			nonzero++
		}
	}
	l.Index, l.Value = l.Index[:nonzero], l.Value[:nonzero]
}
