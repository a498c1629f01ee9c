package sets

import (
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// Stale makes a kernel sweep as if on so many workers, each of which reads what it needs just before all the others write.
func Stale(k *Kernel, workers int) scd.Kernel { return stale{k, workers} }

type stale struct {
	*Kernel
	workers int
}

func (k stale) Sweep() (nonzeros int, dualError float64) {
	s := k.beginSweep(k.workers)
	var order []int32
	for _, run := range s.runs {
		order = append(order, s.list[run.From:run.To]...)
	}
	// Each worker goes through its own stretch of the order.
	each, changes := (len(order)+k.workers-1)/k.workers, map[int32]float32{}
	for turn := range each {
		for next := turn; next < len(order); next += each {
			before := map[int32]float32{}
			for _, i := range k.Form.Transposed.Indexes(int(order[next])) {
				before[i] = k.Working[i]
			}
			dualError += float64(vector.StepSets(&k.Sets, order[next:next+1])) * k.Scaling.Cost
			for i, value := range before {
				changes[i], k.Working[i] = changes[i]+k.Working[i]-value, value
			}
		}
		for i, change := range changes {
			k.Working[i] += change
		}
		clear(changes)
	}
	return s.size.nonzeros, dualError
}
