package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/answer"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/outfile"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/page"
	"github.com/thetis-lp/thetis/compiler"
)

// checkOutputs finds a path that cannot be written before any time is spent.
func (c *solveCommand) checkOutputs() error {
	if c.Emit != "" && compiler.FileTypeOf(c.Emit) == "" {
		return fmt.Errorf("--emit %s: the name must end in .mps or .lp", c.Emit)
	}
	taken := append(c.inputs(), c.evidence())
	for _, path := range slices.Concat([]string{c.Output}, c.Report, []string{c.Emit}) {
		if path == "" || path == "-" {
			continue
		}
		if slices.ContainsFunc(taken, func(other string) bool { return outfile.Same(path, other) }) {
			return fmt.Errorf("cannot write %s: this run also reads or writes that file", path)
		}
		if err := outfile.Check(path); err != nil {
			return err
		}
		taken = append(taken, path)
	}
	return nil
}

// extensionOf returns a file's extension in lower case, before any .gz.
func extensionOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

func isPage(path string) bool { return extensionOf(path) == ".html" || extensionOf(path) == ".htm" }

// write writes a file, and notes it for the summary.
func (j *job) write(what, path string, content func(io.Writer) error) error {
	if err := outfile.Write(path, content); err != nil {
		return err
	}
	if path == "-" {
		path = "standard output"
	}
	j.written = append(j.written, what+" to "+printable(path))
	return nil
}

func (j *job) emit(ctx context.Context) error {
	j.meter.Begin("emit")
	return j.write("the problem", j.Emit, func(w io.Writer) error {
		return compiler.WriteFile(outfile.Until(ctx, w), compiler.FileTypeOf(j.Emit), j.problem, compiler.Form{Standard: j.Slacks, Relaxed: j.Relax})
	})
}

func (j *job) writeAnswer() error {
	return j.write("the answer", cmp.Or(j.Output, "-"), func(w io.Writer) error {
		if extensionOf(j.Output) == ".json" {
			return answer.WriteJSON(w, j.problem, j.result)
		}
		style := answer.Style{Raw: j.RawCSV, Terminal: isTerminalOutput(w)}
		return answer.WriteCSV(w, j.problem, j.result.Answer, style)
	})
}

// writeReports writes each report, even if another fails. A page shows the error that the run ended in.
func (j *job) writeReports(outcome error) (err error) {
	run := page.Run{
		Inputs: append([]string{j.Model}, j.Data...), Summary: j.summary(), Relaxed: j.Relax,
		Report: j.report, History: j.history, Problem: j.problem, Result: j.result,
	}
	if outcome != nil {
		run.Failure = printable(outcome.Error())
	}
	for _, path := range j.Report {
		if isPage(path) {
			err = errors.Join(err, j.write("the page", path, func(w io.Writer) error { return page.Write(w, run) }))
		} else {
			err = errors.Join(err, j.write("the report", path, j.report.WriteJSON))
		}
	}
	return err
}
