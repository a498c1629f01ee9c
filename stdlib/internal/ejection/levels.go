package ejection

import "math"

// exactChange returns the change of a column that puts one of its rows at its side, which is the upper or the lower one.
func exactChange(r *row, value float64, upper bool) float64 {
	if upper {
		return (r.high - float64(r.tolerance) - r.activity) / value
	}
	return (r.low + float64(r.tolerance) - r.activity) / value
}

// valueOfFollower returns the cheapest value that a follower's defining rows allow, or the bound that comes nearest.
func (s *state) valueOfFollower(j int32) float64 {
	bound, away := cheapBound(s.problem, j)
	x, furthest := s.cells[j].x, math.Inf(-1)
	for _, e := range s.entriesOf(j) {
		r := &s.rows[e.row]
		if r.soft != none && s.softs[r.soft].follower == j {
			furthest = max(furthest, away*exactChange(r, e.value, away*e.value < 0))
		}
		s.work += entryWork
	}
	if math.IsInf(furthest, 0) {
		return bound
	}
	return s.clamp(j, x+away*furthest)
}

func (s *state) clamp(j int32, value float64) float64 {
	return min(max(value, s.problem.Lower[j]), s.problem.Upper[j])
}

// room returns how far a level can go in a direction before a row that now holds would not, or would cost more.
func (s *state) room(j int32, direction float64) float64 {
	room := math.Abs(s.clamp(j, direction*math.Inf(1)) - s.cells[j].x)
	entries := s.entriesOf(j)
	for _, e := range entries {
		r := &s.rows[e.row]
		upper := direction*e.value > 0
		if upper && r.activity <= r.high || !upper && r.activity >= r.low {
			room = min(room, direction*exactChange(r, e.value, upper))
		}
	}
	s.work += entryWork * len(entries)
	return room
}

// slide moves a level, usually in its cheap direction, up to the first row in the way. If that is tight, it goes some way past.
func (s *state) slide(j int32) bool {
	direction := -math.Copysign(1, s.columns[j].cost)
	if s.columns[j].cost == 0 && s.dice.Below(2) == 0 {
		direction = -direction
	}
	distance := s.room(j, direction)
	entries := s.entriesOf(j)
	if len(entries) > 0 && (distance < leastRoom || math.IsInf(distance, 1)) {
		distance = math.Ldexp(1/math.Abs(entries[s.dice.Below(len(entries))].value), -s.dice.Below(pushHalvings))
	}
	value := s.clamp(j, s.cells[j].x+direction*distance)
	if value == s.cells[j].x || math.IsInf(value, 0) {
		return false
	}
	s.set(j, value)
	return true
}
