package scd

import "github.com/thetis-lp/thetis/runtime/internal/vector"

// Stale makes a General kernel sweep as if on so many workers, each of which
// reads what it needs just before all the others write.
func Stale(k Kernel, workers int) Kernel {
	if single, ok := k.(*General[float32]); ok {
		return stale[float32]{single, workers}
	}
	return stale[float64]{k.(*General[float64]), workers}
}

type stale[T vector.Real] struct {
	*General[T]
	workers int
}

func (k stale[T]) Sweep() (nonzeros int, dualError float64) {
	s := k.beginSweep(k.workers)
	var order []int32
	for _, run := range s.runs {
		for at := run.From; at < run.To; at++ {
			order = append(order, at)
		}
	}
	// Each worker goes through its own stretch of the order.
	each, changes := (len(order)+k.workers-1)/k.workers, map[int32]T{}
	for turn := range each {
		for next := turn; next < len(order); next += each {
			at := order[next]
			columns := s.list[at : at+1]
			if at >= s.firstBlock {
				columns = k.Form.Rows.Indexes(int(s.list[at]))
			}
			before := map[int32]T{}
			for _, j := range columns {
				for _, i := range k.Form.Transposed.Indexes(int(j)) {
					before[i] = k.working[i]
				}
			}
			dualError += float64(k.stepRun(s, Run{at, at + 1}, 0)) * k.Scaling.Cost
			for i, value := range before {
				changes[i], k.working[i] = changes[i]+k.working[i]-value, value
			}
		}
		for i, change := range changes {
			k.working[i] += change
		}
		clear(changes)
	}
	return s.size.nonzeros, dualError
}
