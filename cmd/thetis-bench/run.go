package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// measured is a run's report, and what was seen from outside.
type measured struct {
	Status, Sense    string
	Objective, Bound float64
	LP               struct{ Epochs float64 }
	Size             struct{ Nonzeros float64 }
	Seconds          struct{ Load, Compile, Solve float64 }

	wall, megabytes float64
}

// execute runs a program to its end. watch, if it is not nil, runs beside it and returns its peak memory.
func (s *settings) execute(m *measured, watch func(pid int, ended <-chan struct{}) float64, program string, args ...string) error {
	cmd := exec.CommandContext(s.ctx, program, args...)
	cmd.Stderr = os.Stderr
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return err
	}
	ended, peak := make(chan struct{}), make(chan float64, 1)
	if watch == nil {
		peak <- 0
	} else {
		go func() { peak <- watch(cmd.Process.Pid, ended) }()
	}
	err := cmd.Wait()
	m.wall = time.Since(started).Seconds()
	if close(ended); err != nil {
		return fmt.Errorf("%s: %w", program, err)
	}
	m.megabytes = max(peakMegabytes(cmd.ProcessState), <-peak)
	return nil
}

func (in instance) arguments(flags ...string) []string {
	if in.model == "" {
		return slices.Concat(in.files, []string{"--quiet"}, flags)
	}
	return slices.Concat([]string{"std:" + in.model, "--quiet"}, in.files, flags)
}

// solve runs thetisc. Of a flag that is given twice, the last counts.
func (s *settings) solve(in instance, flags ...string) (measured, error) {
	return s.solveWatched(in, nil, flags...)
}

func (s *settings) solveWatched(in instance, watch func(int, <-chan struct{}) float64, flags ...string) (m measured, err error) {
	answer, report := filepath.Join(s.scratch, "answer.csv"), filepath.Join(s.scratch, "report.json")
	args := append(in.arguments("--threads", strconv.Itoa(s.Threads), "-o", answer, "--report", report), flags...)
	if err := s.execute(&m, watch, s.Thetisc, args...); err != nil {
		return m, err
	}
	text, err := os.ReadFile(report)
	if err != nil {
		return m, err
	}
	if err := json.Unmarshal(text, &m); err != nil {
		return m, err
	}
	return m, os.Remove(answer)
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

func wall(m measured) float64      { return m.wall }
func solving(m measured) float64   { return m.Seconds.Solve }
func building(m measured) float64  { return m.Seconds.Load + m.Seconds.Compile }
func megabytes(m measured) float64 { return m.megabytes }
