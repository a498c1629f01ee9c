package scd

import "github.com/thetis-lp/thetis/runtime/internal/team"

// schedule is the columns and blocks that a sweep visits, cut into runs.
type schedule struct {
	// list has the columns outside any block, and then from firstBlock on Simplex rows. It may have gaps between runs.
	list       []int32
	firstBlock int32
	runs       []Run
	ordered    []Run // the runs before any shuffle
	size       load
}

// load is an amount of work.
type load struct{ entries, nonzeros int }

// planEverything fills the schedule of all that can move.
func (k *General[T]) planEverything() {
	n := len(k.columns)
	s := &k.everything
	s.list, s.firstBlock = make([]int32, n+len(k.Form.Blocks)), int32(n)
	k.Workers.Split(n, func(from, to int) {
		for j := from; j < to; j++ {
			s.list[j] = int32(j)
		}
	})
	copy(s.list[n:], k.Form.Blocks)
	all := CutRuns(k.start, 1)
	for count, part := min(len(all), len(k.Form.Blocks)), 0; part < count; part++ {
		all = append(all, Run{int32(n + len(k.Form.Blocks)*part/count), int32(n + len(k.Form.Blocks)*(part+1)/count)})
	}
	s.ordered = all
	k.filter(s, s, len(k.index)+n, func(j int32, block bool) bool {
		return block || !k.Form.InBlock[j] && k.columns[j].lower != k.columns[j].upper
	})
	k.schedule = s
}

// Shrink implements Kernel. A column rests when it sits at a bound and is clearly
// pushed against it, and a block when it has as clearly chosen one column.
func (k *General[T]) Shrink(skipResting bool) {
	const doubt = 4 // how many typical moves of a multiplier make a column's push, or a row's slack, clear
	k.leaveCore()
	unclear := doubt * k.unrest()
	if k.schedule = &k.everything; !skipResting {
		k.margin = unclear * unclear
		return
	}
	if k.sign != 0 {
		k.openCore(-unclear)
	}
	s, all := &k.moving, &k.everything
	if s.list == nil {
		s.list, s.firstBlock, s.size = make([]int32, len(all.list)), all.firstBlock, all.size
	}
	k.filter(s, all, s.size.nonzeros, nil)
	k.schedule = s
}

// filter makes a schedule of the entries of another that keep accepts, or that
// are not resting if it is nil, given about how many nonzeros those have.
func (k *General[T]) filter(s, source *schedule, expected int, keep func(entry int32, block bool) bool) {
	type part struct {
		runs []Run
		size load
	}
	length, given := RunLength(expected), source.ordered
	parts := team.Gather(k.Workers, len(given), func(from, to int) (p part) {
		var open Run
		filled := 0
		end := func() {
			if open.From < open.To {
				p.runs, p.size = append(p.runs, open), load{p.size.entries + int(open.To-open.From), p.size.nonzeros + filled}
			}
			open.From, filled = open.To, 0
		}
		for at, run := range given[from:to] {
			block, flags := run.From >= s.firstBlock, k.resting
			if block {
				flags = k.settled
			}
			if at == 0 || block && given[from+at-1].From < s.firstBlock {
				end()
				open = Run{run.From, run.From}
			}
			for _, entry := range source.list[run.From:run.To] {
				if keep == nil && flags[entry] || keep != nil && !keep(entry, block) {
					continue
				}
				s.list[open.To] = entry
				if open.To, filled = open.To+1, filled+k.admit(entry, block); filled >= length {
					end()
				}
			}
		}
		end()
		return p
	})
	s.ordered, s.size = nil, load{}
	for _, p := range parts {
		s.ordered, s.size = append(s.ordered, p.runs...), load{s.size.entries + p.size.entries, s.size.nonzeros + p.size.nonzeros}
	}
	s.runs = append(s.runs[:0], s.ordered...)
}

// workersFor returns how many workers a sweep can use. When they write to the same few
// cache lines, each waits on the others for longer than it saves. A sweep in which
// most columns turn out to rest writes little.
func (k *General[T]) workersFor(s *schedule) int {
	const rowsEach, readsPerWrite = 16_000, 4
	if k.Insist {
		return k.Workers.Size()
	}
	most := len(k.working) / rowsEach
	if moving := k.moving.size.entries; s == &k.everything && moving > 0 {
		most = max(most, s.size.entries/moving/readsPerWrite)
	}
	return max(min(team.SizeFor(k.Workers.Size(), s.size.nonzeros), most), 1)
}

// rests reports whether a column at a bound is clearly pushed against it: by a
// good share of its cost, or by more than the multipliers' unrest is likely to undo.
func (k *General[T]) rests(j int32, push T) bool {
	const share = 0.05
	c := &k.columns[j]
	return push*push*c.reach > k.margin || c.cost != 0 && push*push > share*share*c.cost*c.cost
}

// admit readies an entry for a schedule, and returns its nonzeros there.
func (k *General[T]) admit(entry int32, block bool) (size int) {
	if k.core.inUse {
		return k.enter(entry) + 1
	}
	if !block {
		return int(k.start[entry+1]-k.start[entry]) + 1
	}
	for _, j := range k.Form.Rows.Indexes(int(entry)) {
		if !k.resting[j] {
			size += int(k.start[j+1]-k.start[j]) + 1
		}
	}
	return size
}
