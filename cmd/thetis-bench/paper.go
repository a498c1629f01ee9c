package main

import (
	"fmt"
	"strings"
)

type paperBenchmark struct{}

// Run prints one run of each instance. The graphs run again without the steps
// that the schemes add to the paper's.
func (paperBenchmark) Run(s *settings) error {
	if err := s.needData(); err != nil {
		return err
	}
	pipeline := func(in instance, flags ...string) (measured, error) {
		return s.solve(in, append(flags, "--improve", "none", "--no-presolve")...)
	}
	printHeader("Graph", "Cover", "Without pruning", "Seconds", "Independent set", "Seconds")
	for _, file := range []string{"frb59-26-1.mis.gz", "frb59-26-2.mis.gz", "frb59-26-3.mis.gz", "frb59-26-5.mis.gz", "com-dblp.txt.gz"} {
		name, _, _ := strings.Cut(file, ".")
		in := s.public("vertex-cover", "graphs/"+file)
		cover, err := pipeline(in)
		if err != nil {
			return err
		}
		bare, err := pipeline(in, "--round", "threshold(prune=false)")
		if err != nil {
			return err
		}
		in.model = "independent-set"
		apart, err := pipeline(in)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %.0f | %.0f | %.1f | %.0f | %.1f |\n", name, cover.Objective, bare.Objective, cover.wall, apart.Objective, apart.wall)
	}
	printHeader("Multiway cut", "Cut", "Bound", "Seconds", "Memory")
	for _, edges := range []string{
		"multiway/40T4E1.edges.csv.gz", "multiway/N160_M2N_K10_1.edges.csv.gz", "multiway/N640_M8N_K40_1.edges.csv.gz",
		"multiway/N1280_M4N_K80_1.edges.csv.gz", "graphs/frb59-26-1.mis.gz", "graphs/com-dblp.txt.gz",
	} {
		name, _, _ := strings.Cut(edges[strings.IndexByte(edges, '/')+1:], ".")
		cut, err := pipeline(s.public("multiway-cut", edges))
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %g | %g | %.1f | %.0f MB |\n", name, cut.Objective, cut.Bound, cut.wall, cut.megabytes)
	}
	return nil
}
