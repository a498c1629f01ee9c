package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// region is a set of blocks that grows outwards, layer by layer. It numbers blocks as Form.Blocks does.
type region struct {
	*form.Form
	blockOf  []int32 // by column
	links    []int32 // by block: −1 inside the region, and outside it a count for widen
	blocks   []int32
	nonzeros int
}

// troubledRegion returns the blocks that have a cheaper column than the start takes, or are in an
// abs row that costs something there. It returns nil if there are none, or they have more than so many nonzeros.
func (s *solver) troubledRegion(most int) *region {
	f, x := s.form, s.point.X
	troubled := slices.Concat(team.Lines(s.workers, f.Rows.Start, func(from, to int) (columns []int32) {
		for i := from; i < to && len(columns) <= most; i++ {
			members := f.Rows.Indexes(i)
			if f.Kind[i] == lp.Abs && f.Activity(i, x) != f.RowLower[i] {
				columns = append(columns, members...)
			} else if f.Kind[i] == lp.Simplex {
				paid, least := 0.0, math.Inf(1)
				for _, j := range members {
					paid, least = paid+f.Cost[j]*x[j], min(least, f.Cost[j])
				}
				if paid != least || f.Activity(i, x) != 1 {
					columns = append(columns, members[0])
				}
			}
		}
		return columns
	})...)
	if len(troubled) == 0 || len(troubled) > most {
		return nil
	}
	r := &region{Form: f, blockOf: make([]int32, f.NumColumns()), links: make([]int32, len(f.Blocks))}
	s.workers.Split(len(f.Blocks), func(from, to int) {
		for block := from; block < to; block++ {
			for _, j := range r.columnsOf(int32(block)) {
				r.blockOf[j] = int32(block)
			}
		}
	})
	for _, j := range troubled {
		if r.add(r.blockOf[j]); r.nonzeros > most {
			return nil
		}
	}
	return r
}

func (r *region) columnsOf(block int32) []int32 { return r.Rows.Indexes(int(r.Blocks[block])) }

func (r *region) add(block int32) {
	if r.links[block] < 0 {
		return
	}
	r.links[block], r.blocks = -1, append(r.blocks, block)
	for _, j := range r.columnsOf(block) {
		r.nonzeros += 1 + len(r.Transposed.Indexes(int(j)))
	}
}

// widen adds layers of blocks around some, the best linked of each first, until
// the region has so many nonzeros. It reports whether the region grew.
func (r *region) widen(layer []int32, nonzeros int) bool {
	before := len(r.blocks)
	for len(layer) > 0 && r.nonzeros < nonzeros {
		var next []int32
		for _, block := range layer {
			for _, i := range r.Transposed.Indexes(int(r.columnsOf(block)[0])) { // the other labels nearly always lead to the same blocks
				for _, j := range r.Rows.Indexes(int(i)) {
					if other := r.blockOf[j]; r.links[other] >= 0 {
						if r.links[other]++; r.links[other] == 1 {
							next = append(next, other)
						}
					}
				}
			}
		}
		slices.SortStableFunc(next, func(a, b int32) int { return cmp.Compare(r.links[b], r.links[a]) })
		for _, block := range next {
			if r.links[block] = 0; r.nonzeros < nonzeros {
				r.add(block)
			}
		}
		layer = next
	}
	return len(r.blocks) > before
}

// minority returns the blocks that are not wholly on the region's most common label.
// The flow that is still missing must leave from those.
func (r *region) minority(x []float64) []int32 {
	const whole = 0.9
	labelOf := func(block int32) int {
		return slices.IndexFunc(r.columnsOf(block), func(j int32) bool { return x[j] > whole })
	}
	sizes, common := map[int]int{}, 0
	for _, block := range r.blocks {
		if label := labelOf(block); label >= 0 {
			if sizes[label] += len(r.Transposed.Indexes(int(r.columnsOf(block)[0]))); sizes[label] > sizes[common] {
				common = label
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(r.blocks), func(block int32) bool { return labelOf(block) == common })
}

// costOfBorder returns what the abs rows cost that lead out of the region.
func (r *region) costOfBorder(x []float64) (cost float64) {
	for _, block := range r.blocks {
		for _, j := range r.columnsOf(block) {
			for _, i := range r.Transposed.Indexes(int(j)) {
				if r.leaves(i) {
					cost += r.Weight[i] * math.Abs(r.Activity(int(i), x)-r.RowLower[i])
				}
			}
		}
	}
	return cost
}

func (r *region) leaves(row int32) bool {
	return slices.ContainsFunc(r.Rows.Indexes(int(row)), func(j int32) bool { return r.links[r.blockOf[j]] >= 0 })
}

// problem returns the region's blocks with the abs rows among them, and the column and row behind each of its own.
func (r *region) problem() (p *lp.Problem, columns, rows []int32) {
	p = &lp.Problem{Rows: lp.Matrix{Start: []int32{0}}}
	slices.Sort(r.blocks)
	placeOf := make([]int32, r.NumColumns())
	for _, block := range r.blocks {
		rows = append(rows, r.Blocks[block])
		for _, j := range r.columnsOf(block) {
			placeOf[j], columns = int32(len(columns)), append(columns, j)
			p.Cost, p.Lower, p.Upper = append(p.Cost, r.Cost[j]), append(p.Lower, r.Lower[j]), append(p.Upper, r.Upper[j])
			for _, i := range r.Transposed.Indexes(int(j)) {
				if r.Rows.Indexes(int(i))[0] == j && !r.leaves(i) {
					rows = append(rows, i)
				}
			}
		}
	}
	slices.Sort(rows)
	for _, i := range rows {
		for e, to := r.Rows.Span(int(i)); e < to; e++ {
			p.Rows.Index, p.Rows.Value = append(p.Rows.Index, placeOf[r.Rows.Index[e]]), append(p.Rows.Value, r.Rows.At(e))
		}
		p.Rows.Start, p.Kind, p.Weight = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Kind, r.Kind[i]), append(p.Weight, r.Weight[i])
		p.RowLower = append(p.RowLower, r.RowLower[i])
	}
	p.RowUpper, p.Binary = p.RowLower, make([]bool, len(columns))
	return p, columns, rows
}
