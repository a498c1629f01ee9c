package main

import (
	"math"
)

// trialSeconds is what every peer gets first. One usually finishes in it, which spares the others the whole limit.
const trialSeconds = 1.5

// method is one way to run a peer.
type method struct{ Title, Script, Solver, Presolve string }

func lpMethods() (methods []method) {
	for _, presolve := range []string{"off", "on"} {
		for _, m := range []method{
			{"HiGHS HiPDLP", "highs.py", "hipdlp", presolve}, {"HiGHS PDLP", "highs.py", "pdlp", presolve}, {"OR-Tools PDLP", "pdlp.py", "pdlp", presolve},
			{"HiGHS IPM", "highs.py", "ipm", presolve}, {"HiGHS simplex", "highs.py", "simplex", presolve},
		} {
			if presolve == "on" {
				m.Title += ", presolve"
			}
			methods = append(methods, m)
		}
	}
	return methods
}

// fastestPeer is the winner among the peers on one LP. Its method has no title if none finished.
type fastestPeer struct {
	Method                        method
	Seconds, Objective, Megabytes float64
}

func (p fastestPeer) finished() bool { return p.Method.Title != "" }

func (p *fastestPeer) take(m measured) {
	p.Seconds, p.Objective, p.Megabytes = solving(m), m.Objective, m.megabytes
}

func (s *settings) runMethod(how method, problem string, gap, limit float64) (measured, error) {
	return s.peer(how.Script, limit, problem, how.Solver, how.Presolve, s.Threads, gap, limit)
}

// findFastest tries every method on an exported problem, each for no longer than the best so far took.
func (s *settings) findFastest(problem string, gap, limit float64) (fastest fastestPeer, err error) {
	for _, allowed := range []float64{min(trialSeconds, limit), limit} {
		fastest.Seconds = allowed
		for _, how := range lpMethods() {
			m, err := s.runMethod(how, problem, gap, fastest.Seconds)
			if err != nil {
				return fastest, err
			}
			if solving(m) < fastest.Seconds && !math.IsNaN(m.Objective) {
				fastest.Method = how
				fastest.take(m)
			}
		}
		if fastest.finished() || allowed == limit {
			break
		}
	}
	return fastest, nil
}
