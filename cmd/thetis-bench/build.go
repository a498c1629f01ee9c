package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

type buildBenchmark struct{}

// Run has each tool build the vertex cover of one graph from the same CSV file.
func (buildBenchmark) Run(s *settings) error {
	in, err := s.largeGraph()
	if err == nil {
		in, _, err = s.graphAsCSV(in, false)
	}
	if err != nil {
		return err
	}
	model, data := filepath.Join(s.scratch, "cover.mod"), filepath.Join(s.scratch, "cover.dat")
	if err := errors.Join(os.WriteFile(model, []byte(script("cover.mod")), 0o600), os.WriteFile(data, fmt.Appendf(nil, "data; param file := %q; end;\n", in.files[0]), 0o600)); err != nil {
		return err
	}
	const hour = 3600
	runs, err := s.inTurn(
		func() (measured, error) { return s.solve(in, "--relax", "--gap", "1") },
		func() (m measured, err error) {
			err = s.execute(&m, nil, "glpsol", "--check", "--model", model, "--data", data)
			return m, err
		},
		func() (measured, error) { return s.peer("cover.py", hour, in.files[0]) })
	if err != nil {
		return err
	}
	if ours, theirs := runs[0][0].Size.Nonzeros, runs[2][0].Size.Nonzeros; ours != theirs {
		return fmt.Errorf("the matrices differ: Thetis has %v nonzeros, and linopy %v", ours, theirs)
	}
	ours, mathProg, linopy := medianOf(runs[0], building), medianOf(runs[1], wall), medianOf(runs[2], solving)
	printHeader("Instance", "Thetis", "MathProg", "Memory", "Ratio", "linopy", "Memory", "Ratio")
	fmt.Printf("| %s | %s | %s | %.0f MB | %.0f× | %s | %.0f MB | %.1f× |\n", in.name, duration(ours),
		duration(mathProg), medianOf(runs[1], megabytes), mathProg/ours, duration(linopy), medianOf(runs[2], megabytes), linopy/ours)
	return nil
}
