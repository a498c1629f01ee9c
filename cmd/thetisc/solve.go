package main

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"os"
	goruntime "runtime"
	"slices"
	"time"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/console"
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
	started time.Time
	console *console.Console
	log     *slog.Logger
	data    console.Tally // the warnings of loading and compiling
	meter   *console.Meter
	plugins *plugins
	report  *report.Report
	history report.History
	bounded bool // the solve has told of a bound
	problem *lp.Problem
	result  *runtime.Result // nil if the run did not get as far as solving
	written []string        // what has been written, and where
}

// Run solves the model, and writes the report whatever comes of that.
func (c *solveCommand) Run(ctx context.Context) error {
	if c.Threads == 0 {
		c.Threads = goruntime.GOMAXPROCS(0)
	}
	c.Report = slices.DeleteFunc(c.Report, func(path string) bool { return path == "" })
	json := c.LogFormat == "json"
	stderr := console.New(os.Stderr, logLevel(c.Quiet, c.Loud), json)
	j := &job{solveCommand: c, started: time.Now(), console: stderr, log: stderr.Log, report: report.New(c.Seed, c.Threads)}
	err := guarded(func() error { return j.run(ctx) })
	if !json {
		return err
	}
	if count := j.report.DataWarnings; count > 0 {
		return logged(j.log.With("data_warnings", count), err)
	}
	return logged(j.log, err)
}

func (j *job) run(ctx context.Context) error {
	if err := j.checkOutputs(); err != nil {
		return badInput(err)
	}
	limited := ctx
	if j.TimeLimit > 0 {
		collectLater(float64(j.MaxMemory))
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, time.Duration(j.TimeLimit))
		defer cancel()
	}
	j.meter = j.console.Watch(ctx, j.started, "load/compile")
	defer j.meter.Stop()
	if j.readsKeyboard() {
		j.meter.Stop()
	}
	err := guarded(func() error { return j.solve(limited) })
	j.meter.Stop() // the answer may go to the same terminal
	if ended := limited.Err(); ended != nil && errors.Is(err, ended) && j.result == nil {
		err, j.problem = nil, nil // the run ended before solving, or before --emit was through
	}
	if j.meter.Failure != nil {
		err = &exitError{errors.Join(unexplained(err), j.meter.Failure), exitFailure}
	}
	if j.answered() {
		err = errors.Join(j.writeAnswer(), err)
	}
	err = j.conclude(ctx, limited, err)
	if failure := j.writeReports(unexplained(err)); failure != nil {
		err = &exitError{errors.Join(unexplained(err), failure), exitFailure}
	}
	j.sumUp()
	return err
}

func (j *job) answered() bool { return j.result != nil && j.result.Answer != nil }

// inputs returns the paths of the model and the data.
func (c *solveCommand) inputs() []string {
	paths := []string{c.Model}
	for _, argument := range c.Data {
		_, path := splitBinding(argument)
		paths = append(paths, path)
	}
	return paths
}

// readsKeyboard reports whether the user is to type an input, which a live line would draw over.
func (c *solveCommand) readsKeyboard() bool {
	return slices.ContainsFunc(append(c.inputs(), c.Start), func(path string) bool {
		return path == "/dev/tty" || (path == "-" || path == "/dev/stdin") && isTerminal(os.Stdin)
	})
}

// unexplained returns the part of an outcome that has not been logged.
func unexplained(err error) error {
	if exit := (&exitError{}); errors.As(err, &exit) {
		return exit.error
	}
	return err
}

func (j *job) solve(ctx context.Context) (err error) {
	if j.plugins, err = newPlugins(j.PluginDir, false); err != nil {
		return err
	}
	if j.Loud {
		relay := j.console.Relay()
		defer relay.Close() //nolint:errcheck // it never fails
		j.plugins.output = relay
	}
	defer j.plugins.close()
	rounds := !j.Relax && j.Emit == ""
	if rounds {
		j.plugins.startStandard()
	}
	started := time.Now()
	compiled, err := j.compileInTime(ctx, j.data.Watch(j.log), j.Relax, j.Threads)
	j.report.Warn(j.data.Warnings())
	if err != nil {
		return err
	}
	j.problem = compiled.Problem
	j.report.Describe(j.problem, compiled.LoadTime, time.Since(started)-compiled.LoadTime)
	size := j.report.Size
	j.log.Info("compiled", "variables", size.Variables, "constraints", size.Constraints, "nonzeros", size.Nonzeros)
	if j.Emit != "" {
		return j.emit(ctx)
	}
	j.meter.Begin("prepare")
	options := runtime.Options{
		Relax: j.Relax, Gap: j.gap(), Plain: j.Method == "plain", NoPresolve: j.NoPresolve, Unguided: j.NoGuide, Threads: j.Threads, Seed: j.Seed,
		Available: j.plugins.standardSchemes(), Grace: grace, Log: j.log, Progress: j.note, KeepLP: slices.ContainsFunc(j.Report, isPage),
		MaxMemory: j.memoryLimit(),
	}
	if err = j.readStart(ctx, &options); err != nil {
		return badInput(err)
	}
	var unimproved error
	if rounds {
		options.Stages, err = j.plugins.choose(ctx, compiled.Problem.Names.Stages, j.stages())
		if options.Stages == nil {
			return err
		}
		if unimproved = err; err != nil {
			j.log.Warn("the improve scheme's plugin failed to start, so the run will end in its error, after writing the rounded answer")
		}
	}
	began := time.Since(j.started)
	result, err := runtime.Solve(ctx, j.problem, options)
	if errors.As(err, &runtime.UsageError{}) {
		return badInput(err)
	}
	if j.result = result; unimproved != nil {
		result.StopReason, err = runtime.SchemeFailed, errors.Join(err, unimproved)
	}
	j.report.Record(j.problem, result, began)
	return err
}

// memoryLimit returns --max-memory, or else what the machine has, as package runtime takes it, where 0 means no limit.
func (c *solveCommand) memoryLimit() int64 {
	limit := compiler.Options{MaxMemory: uint64(c.MaxMemory)}.MemoryLimit()
	if limit >= math.MaxInt64 {
		return 0
	}
	return int64(limit)
}

// note takes in the progress of the solve.
func (j *job) note(now runtime.Progress) {
	j.meter.Update(now, j.problem.Maximize)
	elapsed := time.Since(j.started)
	j.history.Add(report.Moment{At: elapsed, Objective: now.Objective, Bound: now.Bound})
	if !j.bounded && report.Known(now.Bound) != nil {
		j.bounded = true
		j.log.Debug("first bound", "bound", now.Bound, "seconds", elapsed.Round(time.Millisecond).Seconds())
	}
}
