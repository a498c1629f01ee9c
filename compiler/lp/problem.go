// Package lp holds the sparse problem that every part of Thetis shares. It
// imports no other part.
//
// A [Problem] is the standard form min cᵀx, Ax = b with bounds on x, except
// that slack columns are not stored: a row gives the interval its activity
// must lie in, and an abs term is a row that is paid for instead of enforced.
package lp

// Problem is
//
//	minimise    Offset + Σ Cost[j]·x[j] + Σ Weight[i]·|Rows[i]·x − RowLower[i]|   (i an Abs row)
//	subject to  RowLower[i] ≤ Rows[i]·x ≤ RowUpper[i]                             (every other row)
//	            Lower[j] ≤ x[j] ≤ Upper[j], and x[j] ∈ {0, 1} where Binary[j].
//
// It always minimises: a model that maximises is stored negated. A Problem is
// shared between goroutines and processes and must not be written to.
type Problem struct {
	// Maximize records that the model's objective is the negative of this one.
	Maximize bool
	Offset   float64

	Cost         []float64
	Lower, Upper []float64 // a binary column's are 0 or 1; a continuous one's may be infinite
	Binary       []bool

	Rows               Matrix
	Kind               []RowKind
	RowLower, RowUpper []float64 // infinite on an open side
	Weight             []float64 // by row, and 0 outside Abs rows; nil when there is none

	// Names leads back to the model. It may be nil.
	Names *Names
}

// RowKind says what a row is known to look like. The values are part of the
// plugin protocol.
type RowKind uint8

// The kinds of row. Treating any kind but Abs as General is always correct.
const (
	// General promises nothing.
	General RowKind = iota
	// Cover has positive coefficients and only a lower side.
	Cover
	// Pack has positive coefficients and only an upper side.
	Pack
	// Partition has unit coefficients on non-negative columns and equals 1.
	Partition
	// Simplex is a Partition row that shares no column with another Simplex
	// row: a simplex block. Its columns are in increasing order, and each is
	// either fixed to 0 or 1 or free to take any value in [0, 1].
	Simplex
	// Bound has one column, whose Lower and Upper already enforce it.
	Bound
	// Abs is a term of the objective, not a constraint.
	Abs
)

// NumColumns returns the number of variables.
func (p *Problem) NumColumns() int { return len(p.Cost) }

// NumRows returns the number of rows, abs terms included.
func (p *Problem) NumRows() int { return len(p.Kind) }

// ModelValue converts a value of the minimised objective to the model's sense.
func (p *Problem) ModelValue(minimised float64) float64 {
	if p.Maximize {
		return 0 - minimised // never −0
	}
	return minimised + 0
}
