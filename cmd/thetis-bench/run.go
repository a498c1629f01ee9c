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

// instance is a standard model and its files in the data folder.
type instance struct {
	name, model string
	files       []string
}

func graph(name, file string) instance {
	return instance{name, "vertex-cover", []string{"graphs/" + file}}
}

func (s *settings) arguments(in instance, flags ...string) []string {
	args := []string{"std:" + in.model, "--quiet"}
	for _, file := range in.files {
		args = append(args, filepath.Join(s.Data, file))
	}
	return append(args, flags...)
}

// measured is a run's report, and what was seen from outside.
type measured struct {
	Objective, Bound float64
	LP               struct{ Objective float64 }
	Seconds          struct{ Solve float64 }

	wall, cpu, megabytes float64
}

// execute runs a program and returns its standard output.
func (s *settings) execute(m *measured, program string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(s.ctx, program, args...)
	cmd.Stderr = os.Stderr
	started := time.Now()
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", program, err)
	}
	m.wall, m.cpu = time.Since(started).Seconds(), (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	m.megabytes = peakMegabytes(cmd.ProcessState)
	return out, nil
}

func (s *settings) solve(in instance, flags ...string) (m measured, err error) {
	answer, report := filepath.Join(s.scratch, "answer.csv"), filepath.Join(s.scratch, "report.json")
	args := slices.Concat(s.arguments(in, flags...), []string{"--threads", strconv.Itoa(s.Threads), "-o", answer, "--report", report})
	if _, err := s.execute(&m, s.Thetisc, args...); err != nil {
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

func medianOf(runs []measured, figure func(measured) float64) float64 {
	values := make([]float64, len(runs))
	for i, m := range runs {
		values[i] = figure(m)
	}
	return median(values)
}

func wall(m measured) float64      { return m.wall }
func solving(m measured) float64   { return m.Seconds.Solve }
func megabytes(m measured) float64 { return m.megabytes }
