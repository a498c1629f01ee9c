package explain

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// linear writes a sum as a model would, and only counts the terms past the first few.
type linear struct {
	text  strings.Builder
	terms int
}

const termsShown = 6

// add appends a term. Without a name it is a constant.
func (l *linear) add(coefficient float64, name func() string) {
	if coefficient == 0 {
		return
	}
	if l.terms++; l.terms > termsShown {
		return
	}
	switch {
	case l.terms > 1 && coefficient < 0:
		l.text.WriteString(" - ")
	case l.terms > 1:
		l.text.WriteString(" + ")
	case coefficient < 0:
		l.text.WriteString("-")
	}
	switch size := math.Abs(coefficient); {
	case name == nil:
		l.text.WriteString(Number(size))
	case size == 1:
		l.text.WriteString(name())
	default:
		l.text.WriteString(Number(size) + " * " + name())
	}
}

func (l *linear) String() string {
	switch {
	case l.terms == 0:
		return "0"
	case l.terms > termsShown:
		return l.text.String() + " + ... (" + Count(l.terms, "term") + ")"
	}
	return l.text.String()
}

// Number writes a figure without the noise of its last digits.
func Number(value float64) string { return strconv.FormatFloat(value+0, 'g', 15, 64) }

func objective(p *lp.Problem) string {
	var sum linear
	for j, cost := range p.Cost {
		sum.add(p.ModelValue(cost), func() string { return p.ColumnName(j) })
	}
	sum.add(p.ModelValue(p.Offset), nil)
	for i, weight := range p.Weight {
		sum.add(p.ModelValue(weight), func() string { return absolute(p, i) })
	}
	if p.Maximize {
		return "maximize " + sum.String()
	}
	return "minimize " + sum.String()
}

func rowSum(p *lp.Problem, i int) *linear {
	var sum linear
	for k, to := p.Rows.Span(i); k < to; k++ {
		sum.add(p.Rows.At(k), func() string { return p.ColumnName(int(p.Rows.Index[k])) })
	}
	return &sum
}

func absolute(p *lp.Problem, i int) string {
	sum := rowSum(p, i)
	sum.add(-p.RowLower[i], nil)
	return "abs(" + sum.String() + ")"
}

func row(p *lp.Problem, i int) string {
	lower, upper, sum := p.RowLower[i], p.RowUpper[i], rowSum(p, i).String()
	switch {
	case p.Kind[i] == lp.Abs:
		var term linear
		term.add(p.ModelValue(p.Weight[i]), func() string { return absolute(p, i) })
		return term.String()
	case lower == upper:
		return sum + " == " + Number(lower)
	case math.IsInf(upper, 1):
		return sum + " >= " + Number(lower)
	case math.IsInf(lower, -1):
		return sum + " <= " + Number(upper)
	}
	return Number(lower) + " <= " + sum + " <= " + Number(upper)
}

// samples returns the first, middle and last row of each family.
func samples(p *lp.Problem) (lines []string) {
	for _, f := range p.Names.Rows {
		if f.Count == 0 {
			continue
		}
		for _, i := range slices.Compact([]int{f.First, f.First + f.Count/2, f.First + f.Count - 1}) {
			lines = append(lines, p.RowName(i)+": "+row(p, i))
		}
	}
	return lines
}
