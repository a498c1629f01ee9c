package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	goruntime "runtime"
	"slices"
	"strings"
	"time"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/answer"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/outfile"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/report"
	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime"
)

// grace is how long rounding may take after Ctrl-C, when there is no answer yet.
const grace = time.Second

// job is one run of the solve command.
type job struct {
	*solveCommand
	log     *slog.Logger
	plugins *plugins
	report  *report.Report
	problem *lp.Problem
	result  *runtime.Result // nil if the run did not get as far as solving
}

// Run solves the model, and writes the report whatever comes of that.
func (c *solveCommand) Run(ctx context.Context) error {
	started := time.Now()
	if c.Threads == 0 {
		c.Threads = goruntime.GOMAXPROCS(0)
	}
	if err := c.checkOutputs(); err != nil {
		return badInput(err)
	}
	limited := ctx
	if c.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, time.Duration(c.TimeLimit))
		defer cancel()
	}
	j := &job{solveCommand: c, log: newLogger(c.Quiet, c.Loud), report: report.New(c.Seed, c.Threads)}
	err := j.solve(limited)
	if ended := limited.Err(); ended != nil && errors.Is(err, ended) && j.result == nil {
		err, j.problem = nil, nil // the run ended before solving, or before --emit was through
	}
	if j.result != nil && j.result.Answer != nil {
		err = errors.Join(j.writeAnswer(), err)
	}
	err = j.conclude(ctx, limited, err, time.Since(started))
	if c.Report != "" {
		if failure := outfile.Write(c.Report, j.report.WriteJSON); failure != nil {
			return &exitError{errors.Join(unexplained(err), failure), exitFailure}
		}
	}
	return err
}

// unexplained returns the part of an outcome that has not been logged.
func unexplained(err error) error {
	if exit := (&exitError{}); errors.As(err, &exit) {
		return exit.error
	}
	return err
}

// checkOutputs finds a path that cannot be written before any time is spent.
func (c *solveCommand) checkOutputs() error {
	if c.Emit != "" && compiler.FileTypeOf(c.Emit) == "" {
		return fmt.Errorf("--emit %s: the name must end in .mps or .lp", c.Emit)
	}
	taken := []string{c.Model}
	for _, argument := range c.Data {
		_, path := splitBinding(argument)
		taken = append(taken, path)
	}
	for _, path := range []string{c.Output, c.Report, c.Emit} {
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

func (j *job) solve(ctx context.Context) (err error) {
	if j.plugins, err = newPlugins(j.PluginDir, j.Loud); err != nil {
		return err
	}
	defer j.plugins.close()
	rounds := !j.Relax && j.Emit == ""
	if rounds {
		j.plugins.startStandard()
	}
	started := time.Now()
	compiled, err := j.compileInTime(ctx, j.log, j.Relax)
	if err != nil {
		return err
	}
	j.problem = compiled.Problem
	j.report.Describe(j.problem, compiled.LoadTime, time.Since(started)-compiled.LoadTime)
	size := j.report.Size
	j.log.Info("compiled", "variables", size.Variables, "constraints", size.Constraints, "nonzeros", size.Nonzeros)
	if j.Emit != "" {
		return outfile.Write(j.Emit, func(w io.Writer) error {
			return compiler.WriteFile(outfile.Until(ctx, w), compiler.FileTypeOf(j.Emit), j.problem, compiler.Form{Standard: j.Slacks, Relaxed: j.Relax})
		})
	}
	options := runtime.Options{
		Relax: j.Relax, Gap: j.gap(), Plain: j.Method == "plain", NoPresolve: j.NoPresolve, Unguided: j.NoGuide, Threads: j.Threads, Seed: j.Seed,
		Available: j.plugins.standardSchemes(), Grace: grace, Log: j.log,
	}
	if options.Start, err = j.readStart(ctx); err != nil {
		return badInput(err)
	}
	var unimproved error
	if rounds {
		options.Stages, err = j.plugins.choose(ctx, compiled.Stages, j.stages())
		if options.Stages == nil {
			return err
		}
		if unimproved = err; err != nil {
			j.log.Warn("the improve scheme's plugin failed to start, so the run will end in its error, after writing the rounded answer")
		}
	}
	result, err := runtime.Solve(ctx, j.problem, options)
	if errors.As(err, &runtime.UsageError{}) {
		return badInput(err)
	}
	if j.result = result; unimproved != nil {
		result.StopReason, err = runtime.SchemeFailed, errors.Join(err, unimproved)
	}
	j.report.Record(j.problem, result)
	return err
}

func (j *job) readStart(ctx context.Context) ([]float64, error) {
	if j.Start == "" {
		return nil, nil
	}
	var files opener
	defer files.close()
	in, err := files.open(j.Start)
	if err != nil {
		return nil, err
	}
	return answer.Read(ctx, in, j.problem, compiler.Options{MaxMemory: uint64(j.MaxMemory)})
}

func (j *job) writeAnswer() error {
	path := j.Output
	if path == "" {
		path = "-"
	}
	return outfile.Write(path, func(w io.Writer) error {
		if strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".json") {
			return answer.WriteJSON(w, j.problem, j.result)
		}
		style := answer.Style{Raw: j.RawCSV, Terminal: isTerminalOutput(w)}
		return answer.WriteCSV(w, j.problem, j.result.Answer, style)
	})
}
