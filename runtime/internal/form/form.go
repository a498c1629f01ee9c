// Package form is a problem as the augmented Lagrangian sees it.
//
// Simplex rows and bounds are kept exactly. Every other row is penalised: it
// has one right-hand side b, and a multiplier u that lies in an interval which
// depends on its kind, so that the Lagrangian is c·x + Σ u·(b − a·x).
//
//	a·x ≥ b       [0, ∞)
//	a·x ≤ b       (−∞, 0]
//	a·x = b       (−∞, ∞)
//	w·|a·x − b|   [−w, w]
package form

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/racy"
	"github.com/thetis-lp/thetis/runtime/internal/structure"
	"github.com/thetis-lp/thetis/runtime/internal/team"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Form is a problem and the views of it that every pass needs. It is read-only.
type Form struct {
	// Problem is the given one, with each range row split in two, and without
	// incidental blocks. The upper halves come after the given rows.
	*lp.Problem
	Given *lp.Problem
	Survey
	Transposed Columns
	Blocks     []int32 // the Simplex rows
	InBlock    []bool  // by column
	// Stars share no column with the blocks. Their rows have multipliers, but a kernel may keep them exactly.
	Stars Stars
	// SideRows is nil, or has the rows that NewFolded has set apart.
	SideRows []int32
	// Doubt is nil, or has for each given row how far its sides may be off. A shifted
	// problem has it, as its small sides carry the rounding errors of large terms.
	Doubt  []float64
	halves []int32 // the given row of each upper half
}

// Point is a value for each column and a multiplier for each row of a Form.
type Point struct{ X, U []float64 }

// New builds the form of a problem.
func New(p *lp.Problem, workers *team.Team) *Form {
	f := &Form{Problem: p, Given: p, Survey: survey(p, workers)}
	f.finish(workers)
	return f
}

// finish chooses the blocks of a form that has been surveyed, and transposes it.
func (f *Form) finish(workers *team.Team) {
	p := f.Problem
	f.InBlock = make([]bool, p.NumColumns())
	var displaced []int32
	if f.Values.Least < 0 && f.Lengths.Least <= 2 && f.Kinds[lp.General] > 0 {
		f.Stars, displaced = findStars(p, f.blocks)
	}
	if f.blocksAreIncidental() {
		displaced = f.blocks
	}
	if displaced != nil {
		f.Problem = structure.WithKind(p, displaced, lp.Partition)
		f.Survey = survey(f.Problem, workers)
	}
	f.Blocks, f.halves = f.blocks, f.ranges
	if f.halves != nil {
		f.Problem = splitRanges(f.Problem, f.halves)
	}
	workers.Split(len(f.Blocks), func(from, to int) {
		for _, row := range f.Blocks[from:to] {
			for _, j := range p.Rows.Indexes(int(row)) {
				f.InBlock[j] = true
			}
		}
	})
	f.transpose(workers)
}

// blocksAreIncidental reports whether the Simplex rows are only those rows of a set partitioning
// that happen to be disjoint. Their columns share many other rows, and do better stepping one by one.
func (f *Form) blocksAreIncidental() bool {
	inBlocks := 0
	for _, row := range f.blocks {
		inBlocks += len(f.Rows.Indexes(int(row)))
	}
	return inBlocks > 0 && inBlocks < f.NumColumns() && f.Kinds[lp.Partition] > 0
}

func splitRanges(given *lp.Problem, ranges []int32) *lp.Problem {
	p := *given
	p.Names, p.RowUpper = nil, slices.Clone(p.RowUpper)
	p.Kind, p.RowLower, p.Weight = slices.Clip(p.Kind), slices.Clip(p.RowLower), slices.Clip(p.Weight)
	p.Rows = lp.Matrix{Start: slices.Clip(p.Rows.Start), Index: slices.Clip(p.Rows.Index), Value: slices.Clip(p.Rows.Value)}
	for _, i := range ranges {
		from, to := p.Rows.Span(int(i))
		if p.Rows.Index = append(p.Rows.Index, p.Rows.Index[from:to]...); p.Rows.Value != nil {
			p.Rows.Value = append(p.Rows.Value, p.Rows.Value[from:to]...)
		}
		p.Rows.Start, p.Kind = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Kind, lp.General)
		p.RowLower, p.RowUpper = append(p.RowLower, math.Inf(-1)), append(p.RowUpper, p.RowUpper[i])
		if p.RowUpper[i] = math.Inf(1); p.Weight != nil {
			p.Weight = append(p.Weight, 0)
		}
	}
	return &p
}

// WithCost returns the same rows and bounds under another linear objective.
// Abs rows then cost nothing.
func (f *Form) WithCost(cost []float64) *Form {
	other := f.WithFoldedCost(cost)
	other.Offset = 0
	if other.Weight != nil {
		other.Weight = make([]float64, len(other.Weight))
	}
	return other
}

// NewPoint returns the point of zeros.
func (f *Form) NewPoint() Point {
	return Point{X: make([]float64, f.NumColumns()), U: make([]float64, f.NumRows())}
}

// Row returns a row's right-hand side and the interval of its multiplier,
// which is [0, 0] for a row that is not penalised.
func (f *Form) Row(i int) (side, low, high float64) {
	side, low, high = f.RowLower[i], math.Inf(-1), math.Inf(1)
	switch kind := f.Kind[i]; {
	case kind == lp.Cover:
		low = 0
	case kind == lp.Abs:
		low, high = -f.Weight[i], f.Weight[i]
	case kind == lp.Simplex || kind == lp.Bound:
		return 0, 0, 0
	case side == low:
		side, high = f.RowUpper[i], 0
	case f.RowUpper[i] == high:
		low = 0
	}
	return side, low, high
}

// IsPenalised reports whether row i has a multiplier.
func (f *Form) IsPenalised(i int) bool { return f.Kind[i] != lp.Simplex && f.Kind[i] != lp.Bound }

// Overlap returns how many more columns a penalised row has, on average over their nonzeros.
func (f *Form) Overlap() float64 { return f.Squares/float64(max(len(f.Transposed.Index), 1)) - 1 }

// Activity returns the product of row i and an x that other workers may be writing to.
func (f *Form) Activity(i int, x []float64) (activity float64) {
	from, to := f.Rows.Span(i)
	if f.Rows.Value == nil {
		return vector.Sum(x, f.Rows.Index[from:to])
	}
	values := f.Rows.Value[from:to]
	for e, j := range f.Rows.Index[from:to] {
		activity += values[e] * racy.Load(&x[j])
	}
	return activity
}

// Clamp returns the nearest value to x within column j's bounds, and the lower one for NaN.
func (f *Form) Clamp(j int, x float64) float64 {
	if x > f.Upper[j] {
		return f.Upper[j]
	}
	if x >= f.Lower[j] {
		return x
	}
	return f.Lower[j]
}

// Breaks reports whether x misses row i by more than the relaxation's check and the doubt allow.
func (f *Form) Breaks(i int, x []float64) bool {
	return f.Problem.Breaks(i, x, true) && !(f.Miss(i, x) <= f.DoubtOf(i))
}

// DoubtOf returns how far the sides of row i may be off.
func (f *Form) DoubtOf(i int) float64 {
	if f.Doubt == nil {
		return 0
	}
	return f.Doubt[f.GivenRow(i)]
}

// GivenRow returns the row of the given problem that row i stands for.
func (f *Form) GivenRow(i int) int {
	if given := f.Given.NumRows(); i >= given {
		return int(f.halves[i-given])
	}
	return i
}

// SetMultipliers fills u from one multiplier for each given row.
func (f *Form) SetMultipliers(u, given []float64) {
	copy(u, given)
	for k, i := range f.halves {
		u[i], u[len(given)+k] = max(given[i], 0), min(given[i], 0)
	}
}

// GivenMultipliers folds u, in place, to one multiplier for each given row.
func (f *Form) GivenMultipliers(u []float64) []float64 {
	given := f.Given.NumRows()
	for k, i := range f.halves {
		u[i] += u[given+k]
	}
	return u[:given]
}
