package lower

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/compiler/internal/parallel"
)

// A large statement is built in parts. Each worker compiles it for a machine of its own, and runs it for a range of
// its outermost loop. The parts are appended in order, so the problem is the same as from one run. If any part has a
// fault, or the memory runs short, all are thrown away and the statement runs in one piece, which gives the message.

const (
	// leastGrains is the size of a statement, in the team's grain, from which compiling it again for each worker pays.
	leastGrains = 4
	// mostGrains is the most nonzeros for one member of the outermost loop, and the most terms in a part of the objective,
	// in the same unit. Several parts wait at a time, and larger ones would take a noticeable share of the memory.
	mostGrains = 64
	// mostStrideGrowth limits a part to so many times the positions of the last, as a few light members say little of the next ones.
	mostStrideGrowth = 2
)

// errTooManyCosts ends a part of the objective. In one piece, its terms are added up as they come and take no memory.
var errTooManyCosts = errors.New("a part has too many terms to keep")

// part is what a range of a statement's outermost loop gives.
type part struct {
	from, to int
	failed   bool

	rows       build.Part
	tally      tally
	longestRow int // at least; it counts before merging
}

// splitRun builds one statement in parts.
type splitRun struct {
	*lowering
	statement *statement
	before    size
	template  lowering  // for the workers to copy, as the original's builder changes
	workers   []*worker // each is made by the goroutine that uses it, so that their memory lies apart

	positions, begun int
	longestRow       int // of the parts that have been appended
	// stride is the positions for the next part. It follows the steps that recent parts took.
	stride atomic.Int64
}

// worker is a statement, compiled for a fork of the machine and of the builder.
type worker struct {
	lowering
	statement *statement
}

// runInParts reports whether it has built the statement. If not, it has changed nothing.
func (l *lowering) runInParts(s *statement, before size) bool {
	team := l.machine.Team
	if team.Threads == 1 || s.compile == nil || s.size.steps < float64(leastGrains*team.Grain) {
		return false
	}
	ctx, stop := context.WithCancel(l.ctx)
	defer stop()
	r := &splitRun{lowering: l, statement: s, before: before, template: *l, workers: make([]*worker, team.Threads)}
	r.template.ctx, r.template.builder = ctx, l.builder.Fork()
	r.positions = r.worker(0).countPositions()
	if r.positions < 2 || s.size.nonzeros/float64(r.positions) > float64(mostGrains*team.Grain) {
		return false
	}
	r.stride.Store(1)
	parts := parallel.NewStream(team, r.begin, r.prepare)
	defer parts.Close()
	defer stop() // before Close waits
	for p := parts.Next(); p != nil; p = parts.Next() {
		isSound := r.add(p)
		if !isSound {
			r.undo()
			return false
		}
	}
	return true
}

func (r *splitRun) worker(id int) *worker {
	if r.workers[id] != nil {
		return r.workers[id]
	}
	w := &worker{lowering: r.template}
	w.machine, w.builder, w.window = w.machine.Fork(), w.builder.Fork(), &eval.Window{}
	w.statement = r.statement.compile(&w.lowering)
	w.machine.Watch = func() error { return w.checkPart(r.machine.Team, r.before) }
	r.workers[id] = w
	return w
}

// checkPart returns an error if the part under way is to be given up. All the team's parts may be as large.
func (w *worker) checkPart(team parallel.Team, before size) error {
	if w.statement.costs.len() > mostGrains*team.Grain {
		return errTooManyCosts
	}
	own, waiting := w.sizeSince(size{}, len(w.statement.row.Index)), float64(team.TasksInFlight())
	if err := w.hasRoom(size{rows: waiting * own.rows, nonzeros: waiting * own.nonzeros}, before); err != nil {
		return err
	}
	return w.ctx.Err()
}

func (w *worker) countPositions() int {
	w.window.Open(0, 0)
	w.statement.run()
	if w.machine.Err() != nil {
		return 0
	}
	return w.window.Passed()
}

func (r *splitRun) begin(p *part) bool {
	p.from, p.to = r.begun, min(r.begun+int(r.stride.Load()), r.positions)
	r.begun = p.to
	return p.from < p.to
}

func (r *splitRun) prepare(id int, p *part) {
	w := r.worker(id)
	w.window.Open(p.from, p.to)
	steps := w.machine.CountSteps(w.statement.run)
	p.failed, p.longestRow = w.machine.Err() != nil || w.ctx.Err() != nil, cap(w.statement.row.Index)
	w.builder.HandOver(&p.rows)
	w.statement.handOver(&p.tally)

	positions := float64(p.to - p.from)
	r.stride.Store(int64(max(positions*min(float64(w.machine.Team.Grain)/float64(steps), mostStrideGrowth), 1)))
}

// add appends a part, and reports whether the statement in one piece would have come as far without a fault.
func (r *splitRun) add(p *part) bool {
	if p.failed {
		return false
	}
	b, first := r.builder, r.builder.NumRows()
	b.Append(&p.rows)
	r.statement.add(&p.tally)
	r.addCosts(&p.tally.costs)
	for row := first; r.statement.isSimplex && row < b.NumRows(); row++ {
		shared := b.ClaimSimplex(row)
		if shared >= 0 {
			return false
		}
	}
	r.longestRow = max(r.longestRow, p.longestRow) // in one piece, a row's terms still count during the batches after it
	return r.hasRoom(r.sizeSince(r.before, r.longestRow), r.before) == nil
}

func (r *splitRun) undo() {
	r.builder.Truncate(int(r.before.rows))
	r.statement.reset()
	if r.statement.isObjective {
		clear(r.builder.Cost)
		r.builder.Offset = 0
	}
}
