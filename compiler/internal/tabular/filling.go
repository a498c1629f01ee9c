package tabular

import (
	"github.com/thetis-lp/thetis/compiler/internal/budget"
)

// chargeEvery is how many rows are charged to the budget at a time.
const chargeEvery = 4096

// filling gives the rows of a source to all the tables that read it.
type filling struct {
	*loader
	layout  *layout
	fillers []*filler
	cells   int // in a row, over all the tables
	rows    int
}

func (l *loader) fill(rows source, layout *layout) error {
	f := &filling{loader: l, layout: layout}
	for _, table := range l.Tables {
		if filler := l.newFiller(table, layout); filler != nil {
			f.fillers, f.cells = append(f.fillers, filler), f.cells+len(table.Decl.Columns)
		}
	}
	if err := f.readAll(rows); err != nil {
		return err
	}
	for _, filler := range f.fillers {
		if err := filler.finish(); err != nil {
			return err
		}
	}
	return nil
}

func (f *filling) readAll(rows source) error {
	mergeScanned := func() error { return nil }
	if source, canScan := rows.(scannable); canScan && !f.RowByRow {
		mergeScanned = newMerger(f, source).mergeUpToGap
	}
	for {
		if err := mergeScanned(); err != nil {
			return err
		}
		r, err := rows.next()
		if r == nil || err != nil {
			return err
		}
		for _, filler := range f.fillers {
			if err := filler.add(r); err != nil {
				return err
			}
		}
		if err := f.count(1, f.lines.Number()); err != nil {
			return err
		}
	}
}

func (f *filling) rowsUntilCharge() int { return chargeEvery - f.rows%chargeEvery }

// count notes rows that end on a line, and holds them against the limits. They may be no more than rowsUntilCharge.
func (f *filling) count(rows, line int) error {
	f.rows += rows
	if f.rows%chargeEvery != 0 {
		return nil
	}
	if f.rows > budget.MaxCount-chargeEvery {
		return f.lines.ErrorAt(line, 0, "the file has more than the limit of %s rows", budget.Count(budget.MaxCount))
	}
	if err := f.Budget.Take(float64(chargeEvery * f.cells * budget.PerCell)); err != nil {
		return f.lines.ErrorAt(line, 0, "the file is too large: by this line %v", err)
	}
	return nil
}
