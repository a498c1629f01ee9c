package form

import (
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Columns is the transpose of the penalised rows: for each column, its rows in increasing order.
type Columns struct {
	Start, Index []int32
	// The coefficients are in value, or in signs if each is ±1, or in neither if each is 1.
	value []float64
	signs []int8
}

// Span returns the first entry of column j and the one after its last.
func (c *Columns) Span(j int) (from, to int) { return int(c.Start[j]), int(c.Start[j+1]) }

// Indexes returns the rows of column j.
func (c *Columns) Indexes(j int) []int32 { return c.Index[c.Start[j]:c.Start[j+1]] }

// Ones reports whether every coefficient is 1.
func (c *Columns) Ones() bool { return c.value == nil && c.signs == nil }

// At returns the coefficient of entry e.
func (c *Columns) At(e int) float64 {
	switch {
	case c.value != nil:
		return c.value[e]
	case c.signs != nil:
		return float64(c.signs[e])
	}
	return 1
}

// transpose is a counting sort in parts. Each part counts for every column, so
// there are no more of them than keeps the counts as small as the matrix.
func (f *Form) transpose(workers *team.Team) {
	n, rows := f.NumColumns(), &f.Rows
	parts := min(workers.Size(), max(len(rows.Index)/max(n, 1), 2))
	next := make([][]int32, parts)
	eachPart := func(work func(part, from, to int)) {
		workers.Each(func(part int) {
			if part < parts {
				work(part, team.Cut(rows.Start, part, parts), team.Cut(rows.Start, part+1, parts))
			}
		})
	}
	eachPart(func(part, from, to int) {
		counts := make([]int32, n)
		for first, end := range f.stretches(from, to) {
			for _, j := range rows.Index[rows.Start[first]:rows.Start[end]] {
				counts[j]++
			}
		}
		next[part] = counts
	})
	c := &f.Transposed
	c.Start = startsOf(next, workers)
	if c.Index = make([]int32, c.Start[n]); !f.Sizes.Within(1, 1) {
		c.value = make([]float64, len(c.Index))
	} else if !f.Values.Within(1, 1) {
		c.signs = make([]int8, len(c.Index))
	}
	eachPart(func(part, from, to int) {
		for first, end := range f.stretches(from, to) {
			c.fill(rows, first, end, next[part])
		}
	})
}

// stretches yields the runs of penalised rows in a range.
func (f *Form) stretches(from, to int) func(yield func(first, end int) bool) {
	return func(yield func(first, end int) bool) {
		for i := from; i <= to; i++ {
			if i == to || !f.IsPenalised(i) {
				if from < i && !yield(from, i) {
					return
				}
				from = i + 1
			}
		}
	}
}

// startsOf turns each part's counts into the places of its first entries, and returns those of the columns.
func startsOf(counts [][]int32, workers *team.Team) []int32 {
	start := make([]int32, len(counts[0])+1)
	totals := team.Gather(workers, len(start)-1, func(from, to int) (total int32) {
		for _, part := range counts {
			for _, count := range part[from:to] {
				total += count
			}
		}
		return total
	})
	workers.Each(func(worker int) {
		var at int32
		for _, total := range totals[:worker] {
			at += total
		}
		for j, to := workers.Share(worker, len(start)-1); j < to; j++ {
			for _, part := range counts {
				part[j], at = at, at+part[j]
			}
			start[j+1] = at
		}
	})
	return start
}

func (c *Columns) fill(rows *lp.Matrix, from, to int, next []int32) {
	index, start, ones := c.Index, rows.Start, c.Ones()
	for i := from; i < to; i++ {
		for e := start[i]; e < start[i+1]; e++ {
			slot := &next[rows.Index[e]]
			index[*slot] = int32(i)
			switch {
			case ones:
			case c.signs != nil:
				c.signs[*slot] = int8(rows.Value[e])
			default:
				c.value[*slot] = rows.Value[e]
			}
			*slot++
		}
	}
}

// Dot returns the product of column j and a value for each row.
func (c *Columns) Dot(j int, byRow []float64) (sum float64) {
	from, to := c.Span(j)
	rows := c.Index[from:to]
	switch {
	case c.value != nil:
		for e, a := range c.value[from:to] {
			sum += a * byRow[rows[e]]
		}
	case c.signs != nil:
		for e, a := range c.signs[from:to] {
			sum += float64(a) * byRow[rows[e]]
		}
	default:
		sum = vector.Sum(byRow, rows)
	}
	return sum
}
