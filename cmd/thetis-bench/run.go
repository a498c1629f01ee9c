package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"time"
)

// measured is a run's report, and what was seen from outside. An objective or a bound that is not known is NaN.
type measured struct {
	Status, Sense    string
	StopReason       string `json:"stop_reason"`
	Objective, Bound float64
	LP               struct{ Epochs float64 }
	Size             struct{ Nonzeros, Variables float64 }
	Seconds          struct{ Load, Compile, Presolve, Solve float64 }
	// First and Best are nil without an answer, and in the reports of release 1.
	First *finding `json:"first_answer"`
	Best  *finding `json:"best_answer"`

	wall  float64
	found []improvement
	usage
}

// finding is when an answer came, in seconds since the command began, and what found it.
type finding struct {
	Seconds float64
	By      string `json:"found_by"`
}

// execute runs a program to its end. watch, if it is not nil, runs beside it.
func (s *settings) execute(m *measured, watch watcher, program string, args ...string) error {
	cmd := exec.CommandContext(s.ctx, program, args...)
	cmd.Stderr = s.log
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return err
	}
	ended := make(chan struct{})
	var watching sync.WaitGroup
	if watch != nil {
		watching.Go(func() { m.usage = watch(cmd.Process.Pid, started, ended) })
	}
	err := cmd.Wait()
	m.wall = time.Since(started).Seconds()
	close(ended)
	watching.Wait()
	if state := cmd.ProcessState; state != nil {
		m.megabytes = max(m.megabytes, peakMegabytes(state))
		m.processor.add(m.wall, (state.UserTime() + state.SystemTime()).Seconds())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", program, err)
	}
	return nil
}

func (in instance) arguments(flags ...string) []string {
	if in.model == "" {
		return slices.Concat(in.files, []string{"--quiet"}, in.flags, flags)
	}
	return slices.Concat([]string{"std:" + in.model, "--quiet"}, in.files, in.flags, flags)
}

// solve runs thetisc, and insists on an answer. Of a flag that is given twice, the last counts.
func (s *settings) solve(in instance, flags ...string) (measured, error) {
	return s.solveWatched(in, nil, flags...)
}

func (s *settings) solveWatched(in instance, watch watcher, flags ...string) (measured, error) {
	m, err := s.attemptWatched(in, watch, flags...)
	if err == nil && math.IsNaN(m.Objective) {
		err = fmt.Errorf("%s: %s found no answer", in.name, s.Thetisc)
	}
	return m, err
}

// attempt is solve for a run that may find no answer.
func (s *settings) attempt(in instance, flags ...string) (measured, error) {
	return s.attemptWatched(in, nil, flags...)
}

func (s *settings) attemptWatched(in instance, watch watcher, flags ...string) (measured, error) {
	const noAnswer = 4 // an exit status
	answer, report := filepath.Join(s.scratch, "answer.csv"), filepath.Join(s.scratch, "report.json")
	args := append(in.arguments("--threads", strconv.Itoa(s.Threads), "-o", answer, "--report", report), flags...)
	m := measured{Objective: math.NaN(), Bound: math.NaN()} // a null in the report leaves these
	err := s.execute(&m, watch, s.Thetisc, args...)
	var exit *exec.ExitError
	unanswered := errors.As(err, &exit) && exit.ExitCode() == noAnswer
	if err != nil && !unanswered {
		return m, err
	}
	text, err := os.ReadFile(report)
	if err != nil {
		return m, err
	}
	if err := json.Unmarshal(text, &m); err != nil {
		return m, err
	}
	return m, errors.Join(os.RemoveAll(answer), os.Remove(report))
}

func timeLimit(seconds float64) []string {
	return []string{"--time-limit", fmt.Sprintf("%.3f", seconds)}
}

// relax solves the LP, and insists that the gap is proven.
func (s *settings) relax(in instance, gap float64, flags ...string) (measured, error) {
	m, err := s.solve(in, append(flags, "--relax", "--gap", fmt.Sprint(gap))...)
	if err == nil && m.Status != "optimal" {
		err = fmt.Errorf("%s: the LP ended as %s, without reaching the gap %v", in.name, m.Status, gap)
	}
	return m, err
}

// inTurn runs some contenders one after the other, again and again, and returns the runs of each.
func (s *settings) inTurn(contenders ...func() (measured, error)) ([][]measured, error) {
	runs := make([][]measured, len(contenders))
	for range s.Runs {
		for at, contender := range contenders {
			m, err := contender()
			if err != nil {
				return nil, err
			}
			runs[at] = append(runs[at], m)
		}
	}
	return runs, nil
}

func medianOf(runs []measured, figure func(measured) float64) float64 {
	values := make([]float64, len(runs))
	for i, m := range runs {
		values[i] = figure(m)
	}
	return median(values)
}

func objective(m measured) float64 { return m.Objective }
func bound(m measured) float64     { return m.Bound }
func wall(m measured) float64      { return m.wall }
func solving(m measured) float64   { return m.Seconds.Solve }
func building(m measured) float64  { return m.Seconds.Load + m.Seconds.Compile }
func megabytes(m measured) float64 { return m.megabytes }
