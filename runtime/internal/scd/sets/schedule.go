package sets

import (
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// schedule is the columns that a sweep visits, cut into runs.
type schedule struct {
	list    []int32 // it may have gaps between runs
	runs    []scd.Run
	ordered []scd.Run // the runs before any shuffle
	size    load
}

// load is an amount of work.
type load struct{ columns, nonzeros int }

func (l *load) add(more load) {
	l.columns += more.columns
	l.nonzeros += more.nonzeros
}

// planEverything fills the schedule of all that can move.
func (k *Kernel) planEverything() {
	n, s := len(k.X), &k.everything
	s.list = make([]int32, n)
	k.Workers.Split(n, func(from, to int) {
		for j := from; j < to; j++ {
			s.list[j] = int32(j)
			k.Resting[j] = k.Columns[j].Lower == k.Columns[j].Upper
		}
	})
	s.ordered = scd.CutRuns(k.Start, 1)
	k.filter(s, s, len(k.Index)+n)
	k.schedule = s
}

// Shrink implements scd.Kernel. A column rests when it sits at a bound and is clearly pushed against it.
func (k *Kernel) Shrink(skipResting bool) {
	k.leaveCore()
	unclear := doubtedMoves * k.unrest()
	k.schedule = &k.everything
	if !skipResting {
		k.Margin = unclear * unclear
		return
	}
	k.openCore(-unclear)
	s, all := &k.moving, &k.everything
	if s.list == nil {
		s.list, s.size = make([]int32, len(all.list)), all.size
	}
	k.filter(s, all, s.size.nonzeros)
	k.schedule = s
}

// filter makes a schedule of the columns of another that are not resting, given about how many nonzeros those have.
func (k *Kernel) filter(s, source *schedule, expected int) {
	length, given := scd.RunLength(expected), source.ordered
	parts := team.Gather(k.Workers, len(given), func(from, to int) schedule { return k.filterRuns(s.list, source.list, given[from:to], length) })
	s.ordered, s.size = nil, load{}
	for _, part := range parts {
		s.ordered = append(s.ordered, part.runs...)
		s.size.add(part.size)
	}
	s.runs = append(s.runs[:0], s.ordered...)
}

// filterRuns writes to the stretch of a list that the given runs have in the source. It returns new runs of some length, and their size.
func (k *Kernel) filterRuns(list, source []int32, given []scd.Run, length int) (part schedule) {
	if len(given) == 0 {
		return part
	}
	open, filled := scd.Run{From: given[0].From, To: given[0].From}, 0
	end := func() {
		if open.From < open.To {
			part.runs = append(part.runs, open)
			part.size.add(load{int(open.To - open.From), filled})
		}
		open.From, filled = open.To, 0
	}
	for _, run := range given {
		for _, j := range source[run.From:run.To] {
			if k.Resting[j] {
				continue
			}
			list[open.To] = j
			open.To++
			filled += k.admit(j) + 1
			if filled >= length {
				end()
			}
		}
	}
	end()
	return part
}

// admit readies a column for a schedule, and returns its nonzeros there.
func (k *Kernel) admit(j int32) int {
	if k.core.inUse {
		return k.enter(j)
	}
	return int(k.End[j] - k.Start[j])
}

// workersFor returns how many workers a sweep can use. One in which most columns turn out to rest writes little.
func (k *Kernel) workersFor(s *schedule) int {
	if k.Insist {
		return k.Workers.Size()
	}
	most := len(k.Working) / rowsPerWorker
	if moving := k.moving.size.columns; s == &k.everything && moving > 0 {
		most = max(most, s.size.columns/moving/readsPerWrite)
	}
	return max(min(team.SizeFor(k.Workers.Size(), s.size.nonzeros), most), 1)
}
