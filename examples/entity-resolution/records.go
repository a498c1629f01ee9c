package main

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// A pair is two positions among the records.
type pair = [2]int

type record struct {
	id     string
	fields []string // in lower case, and with one form of each letter
	list   int      // 0, or 1 for the second of two
	entity int      // the truth: records of one thing have one number
}

// A dataset is one list in which to find duplicates, or two lists to match.
type dataset struct {
	records  []record
	matching bool
}

// load reads one or two files of records, and a file of true pairs.
func load(ctx context.Context, listPaths []string, pairsPath string) (*dataset, error) {
	var lists []*list
	for _, path := range listPaths {
		l, err := readList(ctx, path)
		if err != nil {
			return nil, err
		}
		lists = append(lists, l)
	}
	first, last := lists[0], lists[len(lists)-1]
	shared := slices.DeleteFunc(slices.Clone(first.fields), func(f string) bool { return last.column(f) == 0 })
	if len(shared) == 0 {
		return nil, fmt.Errorf("the headers of %s and %s have no field in common", first.path, last.path)
	}
	d := &dataset{matching: len(lists) == 2}
	for number, l := range lists {
		for _, r := range l.rows {
			fields := make([]string, len(shared))
			for f, name := range shared {
				if column := l.column(name); column < len(r.cells) {
					fields[f] = strings.ToLower(norm.NFKC.String(r.cells[column]))
				}
			}
			d.records = append(d.records, record{id: r.cells[0], fields: fields, list: number})
		}
	}
	pairs, err := readPairs(ctx, pairsPath, [2]*list{first, last})
	if err != nil {
		return nil, err
	}
	for i := range pairs {
		pairs[i][1] += len(d.records) - len(last.rows)
	}
	for i, entity := range components(len(d.records), pairs) {
		d.records[i].entity = entity
	}
	return d, nil
}

// components gives each of n records the first record that a path of pairs leads to.
func components(n int, pairs []pair) []int {
	g := simple.NewUndirectedGraph()
	for i := range n {
		g.AddNode(simple.Node(i))
	}
	for _, p := range pairs {
		if p[0] != p[1] {
			g.SetEdge(g.NewEdge(simple.Node(p[0]), simple.Node(p[1])))
		}
	}
	component := make([]int, n)
	for _, nodes := range topo.ConnectedComponents(g) {
		first := n
		for _, node := range nodes {
			first = min(first, int(node.ID()))
		}
		for _, node := range nodes {
			component[node.ID()] = first
		}
	}
	return component
}

// split deals the entities into two halves at random. An entity's records stay
// together, so nothing that is learnt on one half is about a thing in the other.
func (d *dataset) split(seed uint64) (training, test *dataset) {
	var entities []int
	for i, r := range d.records {
		if r.entity == i {
			entities = append(entities, i)
		}
	}
	half := map[int]int{}
	for rank, i := range rand.New(rand.NewPCG(seed, 0)).Perm(len(entities)) {
		half[entities[i]] = rank % 2
	}
	halves := [2]dataset{{matching: d.matching}, {matching: d.matching}}
	for _, r := range d.records {
		h := &halves[half[r.entity]]
		h.records = append(h.records, r)
	}
	return &halves[0], &halves[1]
}

// mayPair reports whether the task asks about this pair: in a matching, only across the lists.
func (d *dataset) mayPair(p pair) bool {
	return !d.matching || d.records[p[0]].list != d.records[p[1]].list
}

func (d *dataset) isTrue(p pair) bool { return d.records[p[0]].entity == d.records[p[1]].entity }

// truePairs yields every true pair, whether or not blocking finds it.
func (d *dataset) truePairs() iter.Seq[pair] {
	return func(yield func(pair) bool) {
		earlier := map[int][]int{}
		for b, r := range d.records {
			for _, a := range earlier[r.entity] {
				if d.mayPair(pair{a, b}) && !yield(pair{a, b}) {
					return
				}
			}
			earlier[r.entity] = append(earlier[r.entity], b)
		}
	}
}
