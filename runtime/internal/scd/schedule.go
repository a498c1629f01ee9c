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

// Shrink chooses what the sweeps visit: everything, or only what was not
// resting at its last step. A column rests when it sits at a bound and is
// clearly pushed against it, and a block when it has as clearly chosen one column.
func (k *Kernel[T]) Shrink(skipResting bool) {
	s, f := &k.schedule, k.form
	s.singles, s.blocks, s.runs, s.nonzeros = s.singles[:0], s.blocks[:0], s.runs[:0], 0
	for j := range int32(len(k.x)) {
		if c := &k.columns[j]; (!skipResting || !k.resting[j]) && !f.InBlock[j] && c.lower != c.upper {
			s.singles, s.nonzeros = append(s.singles, j), s.nonzeros+k.columnSize(j)
		}
	}
	for _, row := range f.Blocks {
		if !skipResting || !k.resting[f.Rows.Indexes(int(row))[0]] {
			s.blocks, s.nonzeros = append(s.blocks, row), s.nonzeros+k.blockSize(row)
		}
	}
	const fewestRuns, longestRun = 128, 2048 // the latter in nonzeros
	length := min(s.nonzeros/fewestRuns, longestRun)
	s.cut(s.singles, false, length, k.columnSize)
	s.cut(s.blocks, true, length, k.blockSize)
}

func (k *Kernel[T]) columnSize(j int32) int { return int(k.start[j+1]-k.start[j]) + 1 }

func (k *Kernel[T]) blockSize(row int32) (size int) {
	for _, j := range k.form.Rows.Indexes(int(row)) {
		size += k.columnSize(j)
	}
	return size
}

func (s *schedule) cut(list []int32, blocks bool, length int, size func(int32) int) {
	from, filled := 0, 0
	for at, entry := range list {
		if filled += size(entry); filled >= length || at == len(list)-1 {
			s.runs = append(s.runs, run{int32(from), int32(at + 1), blocks})
			from, filled = at+1, 0
		}
	}
}
