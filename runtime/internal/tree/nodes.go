package tree

import (
	"container/heap"
)

// node is its parent with one more column fixed. Its fixings by reduced cost hold for its children.
type node struct {
	parent  *node
	column  int32
	value   float64
	fixings []fixing
	// bound is proven. objective is that of the parent's LP, and distance how far the column was from its value there.
	bound, objective, distance float64
}

type fixing struct {
	column int32
	one    bool
}

// nodes is a heap with the least bound first, or else a stack.
type nodes []*node

func (h nodes) Len() int           { return len(h) }
func (h nodes) Less(a, b int) bool { return h[a].bound < h[b].bound }
func (h nodes) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }

func (h *nodes) Push(n any) {
	pushed, _ := n.(*node)
	*h = append(*h, pushed)
}

func (h *nodes) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

func (s *search) putOff(n *node) {
	if s.OnBound == nil {
		s.open.Push(n)
	} else {
		heap.Push(&s.open, n)
	}
}

func (s *search) nextNode() (n *node) {
	if s.OnBound == nil {
		n, _ = s.open.Pop().(*node)
	} else {
		n, _ = heap.Pop(&s.open).(*node)
	}
	return n
}
