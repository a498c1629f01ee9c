package page

import (
	"iter"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/words"
	"github.com/thetis-lp/thetis/compiler/lp"
)

type histogram struct {
	Binary bool
	Bars   []bar
}

// histograms counts the LP's values, apart for the two kinds of variable, whose scales have nothing in common.
func histograms(p *lp.Problem, x []float64) (all []histogram) {
	values := func(binary bool) iter.Seq[float64] {
		return func(yield func(float64) bool) {
			for _, j := range columns(p) {
				if p.Binary[j] == binary && !math.IsNaN(x[j]) && !math.IsInf(x[j], 0) && !yield(x[j]) {
					return
				}
			}
		}
	}
	if bars := binned(values(true), 0, 1); bars != nil {
		all = append(all, histogram{true, bars})
	}
	least, most := math.Inf(1), math.Inf(-1)
	for value := range values(false) {
		least, most = min(least, value), max(most, value)
	}
	if bars := binned(values(false), least, most); bars != nil {
		all = append(all, histogram{false, bars})
	}
	return all
}

// binned returns nil if there are no values. Each end of the range has a bar to itself, as most values rest
// there. They would dwarf the others but for the logarithm.
func binned(values iter.Seq[float64], least, most float64) []bar {
	const bins, near = 10, 1e-6
	var counts [bins + 2]int
	total := 0
	for value := range values {
		total++
		switch share := (value - least) / (most - least); {
		case !(share > near):
			counts[0]++
		case share >= 1-near:
			counts[bins+1]++
		default:
			counts[1+int((share+near/2)*bins)]++ // an approximate ½ is not split between two bars
		}
	}
	if total == 0 {
		return nil
	}
	edge := func(k int) string { return words.Rounded(least+(most-least)*float64(k)/bins, 4) }
	var bars []bar
	for at, count := range counts {
		label := edge(max(at-1, 0))
		if at > 0 && at <= bins {
			label += " to " + edge(at)
		}
		bars = append(bars, bar{label, humanize.Comma(int64(count)), math.Log1p(float64(count))})
	}
	if least == most {
		bars = bars[:1]
	}
	return scaled(bars)
}
