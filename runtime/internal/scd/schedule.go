package scd

// schedule is the columns and blocks that a sweep visits, cut into runs.
type schedule struct {
	singles  []int32 // columns outside any block
	blocks   []int32 // Simplex rows
	runs     []run
	nonzeros int
}

// run is neighbouring entries of one of the schedule's lists. Visiting them in
// order keeps the cache useful; shuffling the runs keeps the descent stochastic.
type run struct {
	from, to int32
	blocks   bool
}

// planEverything fills the schedule of all that can move.
func (k *Kernel[T]) planEverything() {
	s := &k.everything
	s.blocks, s.singles = k.form.Blocks, make([]int32, 0, len(k.x))
	for j := range int32(len(k.x)) {
		if c := &k.columns[j]; !k.form.InBlock[j] && c.lower != c.upper {
			s.singles = append(s.singles, j)
		}
	}
	k.cut(s, len(k.index)+len(k.x))
	k.schedule = s
}

// Shrink chooses what the sweeps visit: everything, or only what was not
// resting at its last step. A column rests when it sits at a bound and is
// clearly pushed against it, and a block when it has as clearly chosen one column.
func (k *Kernel[T]) Shrink(skipResting bool) {
	if k.schedule = &k.everything; !skipResting {
		return
	}
	s, all := &k.moving, &k.everything
	if s.singles == nil {
		s.singles = make([]int32, len(all.singles))
	}
	singles, kept := s.singles[:len(all.singles)], 0
	for _, j := range all.singles {
		singles[kept] = j
		step := 1 // in this form, the compiler needs no branch
		if k.resting[j] {
			step = 0
		}
		kept += step
	}
	s.singles, s.blocks = singles[:kept], s.blocks[:0]
	for _, row := range all.blocks {
		if !k.resting[k.form.Rows.Indexes(int(row))[0]] {
			s.blocks = append(s.blocks, row)
		}
	}
	share := float64(len(s.singles)+len(s.blocks)) / float64(len(all.singles)+len(all.blocks)+1)
	k.cut(s, int(share*float64(all.nonzeros)))
	k.schedule = s
}

// cut makes a schedule's runs, given about how many nonzeros it has, and counts those.
func (k *Kernel[T]) cut(s *schedule, expected int) {
	const fewestRuns, longestRun = 128, 2048 // the latter in nonzeros
	length := min(expected/fewestRuns, longestRun)
	s.runs, s.nonzeros = s.runs[:0], 0
	for kind, list := range [2][]int32{s.singles, s.blocks} {
		from, filled, blocks := 0, 0, kind == 1
		for at, entry := range list {
			if blocks {
				filled += k.blockSize(entry)
			} else {
				filled += k.columnSize(entry)
			}
			if filled >= length || at == len(list)-1 {
				s.runs, s.nonzeros = append(s.runs, run{int32(from), int32(at + 1), blocks}), s.nonzeros+filled
				from, filled = at+1, 0
			}
		}
	}
}

func (k *Kernel[T]) columnSize(j int32) int { return int(k.start[j+1]-k.start[j]) + 1 }

func (k *Kernel[T]) blockSize(row int32) (size int) {
	for _, j := range k.form.Rows.Indexes(int(row)) {
		size += k.columnSize(j)
	}
	return size
}
