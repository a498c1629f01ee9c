// Package score compares what a method found with what is true.
package score

import "fmt"

// Counts are of chunks, or of pairs of records.
type Counts struct {
	Found, True int
	Right       int // both found and true
}

// F1 is the harmonic mean of precision and recall.
func (c Counts) F1() float64 { return share(2*c.Right, c.Found+c.True) }

func (c Counts) String() string {
	return fmt.Sprintf("precision %.4f  recall %.4f  F1 %.4f", share(c.Right, c.Found), share(c.Right, c.True), c.F1())
}

// share is 0 for a share of nothing, as in conlleval.
func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
