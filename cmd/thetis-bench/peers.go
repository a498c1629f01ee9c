package main

import (
	"bufio"
	"cmp"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

//go:embed peers/*.py peers/*.mod
var scripts embed.FS

// script returns the text of a file in peers.
func script(name string) string {
	text, _ := scripts.ReadFile("peers/" + name) // it is embedded
	return string(text)
}

// emit writes an instance as an MPS file.
func (s *settings) emit(in instance, flags ...string) (path string, err error) {
	path = filepath.Join(s.scratch, "problem.mps")
	return path, s.execute(&measured{}, nil, s.Thetisc, in.arguments(append(flags, "--emit", path)...)...)
}

// export writes an instance's relaxation as the arrays that the LP peers' scripts load.
func (s *settings) export(in instance) (path string, err error) {
	mps, err := s.emit(in, "--relax")
	if path = filepath.Join(s.scratch, "problem.npz"); err != nil {
		return "", err
	}
	return path, errors.Join(s.execute(&measured{}, nil, s.Python, "-c", script("convert.py"), mps, path), os.Remove(mps))
}

// peer runs a script, which prints "ready" when it has read its input and then results, of which the last counts.
// One that overruns its limit is ended. If it did not finish, its solve took +∞.
func (s *settings) peer(name string, limit float64, args ...any) (m measured, err error) {
	words := []string{"-c", script(name)}
	for _, arg := range args {
		words = append(words, fmt.Sprint(arg))
	}
	var complaints strings.Builder
	cmd := exec.CommandContext(s.ctx, s.Python, words...)
	cmd.Stderr = &complaints
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return m, err
	}
	var result struct {
		Objective, Seconds float64
		Nonzeros           float64
		Finished           bool
		Bound              *float64
	}
	inTime := func() bool { return true }
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if lines.Text() == "ready" {
			const slack = time.Second / 4
			inTime = time.AfterFunc(time.Duration(limit*float64(time.Second))+slack, func() { _ = cmd.Process.Kill() }).Stop
		} else if strings.HasPrefix(lines.Text(), "{") {
			err = json.Unmarshal(lines.Bytes(), &result)
			if result.Finished {
				m.found = append(m.found, improvement{result.Seconds, result.Objective})
			}
		}
	}
	if failure := cmd.Wait(); inTime() && failure != nil {
		return m, fmt.Errorf("%s: %w (are the peers in requirements.txt installed for %s?)\n%s", name, failure, s.Python, complaints.String())
	}
	m.Objective, m.Seconds.Solve, m.Size.Nonzeros, m.megabytes = result.Objective, result.Seconds, result.Nonzeros, peakMegabytes(cmd.ProcessState)
	m.Bound = *cmp.Or(result.Bound, new(math.NaN()))
	if !result.Finished {
		m.Seconds.Solve = math.Inf(1)
	}
	return m, err
}
