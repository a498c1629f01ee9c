package greedy

import (
	"cmp"
	"slices"
)

// improve flips each binary column that has a cheaper value, the best first, where that is a gain with all that it entails.
// With very many columns, each step would miss the cache many times. They are then only roughly in order, and start no chains.
func (b *builder) improve() {
	flips := make([]int32, 0, len(b.Cost))
	for j, cost := range b.Cost {
		if b.Binary[j] && b.Lower[j] < b.Upper[j] && cost*(1-2*b.x[j]) < 0 {
			flips = append(flips, int32(j))
		}
	}
	r := reach{depth: longestChain, shortRowsOnly: true}
	if len(flips) > mostSorted {
		flips, r.depth = b.inBuckets(flips), 0
	} else {
		slices.SortFunc(flips, func(j, k int32) int { return cmp.Or(cmp.Compare(b.flipRank(j), b.flipRank(k)), cmp.Compare(j, k)) })
	}
	for _, j := range flips {
		flip := move{column: j, change: 1 - 2*b.x[j]}
		if !b.goesOn() {
			return
		}
		if b.Cost[j]*flip.change >= 0 { // a chain has flipped it
			continue
		}
		b.beginChain()
		if !b.tryChain(flip, -1, r) || b.costSince(0) >= 0 {
			b.undoTo(0)
		}
	}
}

func (b *builder) flipRank(j int32) float32 { return float32(1-2*b.x[j]) * b.rank[j] }

// inBuckets returns columns in buckets of about equal size, by the rank of their flips. Within a bucket they keep their order.
func (b *builder) inBuckets(columns []int32) []int32 {
	var sample, limits []float32
	for at := 0; at < len(columns); at += len(columns) / sampledRanks {
		sample = append(sample, b.flipRank(columns[at]))
	}
	slices.Sort(sample)
	for bucket := 1; bucket < buckets; bucket++ {
		limits = append(limits, sample[bucket*len(sample)/buckets])
	}
	members := make([][]int32, buckets)
	for _, j := range columns {
		bucket, _ := slices.BinarySearch(limits, b.flipRank(j))
		members[bucket] = append(members[bucket], j)
	}
	return slices.Concat(members...)
}
