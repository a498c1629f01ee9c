package certify

import (
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/racy"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// Mender makes nearly feasible points feasible, where that is easy: it closes
// each violated row by moving columns in a direction that harms no other row.
// That always works for covering and packing, and pays only for the rows that
// are short. As no move undoes another, the workers mend their rows at once.
type Mender struct {
	form    *form.Form
	workers *team.Team
	// locked says, by column, whether some row can be broken by moving it down or up.
	locked [][2]bool
	// longestPlain is the longest row whose plain sum is surely within the tolerance of a check.
	longestPlain int
}

const down, up = 0, 1

// NewMender finds the free directions of a problem's columns.
func NewMender(f *form.Form, workers *team.Team) *Mender {
	m := &Mender{form: f, workers: workers, locked: make([][2]bool, f.NumColumns())}
	// A plain sum of n terms is off by at most n² roundings of the largest.
	const harmless = 1e-7
	largestTerm := max(f.Sizes.Greatest, 1) * max(f.Limits.Greatest, 1)
	m.longestPlain = int(math.Sqrt(harmless / (unit * largestTerm)))
	t := &f.Transposed
	// With rows of one kind, a column's first says it all.
	alike := max(f.Kinds[lp.Cover], f.Kinds[lp.Pack], f.Kinds[lp.Partition], f.Kinds[lp.Abs]) == f.Penalised()
	workers.EachLines(t.Start, func(from, to int) {
		for j := from; j < to; j++ {
			locked := [2]bool{f.InBlock[j], f.InBlock[j]}
			for e, end := t.Span(j); e < end && locked != [2]bool{true, true}; e++ {
				if i := int(t.Index[e]); f.Kind[i] != lp.Abs {
					raises := up
					if t.At(e) < 0 {
						raises = down
					}
					_, low, high := f.Row(i)
					locked[raises], locked[1-raises] = locked[raises] || low < 0, locked[1-raises] || high > 0
				}
				if alike {
					break
				}
			}
			m.locked[j] = locked
		}
	})
	return m
}

// Mend changes x, and reports whether it then passes the check of the relaxation.
func (m *Mender) Mend(x []float64) bool { return m.mendCore(x) && m.closeSideRows(x) }

// mendCore is Mend for all but the side rows.
func (m *Mender) mendCore(x []float64) bool {
	f := m.form
	if !m.allBlocks(func(row int) bool {
		normalise(f, row, x)
		return !f.Breaks(row, x)
	}) {
		return false
	}
	if f.Kinds[lp.Abs] == f.Penalised() {
		return true
	}
	// The rows that could not be closed are judged when x stands still. They may be within
	// the tolerance. So are those that seem closed by a sum that may be off by more than that.
	var failed atomic.Bool
	doubts := team.Lines(m.workers, f.Rows.Start, func(from, to int) (doubts []int32) {
		for i := from; i < to && !failed.Load(); i++ {
			if left := m.close(i, x); !(left <= 0) {
				doubts = append(doubts, int32(i))
				if !(left <= clearViolation(f, i, x)) {
					failed.Store(true)
				}
			} else if len(f.Rows.Indexes(i)) > m.longestPlain {
				doubts = append(doubts, int32(i))
			}
		}
		return doubts
	})
	if failed.Load() {
		return false
	}
	broken := team.Gather(m.workers, len(doubts), func(from, to int) []int32 {
		return slices.DeleteFunc(slices.Concat(doubts[from:to]...), func(i int32) bool { return !f.Breaks(int(i), x) })
	})
	return !slices.ContainsFunc(slices.Concat(broken...), func(i int32) bool { return !m.closeAccurately(int(i), x) })
}

// closeAccurately mends row i by a sum without rounding error, and reports whether it then holds.
func (m *Mender) closeAccurately(i int, x []float64) bool {
	f := m.form
	m.shift(i, x, 1, f.Rows.Residual(i, x, f.RowLower[i]))
	m.shift(i, x, -1, -f.Rows.Residual(i, x, f.RowUpper[i]))
	return !f.Breaks(i, x)
}

// clearViolation returns a shortfall of row i that is well beyond any tolerance.
func clearViolation(f *form.Form, i int, x []float64) float64 {
	const share = 1e-5
	size := 1.0
	for e, to := f.Rows.Span(i); e < to; e++ {
		size += math.Abs(f.Rows.At(e) * racy.Load(&x[f.Rows.Index[e]]))
	}
	return share*size + f.DoubtOf(i)
}

func (m *Mender) allBlocks(holds func(row int) bool) bool {
	return !slices.Contains(team.Gather(m.workers, len(m.form.Blocks), func(from, to int) bool {
		return slices.ContainsFunc(m.form.Blocks[from:to], func(row int32) bool { return !holds(int(row)) })
	}), true)
}

// close mends row i, and returns by how much it is still violated.
func (m *Mender) close(i int, x []float64) float64 {
	f := m.form
	if kind := f.Kind[i]; kind == lp.Abs || kind == lp.Bound || kind == lp.Simplex {
		return 0
	}
	activity := f.Activity(i, x)
	if short := f.RowLower[i] - activity; short > 0 {
		return m.shift(i, x, 1, short)
	}
	return m.shift(i, x, -1, activity-f.RowUpper[i])
}

func bitsOf(shared *float64) *uint64 { return (*uint64)(unsafe.Pointer(shared)) }

// shift moves row i's activity by sign·amount, with the cheapest columns first, and returns the amount that is left.
func (m *Mender) shift(i int, x []float64, sign, amount float64) float64 {
	f := m.form
	for amount > 0 {
		best, bestPrice, bestLimit, bestRows := -1, math.Inf(1), 0.0, int32(0)
		for e, to := f.Rows.Span(i); e < to; e++ {
			j, a := f.Rows.Index[e], sign*f.Rows.At(e)
			direction, limit := up, f.Upper[j]
			if a < 0 {
				direction, limit = down, f.Lower[j]
			}
			// Among equals, the column with more rows may close others too.
			price, rows := f.Cost[j]/a, f.Transposed.Start[j+1]-f.Transposed.Start[j]
			if (price < bestPrice || price == bestPrice && rows > bestRows) && !m.locked[j][direction] && racy.Load(&x[j]) != limit {
				best, bestPrice, bestLimit, bestRows = e, price, limit, rows
			}
		}
		if best < 0 {
			break
		}
		j, a := f.Rows.Index[best], sign*f.Rows.At(best)
		old := math.Float64frombits(atomic.LoadUint64(bitsOf(&x[j])))
		moved, left := f.Clamp(int(j), old+amount/a), 0.0
		if room := (bestLimit - old) * a; room <= amount {
			moved, left = bestLimit, amount-room
		}
		if atomic.CompareAndSwapUint64(bitsOf(&x[j]), math.Float64bits(old), math.Float64bits(moved)) {
			amount = left
		}
	}
	return amount
}

// Scale moves every column in its free direction by a share of its value. Where
// many rows with the same columns are all a little short, that is far cheaper
// than mending them one by one.
func (m *Mender) Scale(x []float64, share float64) {
	m.workers.Split(len(x), func(from, to int) {
		for j := from; j < to; j++ {
			switch locked := m.locked[j]; {
			case locked[down] && !locked[up]:
				x[j] = m.form.Clamp(j, x[j]+share*math.Abs(x[j]))
			case locked[up] && !locked[down]:
				x[j] = m.form.Clamp(j, x[j]-share*math.Abs(x[j]))
			}
		}
	})
}

// normalise makes a block sum to 1, which float32 did only roughly.
func normalise(f *form.Form, row int, x []float64) {
	sum := f.Rows.Dot(row, x)
	if sum == 0 || sum == 1 {
		return
	}
	columns := f.Rows.Indexes(row)
	if slices.ContainsFunc(columns, func(j int32) bool { return f.Lower[j] == 1 }) {
		sum = math.Inf(1)
	}
	for _, j := range columns {
		x[j] = min(max(x[j]/sum, f.Lower[j]), 1)
	}
}

// Snap moves each simplex block to its largest column. Relaxations with blocks
// often have a whole optimum, which this finds long before x gets there.
func (m *Mender) Snap(x []float64) {
	f := m.form
	m.allBlocks(func(row int) bool {
		columns := f.Rows.Indexes(row)
		if len(columns) == 0 {
			return false
		}
		largest, most := columns[0], math.Inf(-1)
		for _, j := range columns {
			if x[j] > most {
				largest, most = j, x[j]
			}
			x[j] = f.Lower[j]
		}
		x[largest] = min(f.Upper[largest], 1)
		return true
	})
}
