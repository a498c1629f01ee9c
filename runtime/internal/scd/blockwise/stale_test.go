package blockwise

import (
	"testing"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

// staleEpoch is an epoch as if on so many workers, each of which reads what it needs just before all the others write.
func staleEpoch(k *Kernel, workers int) Progress {
	l := k.current
	k.setStride(workers)
	l.Anchoring = anchoring / float64(k.epochs+2)
	k.epochs++
	scd.Shuffle(l.runs, k.random)
	var order []run
	for _, r := range l.runs {
		for at := r.from; at < r.to; at++ {
			order = append(order, run{at, at + 1, r.kind})
		}
	}
	each, changes := (len(order)+workers-1)/workers, map[int32]float64{}
	for turn := range each {
		for next := turn; next < len(order); next += each {
			from, to := order[next].from, order[next].to
			if order[next].kind != single {
				from, to = l.blocks[from].from, l.blocks[from].to
			}
			before := map[int32]float64{}
			for _, i := range l.Index[l.Columns[from].First:l.Columns[to].First] {
				before[i] = l.Rows[i].Working
			}
			l.stepRun(order[next], &k.tallies[0])
			for i, value := range before {
				changes[i], l.Rows[i].Working = changes[i]+l.Rows[i].Working-value, value
			}
		}
		for i, change := range changes {
			l.Rows[i].Working += change
		}
		clear(changes)
	}
	l.updateRows(0, len(l.Rows), &k.tallies[0])
	return k.total()
}

// Two cores never show how stale a read can be on 64.
func TestStaleReadsStillConverge(t *testing.T) {
	alone := team.New(1)
	defer alone.Close()
	for _, name := range []string{"general", "blocks", "sets", "location"} {
		f := form.New(sample.Build(t, name, 200), alone)
		epochsOn := func(workers, most int) int {
			k, penalty := New(scd.Setting{Form: f, Workers: alone}, f.NewPoint())
			k.Restart(penalty)
			for epochs := 1; epochs < most; epochs++ {
				if p := staleEpoch(k, workers); epochs > 5 && p.PrimalError+p.DualError < 1e-2*max(p.Objective, -p.Objective) {
					return epochs
				}
			}
			return most
		}
		const most = 2000
		fresh := epochsOn(1, most)
		for _, workers := range []int{32, 64} {
			if stale := epochsOn(workers, most); stale == most || stale > 10*fresh {
				t.Errorf("%s takes %d epochs on %d workers, against %d alone", name, stale, workers, fresh)
			}
		}
	}
}
