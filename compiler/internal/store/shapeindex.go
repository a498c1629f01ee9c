package store

import (
	"math/bits"

	"github.com/thetis-lp/thetis/compiler/internal/countsort"
)

// shapeIndex sorts the tails of each shape into buckets by some of their keys.
// A shape has buckets of its own, so that building and searching stay in the
// cache, and few enough that a tail costs about five bytes.
type shapeIndex struct {
	shapes  []shape
	columns [][]int32 // of the keys
	first   []int32   // by shape: its first bucket
	start   []int32   // by bucket
	mixed   []bool    // by bucket: its tails do not all have the same keys
	tails   []Arc     // counted within their shape
}

// index returns the index on the tails' keys whose bits are set in mask.
func (g *Groups) index(mask uint64) *shapeIndex {
	return g.indexes.get(mask, func() *shapeIndex { return newShapeIndex(g, mask) })
}

func newShapeIndex(g *Groups, mask uint64) *shapeIndex {
	x := &shapeIndex{shapes: g.shapes, first: make([]int32, len(g.shapes)+1), tails: make([]Arc, g.listed)}
	for rest := mask; rest != 0; rest &= rest - 1 {
		x.columns = append(x.columns, g.tails[bits.TrailingZeros64(rest)])
	}
	for id, s := range g.shapes {
		x.first[id+1] = x.first[id] + s.count/tailsPerBucket + 1
	}
	buckets := x.first[len(g.shapes)]
	sorter := countsort.New(int(buckets))
	x.eachTail(func(_ shape, _ Arc, bucket int32, _ []int32) { sorter.Count(bucket) })
	sorter.Sum()
	x.mixed = make([]bool, buckets)
	filled := make([]bool, buckets)
	x.eachTail(func(s shape, tail Arc, bucket int32, keys []int32) {
		place := sorter.Place(bucket)
		x.mixed[bucket] = x.mixed[bucket] || filled[bucket] && !x.has(s, x.tails[place-1], keys)
		x.tails[place] = tail
		filled[bucket] = true
	})
	x.start = sorter.Starts()
	return x
}

func (x *shapeIndex) eachTail(visit func(s shape, tail Arc, bucket int32, keys []int32)) {
	keys := make([]int32, len(x.columns))
	for id, s := range x.shapes {
		for tail := range s.count {
			for k, column := range x.columns {
				keys[k] = column[s.from+tail]
			}
			visit(s, ArcOf(tail), x.bucket(int32(id), keys), keys)
		}
	}
}

func (x *shapeIndex) bucket(shape int32, keys []int32) int32 {
	return x.first[shape] + int32(Hash(keys)>>32*uint64(x.first[shape+1]-x.first[shape])>>32)
}

func (x *shapeIndex) has(s shape, tail Arc, keys []int32) bool {
	for k, column := range x.columns {
		if column[s.from+tail.Row()] != keys[k] {
			return false
		}
	}
	return true
}

// find returns a shape's tails that have the keys, in order. It may keep them in scratch.
func (x *shapeIndex) find(shape int32, keys []int32, scratch *[]Arc) []Arc {
	s, bucket := x.shapes[shape], x.bucket(shape, keys)
	tails := x.tails[x.start[bucket]:x.start[bucket+1]]
	if !x.mixed[bucket] {
		if len(tails) > 0 && x.has(s, tails[0], keys) {
			return tails
		}
		return nil
	}
	*scratch = (*scratch)[:0]
	for _, tail := range tails {
		if x.has(s, tail, keys) {
			*scratch = append(*scratch, tail)
		}
	}
	return *scratch
}
