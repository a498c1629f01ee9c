// Package budget keeps a running estimate of the memory that a whole run will
// need, so that an input which cannot fit is refused before it is built.
package budget

import (
	"fmt"

	"github.com/dustin/go-humanize"
)

// Bytes that each thing costs over a run: its own storage, the solver's working
// copies and a plugin's.
const (
	PerKey     = 32 // and the key's own text
	PerCell    = 12
	PerColumn  = 110
	PerRow     = 60
	PerNonzero = 28
)

// The same for simplex blocks that are tied only by their marginals. Their
// kernel needs no transpose, and only a few whole points.
const (
	PerMarginalColumn  = 85
	PerMarginalNonzero = 14
)

// Rates are the bytes for each column and nonzero of one problem.
type Rates struct{ Column, Nonzero float64 }

// MaxCount is the most keys, table rows, variables, rows or nonzeros: they are
// numbered in 32 bits, with one to spare.
const MaxCount = 1<<30 - 1

// Budget is a limit and what is already spoken for. Several goroutines may call Fits while none takes anything.
type Budget struct {
	Limit, used float64
}

// Fits returns an error, worded to follow the name of what is too large, unless
// that many more bytes fit.
func (b *Budget) Fits(bytes float64) error {
	if b.used+bytes <= b.Limit {
		return nil
	}
	return fmt.Errorf("the run would need about %s of memory, and the limit is %s (see --max-memory)",
		size(b.used+bytes), size(b.Limit))
}

// Left returns the bytes that are not spoken for. They may be +∞.
func (b *Budget) Left() float64 { return b.Limit - b.used }

// Take sets the bytes aside, if they fit.
func (b *Budget) Take(bytes float64) error {
	err := b.Fits(bytes)
	if err == nil {
		b.used += bytes
	}
	return err
}

// TakeEach is Take for a count of things, which must not pass MaxCount.
func (b *Budget) TakeEach(count, bytesEach float64) error {
	if err := CanNumber(count); err != nil {
		return err
	}
	return b.Take(count * bytesEach)
}

// CanNumber returns an error, worded as that of Fits, if a count passes MaxCount.
func CanNumber(count float64) error {
	if count > MaxCount {
		return fmt.Errorf("the limit is %s", Count(MaxCount))
	}
	return nil
}

func size(bytes float64) string { return humanize.SIWithDigits(bytes, 1, "B") }

// Count writes a count for a message.
func Count(count float64) string {
	if count >= 1e15 {
		return fmt.Sprintf("%.1e", count)
	}
	return humanize.Comma(int64(count))
}
