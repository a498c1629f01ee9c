package lower

import (
	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/lang/tree"
)

// statement is the objective or a constraint, compiled and ready to run.
type statement struct {
	tally
	name tree.Name
	run  func()
	// compile compiles the statement again, for a worker. It is nil if the statement cannot be built in parts.
	compile                func(*lowering) *statement
	isObjective, isSimplex bool

	helpers keyLog // columns
	row     build.Linear
	size    size // counted while the machine samples
}

// run builds a statement, watching its true size in case the estimate was low.
func (l *lowering) run(s *statement) error {
	b := l.builder
	before, columns := l.sizeSince(size{}, 0), b.NumColumns()
	l.machine.Watch = func() error {
		if err := l.fits(s, l.sizeSince(before, len(s.row.Index)), before); err != nil {
			return err
		}
		return l.ctx.Err()
	}
	isBuilt := l.runInParts(s, before)
	if !isBuilt {
		l.machine.CountSteps(s.run)
	}
	if s.isObjective {
		l.finishObjective(s)
	}
	line, _ := l.model.Source.Position(s.name.Span.From)
	if s.rows.count > 0 {
		b.Names.Rows = append(b.Names.Rows, s.rows.family(s.name.Text, line, int(before.rows)))
	}
	if s.helpers.count > 0 {
		helpers := s.helpers.family("abs_in_"+s.name.Text, line, columns)
		helpers.Helper = true
		b.Names.Columns = append(b.Names.Columns, helpers)
	}
	return l.machine.Err()
}
