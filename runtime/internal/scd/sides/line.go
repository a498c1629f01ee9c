package sides

import "github.com/thetis-lp/thetis/runtime/internal/team"

// line is some entries of a side row, by their places in the kernel.
type line[T float32 | float64] struct {
	places []int32
	values []T
}

// share runs work on parts of a line, on as many workers as its length pays for.
func (l line[T]) share(workers *team.Team, work func(part int, own line[T])) {
	parts := team.SizeFor(workers.Size(), entriesPerNonzero*len(l.places))
	workers.Deal(parts, parts, func(_, part int) {
		from, to := len(l.places)*part/parts, len(l.places)*(part+1)/parts
		work(part, line[T]{l.places[from:to], l.values[from:to]})
	})
}

func (l line[T]) dot(workers *team.Team, x []T) (total float64) {
	sums := make([]float64, workers.Size())
	l.share(workers, func(part int, own line[T]) {
		var sum float64
		for e, place := range own.places {
			sum += float64(own.values[e] * x[place])
		}
		sums[part] = sum
	})
	for _, sum := range sums {
		total += sum
	}
	return total
}

// addToCosts adds a multiple of the line, in the units of the costs as given.
func (l line[T]) addToCosts(host *Host[T], multiple float64) {
	if multiple != 0 {
		l.share(host.Workers, func(_ int, own line[T]) { host.AddCosts(own.places, own.values, T(multiple/host.CostScale)) })
	}
}

// Narrow leaves out the columns that rest at x, until Widen. Most sweeps of some kernels visit far fewer columns than a side row has.
// reachOf returns 0 for those, and for the others 1 over the curvature that their steps now go by.
func (s *Rows[T]) Narrow(x []T, reachOf func(place int32) float32) {
	s.Widen()
	s.narrowed = true
	for at := range s.rows {
		r := &s.rows[at]
		r.moving.places, r.moving.values = r.moving.places[:0], r.moving.values[:0]
		response := 0.0
		for e, place := range r.all.places {
			if reach := reachOf(place); reach > 0 {
				value := r.all.values[e]
				r.moving.places, r.moving.values = append(r.moving.places, place), append(r.moving.values, value)
				response += float64(value*value) * float64(reach)
			}
		}
		if response > 0 {
			r.weight = min(gain/response/s.overlap, mostWeightGrowth*r.weight)
		}
		r.restingActivity = r.activity - r.moving.dot(s.host.Workers, x)
		r.restingPrice = r.price
	}
}

// Widen brings the costs of the resting columns up to date, and takes them back in.
func (s *Rows[T]) Widen() {
	if !s.narrowed {
		return
	}
	s.narrowed = false
	for at := range s.rows {
		r := &s.rows[at]
		r.moving.addToCosts(&s.host, r.price-r.restingPrice)
		r.all.addToCosts(&s.host, r.restingPrice-r.price)
		r.restingActivity = 0
	}
}

// current returns the entries of a row that can move.
func (s *Rows[T]) current(r *row[T]) line[T] {
	if s.narrowed {
		return r.moving
	}
	return r.all
}
