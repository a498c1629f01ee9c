package ejection

import (
	"slices"
)

// begin starts a chain.
func (s *state) begin() {
	s.number++
	s.steps, s.touched, s.broken, s.pending = s.steps[:0], s.touched[:0], s.broken[:0], s.pending[:0]
	s.raised = s.raised[:0]
	s.cost, s.penalty, s.repairable, s.pairedBlock = 0, 0, 0, noPairedStep
}

func (s *state) hasMoved(j int32) bool { return s.cells[j].movedIn == s.number }

// set is a step. It gives one column a value, whatever that does to its block or gate.
func (s *state) set(j int32, value float64) {
	c, cell := &s.columns[j], &s.cells[j]
	change := value - cell.x
	slope, clashes := cell.slope, cell.clashes
	if c.paired {
		slope, clashes = s.partnersNow(j)
	}
	s.steps = append(s.steps, step{j, cell.x, change})
	cell.x, cell.movedIn = value, s.number
	s.count(j, change)
	s.cost += change * slope
	s.penalty += change * float64(clashes) * s.weigh(s.conflictWeight)
	s.work += stepWork + entryWork*int(c.end-c.first)
	for _, e := range s.entries[c.first:c.end] {
		r := &s.rows[e.row]
		before, after := r.activity, r.activity+change*e.value
		r.activity = after
		s.touched = append(s.touched, touch{e.row, before})
		if r.soft != none || before < r.low || before > r.high || after < r.low || after > r.high {
			s.reprice(e.row, before, j)
		}
	}
}

// reprice books the change of a row by column j.
func (s *state) reprice(i int32, before float64, j int32) {
	r := &s.rows[i]
	costBefore, violationBefore := s.price(r, before)
	cost, violation := s.price(r, r.activity)
	penalty := (violation - violationBefore) * s.weigh(r.weight)
	s.cost += cost - costBefore
	s.penalty += penalty
	s.work += repriceWork
	worse := penalty + cost - costBefore
	if worse > 0 {
		s.broken = append(s.broken, i)
	}
	if worse > 0 || !s.violated.Has(i) && !s.strained.Has(i) {
		s.repairable += worse
	}
	if r.soft != none && s.softs[r.soft].follower != none && s.softs[r.soft].follower != j {
		s.pending = append(s.pending, s.softs[r.soft].follower)
	}
}

// partnersNow returns a paired column's slope and clashes after the chain's steps so far, and notes that it is about to take one.
func (s *state) partnersNow(j int32) (slope float64, clashes int32) {
	block := s.columns[j].block
	if s.pairedBlock == noPairedStep || block != none && block == s.pairedBlock {
		s.pairedBlock = block
		return s.cells[j].slope, s.cells[j].clashes
	}
	s.pairedBlock = none
	slope = s.columns[j].cost
	for e, to := s.pairs.Span(int(j)); e < to; e++ {
		slope += s.pairs.Value[e] * s.cells[s.pairs.Index[e]].x
	}
	rivals := s.conflicts.Indexes(int(j))
	for _, rival := range rivals {
		clashes += int32(s.cells[rival].x)
	}
	s.work += len(rivals) + len(s.pairs.Indexes(int(j)))
	return slope, clashes
}

// estimate returns the cost and the penalty of changing a column, without a step. It leaves out followers, and the chain's pair terms.
func (s *state) estimate(j int32, change float64) (cost, penalty float64) {
	c, cell := &s.columns[j], &s.cells[j]
	cost, penalty = change*cell.slope, change*float64(cell.clashes)*s.weigh(s.conflictWeight)
	s.work += estimateWork + entryWork*int(c.end-c.first)/2
	for _, e := range s.entries[c.first:c.end] {
		r := &s.rows[e.row]
		before, after := r.activity, r.activity+change*e.value
		if before < r.low || before > r.high || after < r.low || after > r.high {
			costBefore, violationBefore := s.price(r, before)
			costAfter, violation := s.price(r, after)
			cost += costAfter - costBefore
			penalty += (violation - violationBefore) * s.weigh(r.weight)
			s.work += repriceWork
		}
	}
	return cost, penalty
}

func (s *state) undo() {
	for _, t := range slices.Backward(s.touched) {
		s.rows[t.row].activity = t.activity
	}
	for _, taken := range slices.Backward(s.steps) {
		s.cells[taken.column].x = taken.from
		s.count(taken.column, -taken.change)
	}
}

func (s *state) commit() {
	s.objective += s.cost
	for _, t := range s.touched {
		s.track(t.row)
	}
	for _, taken := range s.steps {
		j, c := taken.column, &s.columns[taken.column]
		setMember(&s.changed, j, true)
		s.trackColumn(j)
		for at := c.first; at < c.end && c.role <= gate; at++ {
			s.sortSlot(at)
		}
		if c.paired {
			s.tellPartners(j, taken.change)
		}
	}
	s.work += commitWork*len(s.touched) + stepWork*len(s.steps)
}

// tellPartners passes a column's change on to the cells of its pair terms and conflicts.
func (s *state) tellPartners(j int32, change float64) {
	from, to := s.pairs.Span(int(j))
	for e := from; e < to; e++ {
		s.cells[s.pairs.Index[e]].slope += change * s.pairs.Value[e]
	}
	rivals := s.conflicts.Indexes(int(j))
	for _, rival := range rivals {
		cell := &s.cells[rival]
		cell.clashes += int32(change)
		if cell.x == 1 {
			setMember(&s.conflicted, rival, cell.clashes > 0)
		}
	}
	setMember(&s.conflicted, j, s.cells[j].x == 1 && s.cells[j].clashes > 0)
	s.work += to - from + 2*len(rivals)
}

// settleFollowers moves the followers whose rows have changed. They may have followers of their own.
func (s *state) settleFollowers() {
	for at := 0; at < len(s.pending); at++ {
		j := s.pending[at]
		value := s.valueOfFollower(j)
		if value != s.cells[j].x {
			before := s.cost
			s.set(j, value)
			if s.cost > before {
				s.raised = append(s.raised, j)
				s.repairable += s.cost - before
			}
		}
	}
	s.pending = s.pending[:0]
}
