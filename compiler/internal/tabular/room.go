package tabular

import "github.com/thetis-lp/thetis/compiler/internal/budget"

const (
	// spareRows keeps a small table from growing in many steps.
	spareRows = 1024

	// A table grows by blindGrowth if the size of its file is unknown, and never by less than leastGrowth.
	blindGrowth = 2
	leastGrowth = 1.25
	// mostGrowth limits a step before the last, as the start of a file is a poor guide to the rest.
	mostGrowth = 32
	// lastShare is how much of the file has been read at the last step, which copies that much.
	lastShare = 1.0 / 16
	// lastMargin allows for shorter lines in the rest of the file.
	lastMargin = 1.05
)

// reserve makes room for more rows. Every copy of a column costs its pages again, so if the size of the file is
// known, it makes room for all the rows that are likely to come. Room that stays unused takes no pages, but the
// collector counts it and the system may refuse it, so there is none for rows that the budget would not admit.
func (f *filler) reserve(rows int) {
	t := f.table
	if t.Room() >= rows {
		return
	}
	likely := growthAt(f.lines.Progress())*float64(t.Len()+rows) - float64(t.Len())
	admitted := f.Budget.Left()/float64(len(t.Decl.Columns)*budget.PerCell) + chargeEvery
	t.Reserve(max(int(min(likely, admitted)), rows) + spareRows)
}

// growthAt returns by what factor a table is to grow, when some share of its file has been read. That is 0 if it is unknown.
func growthAt(progress float64) float64 {
	switch {
	case progress == 0:
		return blindGrowth
	case progress < lastShare/2:
		return min(lastShare/progress, mostGrowth)
	}
	return max(lastMargin/progress, leastGrowth)
}
