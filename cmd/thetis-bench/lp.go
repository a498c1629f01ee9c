package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
)

//go:embed highs.py
var highsScript string

type lpBenchmark struct{}

// method is a solver of HiGHS, and whether it presolves.
type method struct{ solver, presolve string }

// Run finds the fastest method of HiGHS on each instance, and then times it and Thetis in turn.
func (lpBenchmark) Run(s *settings) error {
	printHeader("Instance", "Thetis proves", "Solve", "Whole command", "Cores busy", "Memory", "Best of HiGHS", "Solve", "Memory", "Ratio of solves", "Its solve over our command")
	for _, in := range []instance{
		graph("com-dblp", "com-dblp.txt.gz"), graph("frb59-26-1", "frb59-26-1.mis.gz"), {"rail507", "set-cover", []string{"cover/rail507.csv.gz"}},
	} {
		problem := filepath.Join(s.scratch, "problem.mps")
		if _, err := s.execute(&measured{}, s.Thetisc, s.arguments(in, "--relax", "--emit", problem)...); err != nil {
			return err
		}
		best, err := s.fastestMethod(problem)
		if err != nil {
			return err
		}
		ours, theirs := make([]measured, s.Runs), make([]measured, s.Runs)
		for run := range s.Runs {
			if ours[run], err = s.solve(in, "--relax", "--gap", "0.001"); err != nil {
				return err
			}
			if theirs[run], err = s.highs(problem, best, longestSolve); err != nil {
				return err
			}
		}
		peer := medianOf(theirs, solving)
		fmt.Printf("| %s | %.7g to %.7g | %.2f s | %.2f s | %.1f | %.0f MB | %s, presolve %s | %.2f s | %.0f MB | %.1f× | %.1f× |\n",
			in.name, ours[0].Bound, ours[0].Objective, medianOf(ours, solving), medianOf(ours, wall),
			medianOf(ours, func(m measured) float64 { return m.cpu / m.wall }), medianOf(ours, megabytes),
			best.solver, best.presolve, peer, medianOf(theirs, megabytes), peer/medianOf(ours, solving), peer/medianOf(ours, wall))
	}
	return nil
}

const longestSolve = 120 // seconds

// fastestMethod gives each method half as long again as the best so far.
func (s *settings) fastestMethod(problem string) (best method, err error) {
	fastest := math.Inf(1)
	for _, presolve := range []string{"off", "on"} {
		for _, solver := range []string{"pdlp", "hipdlp", "ipm", "simplex"} {
			m, err := s.highs(problem, method{solver, presolve}, min(1.5*fastest, longestSolve))
			if err != nil {
				return best, err
			}
			if solving(m) < fastest {
				best, fastest = method{solver, presolve}, solving(m)
			}
		}
	}
	return best, nil
}

func (s *settings) highs(problem string, how method, limit float64) (m measured, err error) {
	out, err := s.execute(&m, s.Python, "-c", highsScript, problem, how.solver, how.presolve, strconv.Itoa(s.Threads), fmt.Sprint(limit))
	if err == nil {
		err = json.Unmarshal(out, &m)
	}
	return m, err
}
