package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/compiler/lp"
)

const (
	// largeScale is that of the large everyday models. The mine's side must grow with its root.
	largeScale    = 10
	largeMineSide = "side=114"
	// sideRowSlack is by how much a side row allows more chosen variables than the answer without it costs.
	sideRowSlack = 1.1
)

// rewritten is an instance that is solved as an MPS file, after a change that keeps its optimum. The change may be nil, for the instance as it is.
type rewritten struct {
	known
	change func(p *lp.Problem) *lp.Problem
}

func asWritten(list []known) (all []rewritten) {
	for _, k := range list {
		all = append(all, rewritten{known: k})
	}
	return all
}

// instances returns those of any set but the textbook one.
func (b answersBenchmark) instances(s *settings) ([]rewritten, error) {
	switch b.Set {
	case "applications", "shuffled", "summed":
		list, err := s.applications(1)
		return rewrite(list, b.Set, s.Seed), err
	case "models":
		list, err := s.modelsIn(b.Models, 1)
		return asWritten(unknown(s.chosen(list))), err
	case "large-models":
		list, err := s.modelsIn(b.Models, largeScale)
		return asWritten(unknown(s.chosen(list))), err
	case "side-rows":
		return s.withHarmlessRows()
	}
	list, err := s.miplib(func(kind string, _ float64) bool {
		return kind != "general-int" && (kind == "binary") == (b.Set == "binary")
	})
	return asWritten(list), err
}

func rewrite(list []known, set string, seed uint64) []rewritten {
	all := asWritten(list)
	for at := range all {
		switch set {
		case "shuffled":
			all[at].change = func(p *lp.Problem) *lp.Problem { return shuffled(p, seed) }
		case "summed":
			all[at].change = summedByHub
		}
	}
	isLocation := func(r rewritten) bool {
		return strings.HasPrefix(r.name, "facility") || strings.HasPrefix(r.name, "median")
	}
	return slices.DeleteFunc(all, func(r rewritten) bool { return set == "summed" && !isLocation(r) })
}

// withHarmlessRows returns some covers, each as it is and with a limit on the number chosen that any good answer keeps.
func (s *settings) withHarmlessRows() (list []rewritten, err error) {
	if err := s.needData(); err != nil {
		return nil, err
	}
	for _, in := range s.chosen([]instance{
		s.public("vertex-cover", "graphs/com-dblp.txt.gz"), s.public("vertex-cover", "graphs/road-NY.gr.gz"),
		s.public("vertex-cover", "graphs/frb59-26-1.mis.gz"), s.public("set-cover", "cover/rail507.csv.gz"),
	}) {
		rough, err := s.solve(in, "--improve", "none")
		if err != nil {
			return nil, err
		}
		limited := known{instance: in, value: math.NaN()}
		limited.name += ", with the row"
		list = append(list,
			rewritten{known{instance: in, value: math.NaN()}, func(p *lp.Problem) *lp.Problem { return p }},
			rewritten{limited, func(p *lp.Problem) *lp.Problem {
				return withLimit(p, min(math.Floor(sideRowSlack*rough.Objective), float64(p.NumColumns()-1)))
			}})
	}
	return list, nil
}

// miplib returns the files of MIPLIB that pass a test of their kind and size.
func (s *settings) miplib(wanted func(kind string, nonzeros float64) bool) (list []known, err error) {
	if s.Data == "" {
		return nil, nil
	}
	rows, err := readColumns(filepath.Join(s.Data, "miplib", "reference.tsv"), "file", "kind", "sense", "best_known", "proven", "nonzeros")
	if err != nil {
		return nil, fmt.Errorf("MIPLIB: %w", err)
	}
	for _, row := range rows {
		in := s.public("", filepath.Join("miplib", row[0]))
		if wanted(row[1], knownValue(row[5])) && s.wants(in) {
			list = append(list, known{instance: in, value: knownValue(row[3])})
		}
	}
	return list, nil
}
