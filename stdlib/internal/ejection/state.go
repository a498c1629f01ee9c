package ejection

import (
	"slices"

	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// state is one worker's point. A move is a chain of steps, which is then committed or undone.
type state struct {
	*model
	cells      []cell
	rows       []row
	labels     []int32 // by block
	labelCosts []float64
	dice       walk.Dice
	work       int

	// These are as of the last commit. Each row has first the entries that are raised, and so could lower its activity, up to its split.
	objective            float64
	slots, slotOf, split []int32
	violated             walk.Set // of rows
	conflicted           walk.Set // of labels
	// dear has the movers that are at their costlier value, and strained the rows whose slacks have a cost.
	dear, strained walk.Set
	// A row's weight counts times strictness, so that all can fall at once, and on top of the floor. All conflicts share one.
	strictness, floor float64
	conflictWeight    float32
	// base is what a row counts for as soon as it is violated.
	base float64

	chain
	// best has the best answer's values, but for the changed columns.
	best    []float64
	changed walk.Set
}

// cell is the state of a column.
type cell struct {
	x float64
	// slope is its cost with its pair terms, and clashes its conflicts with labels, as of the last commit.
	slope   float64
	clashes int32
	// leavesTaken counts those of a gate that are 1.
	leavesTaken int32
	movedIn     int64 // the last chain that changed it
}

// chain is the move that is under way.
type chain struct {
	number int64
	steps  []step
	// touched has each row's activity before each step, and broken the rows that a step has made worse.
	touched []touch
	broken  []int32
	// pending has the followers to settle, and raised those that have become dearer.
	pending, raised []int32
	// cost and penalty are its changes. repairable is the part of them that it has added in rows, and might take back.
	cost, penalty, repairable float64
	// pairedBlock is the block of all its paired steps, whose cells then still hold, or else noPairedStep or none.
	pairedBlock int32
}

const noPairedStep = -2

type step struct {
	column       int32
	from, change float64
}

type touch struct {
	row      int32
	activity float64
}

// newState starts at a point that has one label in each block, and an open gate for each leaf that is 1.
func newState(m *model, x []float64, dice walk.Dice) *state {
	s := &state{
		model: m, cells: make([]cell, len(x)), rows: slices.Clone(m.rows), labels: make([]int32, len(m.blocks)), dice: dice,
		violated: walk.NewSet(len(m.rows)), conflicted: walk.NewSet(len(x)), strictness: m.typicalCost, conflictWeight: 1,
		dear: walk.NewSet(len(x)), strained: walk.NewSet(len(m.rows)), labelCosts: make([]float64, len(m.blocks)),
		best: slices.Clone(x), changed: walk.NewSet(len(x)),
	}
	for j, value := range x {
		s.cells[j].x, s.cells[j].slope = value, m.columns[j].cost
	}
	for j, value := range x {
		if value != 0 {
			s.place(int32(j), value)
		}
	}
	for _, j := range m.movers {
		s.trackColumn(j)
	}
	s.sortSlots()
	for i := range int32(len(s.rows)) {
		s.track(i)
	}
	s.begin()
	for j := range int32(len(x)) {
		if m.columns[j].role == follower {
			s.pending = append(s.pending, j)
		}
	}
	s.settleFollowers()
	s.commit()
	return s
}

// place enters a column's first value.
func (s *state) place(j int32, value float64) {
	s.count(j, value)
	for _, e := range s.entriesOf(j) {
		s.rows[e.row].activity += value * e.value
	}
	if s.columns[j].paired {
		s.tellPartners(j, value)
	}
}

// count keeps the labels and the gates' leaves up to date with a change.
func (s *state) count(j int32, change float64) {
	c := &s.columns[j]
	if c.gate != none {
		s.cells[c.gate].leavesTaken += int32(change)
	}
	if c.block != none && change > 0 {
		s.labels[c.block], s.labelCosts[c.block] = j, c.cost
	}
}

func (s *state) sortSlots() {
	s.slots, s.slotOf, s.split = slices.Clone(s.listed), make([]int32, len(s.entries)), slices.Clone(s.rowStart)
	for slot, at := range s.slots {
		s.slotOf[at] = int32(slot)
	}
	for at, e := range s.entries {
		if s.columns[e.column].role <= gate {
			s.sortSlot(int32(at))
		}
	}
}

// sortSlot moves an entry of a binary column to its side of the row's split.
func (s *state) sortSlot(at int32) {
	e := &s.entries[at]
	slot, split := s.slotOf[at], &s.split[e.row]
	raised := (s.cells[e.column].x == 1) == (e.value > 0)
	border := *split
	switch {
	case raised && slot >= border:
		*split++
	case !raised && slot < border:
		*split--
		border--
	default:
		return
	}
	other := s.slots[border]
	s.slots[border], s.slots[slot] = at, other
	s.slotOf[at], s.slotOf[other] = border, slot
}

// price returns what a row's slacks cost at an activity, and by how much it is violated beyond them.
func (s *state) price(r *row, activity float64) (cost, violation float64) {
	excess := activity - r.high
	below := activity < r.low
	if below {
		excess = r.low - activity
	}
	if excess <= 0 {
		return 0, 0
	}
	if r.soft == none {
		return 0, s.base + excess
	}
	side := &s.softs[r.soft].above
	if below {
		side = &s.softs[r.soft].below
	}
	if excess <= side.reach {
		return side.fixed + side.slope*excess, 0
	}
	return side.fixed + side.slope*side.reach, s.base + excess - side.reach
}

func (s *state) weigh(weight float32) float64 { return s.floor + s.strictness*float64(weight) }

// isPaidFor reports whether a row is violated, or has a slack at work that costs something.
func (s *state) isPaidFor(i int32) bool {
	r := &s.rows[i]
	cost, violation := s.price(r, r.activity)
	return cost+violation > 0
}

func (s *state) track(i int32) {
	r := &s.rows[i]
	cost, violation := s.price(r, r.activity)
	setMember(&s.violated, i, violation > 0)
	if r.soft != none {
		setMember(&s.strained, i, cost > 0)
	}
}

func (s *state) trackColumn(j int32) {
	c, x := &s.columns[j], s.cells[j].x
	switch c.role {
	case single:
		setMember(&s.dear, j, c.cost*(2*x-1) > 0)
	case member:
		setMember(&s.dear, j, x == 1 && c.cost > s.blocks[c.block].leastCost)
	default:
	}
}

func setMember(set *walk.Set, v int32, is bool) {
	switch has := set.Has(v); {
	case is && !has:
		set.Add(v)
	case has && !is:
		set.Remove(v)
	}
}

func (s *state) faults() int { return len(s.violated.Members) + len(s.conflicted.Members) }

// keepAsBest records the point in the time of the changes since the last one.
func (s *state) keepAsBest() {
	for _, j := range s.changed.Members {
		s.best[j] = s.cells[j].x
	}
	s.changed.Clear()
}
