package main

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// graphAsCSV writes the graph of a vertex cover with a header and each edge once, which any tool can read.
// Shuffling renames the vertices and reorders the edges. It also returns the number of vertices.
func (s *settings) graphAsCSV(in instance, shuffle bool) (instance, int, error) {
	problem, err := s.compile(in)
	if err != nil {
		return in, 0, err
	}
	random := rand.New(rand.NewPCG(s.Seed, 4))
	names, edges := random.Perm(problem.NumColumns()), make([][]string, problem.NumRows())
	for i := range edges {
		if _, edges[i] = lp.FamilyOf(problem.Names.Rows, i).Member(i); shuffle {
			for end, j := range problem.Rows.Indexes(i) {
				edges[i][end] = "v" + strconv.Itoa(names[j])
			}
		}
	}
	if shuffle {
		random.Shuffle(len(edges), func(a, b int) { edges[a], edges[b] = edges[b], edges[a] })
	}
	in.files = []string{filepath.Join(s.scratch, in.name+".csv")}
	return in, problem.NumColumns(), writeRows(in.files[0], slices.Insert(edges, 0, []string{"u", "v"}))
}

// withShuffled adds the independent set of a shuffled copy of a graph whose cover is known.
func (s *settings) withShuffled(list []known, cover known) ([]known, error) {
	name := "shuffled " + strings.Replace(cover.name, "vertex-cover", "independent-set", 1)
	if !s.wants(instance{name: name}) {
		return list, nil
	}
	in, vertices, err := s.graphAsCSV(cover.instance, true)
	in.name, in.model = name, "independent-set"
	return append(list, known{in, "shuffled", float64(vertices) - cover.value}), err
}
