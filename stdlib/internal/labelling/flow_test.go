package labelling

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

func TestTheCutIsTheLeast(t *testing.T) {
	const nodes = 8
	random := rand.New(rand.NewPCG(1, 7))
	var n network
	for range 300 {
		n.reset(nodes)
		var excess [nodes]float64
		var capacity [nodes][nodes]float64
		for v := range excess {
			excess[v] = float64(random.IntN(11) - 5)
			n.excess[v] = excess[v]
		}
		for range 12 {
			ends, room := random.Perm(nodes), float64(1+random.IntN(3))
			capacity[ends[0]][ends[1]] += room
			n.join(int32(ends[0]), int32(ends[1]), room)
		}
		cost := func(withSink func(v int) bool) (total float64) {
			for u := range nodes {
				if withSink(u) {
					total += excess[u]
				}
				for v := range nodes {
					if withSink(u) != withSink(v) {
						total += capacity[u][v]
					}
				}
			}
			return total
		}
		least := math.Inf(1)
		for side := range 1 << nodes {
			least = min(least, cost(func(v int) bool { return side>>v&1 == 1 }))
		}
		if !n.cut(&walk.Turn{Context: t.Context(), Work: math.MaxInt}) || cost(func(v int) bool { return !n.isReached(v) }) != least {
			t.Fatalf("the least cut costs %v", least)
		}
	}
}
