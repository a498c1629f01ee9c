package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/thetis-lp/thetis/runtime"
)

// conclude completes the report, logs the outcome, and returns the exit status
// as an error. interruptible ends only on Ctrl-C, and limited also at the deadline.
func (j *job) conclude(interruptible, limited context.Context, err error, took time.Duration) error {
	r := j.report
	r.Seconds.Total = took.Seconds()
	exit := &exitError{}
	switch {
	case interruptible.Err() != nil:
		r.StopReason = string(runtime.Interrupted)
	case j.result != nil:
	case errors.As(err, &exit) && exit.status == exitBadInput:
		r.StopReason = "bad_input"
	case err != nil && j.Emit == "":
		r.StopReason = string(runtime.SchemeFailed)
	case limited.Err() != nil:
		r.StopReason = string(runtime.TimeLimit)
	}
	if j.result != nil && j.result.Answer != nil {
		j.logAnswer(took)
	}
	switch {
	case interruptible.Err() != nil:
		j.log.Warn("interrupted")
		if errors.Is(err, context.Canceled) {
			err = nil
		}
		return &exitError{unexplained(err), exitInterrupted}
	case err != nil:
		return err
	case j.result != nil && j.result.Answer != nil, j.Emit != "" && j.problem != nil:
		return nil
	case r.Status == string(runtime.Infeasible):
		return &exitError{errors.New(j.explainConflict()), exitNoOptimum}
	case r.Status == string(runtime.Unbounded):
		return &exitError{errors.New("the problem is unbounded: its answers get better without end, so a bound or a constraint is missing"), exitNoOptimum}
	case r.StopReason == string(runtime.TimeLimit):
		return &exitError{errors.New("no answer was found within the time limit" + j.explainMiss()), exitNoAnswer}
	}
	return &exitError{errors.New("no answer was found, and there is no proof that none exists; with --time-limit the search goes on for longer" + j.explainMiss()), exitNoAnswer}
}

func (j *job) logAnswer(took time.Duration) {
	result := j.result
	fields := []any{"objective", figure(result.Objective), "bound", figure(result.Bound)}
	if gap := result.Gap(); !math.IsNaN(gap) {
		fields = append(fields, "gap", strconv.FormatFloat(100*gap, 'g', 3, 64)+"%")
	}
	j.log.Info(string(result.Status), append(fields, "stop", j.report.StopReason, "seconds", strconv.FormatFloat(took.Seconds(), 'f', 2, 64))...)
}

func figure(value float64) string {
	if math.IsNaN(value) {
		return "none"
	}
	return strconv.FormatFloat(value, 'g', 12, 64)
}

func (j *job) explainConflict() string {
	names := j.report.Conflict
	if len(names) == 1 {
		return "the problem is infeasible: " + names[0] + " can never hold"
	}
	return "the problem is infeasible: these constraints cannot all hold: " + listOf(names, len(j.result.Conflict))
}

func (j *job) explainMiss() string {
	if j.report.Violated == nil {
		return ""
	}
	return "\nthese constraints stay violated: " + listOf(j.report.Violated, len(j.result.Violated))
}

// listOf shows the first few of so many names.
func listOf(names []string, total int) string {
	const shown = 10
	list := strings.Join(names[:min(len(names), shown)], ", ")
	if total > shown {
		list += fmt.Sprintf(" and %d more", total-shown)
	}
	return list
}
