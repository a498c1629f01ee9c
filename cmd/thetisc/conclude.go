package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/report"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/words"
	"github.com/thetis-lp/thetis/runtime"
)

// conclude completes the report, and returns the exit status
// as an error. interruptible ends only on Ctrl-C, and limited also at the deadline.
func (j *job) conclude(interruptible, limited context.Context, err error) error {
	r := j.report
	r.Seconds.Total = time.Since(j.started).Seconds()
	exit := &exitError{}
	switch {
	case interruptible.Err() != nil:
		r.StopReason = string(runtime.Interrupted)
	case j.result != nil:
	case errors.As(err, &exit) && exit.status == exitBadInput:
		r.StopReason = string(report.BadInput)
	case err != nil && j.Emit == "":
		r.StopReason = string(runtime.SchemeFailed)
	case limited.Err() != nil:
		r.StopReason = string(runtime.TimeLimit)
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
	case j.answered(), j.Emit != "" && j.problem != nil:
		return nil
	case r.Status == string(runtime.Infeasible):
		return &exitError{j.proofError(describeConflict(j.problem, j.result.Conflict) + minimality(j.result)), exitNoOptimum}
	case r.Status == string(runtime.Unbounded):
		return &exitError{j.proofError("the problem is unbounded: its answers get better without end, so a bound or a constraint is missing"), exitNoOptimum}
	case r.StopReason == string(runtime.TimeLimit):
		return &exitError{errors.New("no answer was found within the time limit" + j.explainMiss()), exitNoAnswer}
	}
	return &exitError{errors.New("no answer was found, and there is no proof that none exists; with --time-limit the search goes on for longer" + j.explainMiss()), exitNoAnswer}
}

// minimality says whether every constraint of a conflict is needed for it.
func minimality(result *runtime.Result) string {
	switch {
	case len(result.Conflict) < 2:
		return ""
	case result.ConflictMinimal:
		return "\nthis conflict is minimal: without any one of them, the others can hold"
	}
	return "\nthis conflict may not be minimal: fewer of them may clash"
}

// proofError states a proof that no answer is best, which is only as good as the data.
func (j *job) proofError(message string) error {
	return errors.New(strings.TrimSpace(message + "\n" + words.Caveat(j.report.DataWarnings)))
}

func (j *job) summary() []string {
	if j.Emit != "" && j.problem != nil {
		return []string{words.WithCaveat("The problem was compiled for --emit, and not solved.", j.report.DataWarnings)}
	}
	return words.Summary(j.report, words.Request{Relaxed: j.Relax, Limited: j.TimeLimit > 0})
}

// sumUp ends the log. A run without an answer has an error to explain it, unless it was interrupted.
func (j *job) sumUp() {
	var lines []string
	r := j.report
	if j.answered() || r.StopReason == string(runtime.Interrupted) {
		lines = j.summary()
	}
	if j.written != nil {
		lines = append(lines, "Wrote "+english.OxfordWordSeries(j.written, "and")+".")
	}
	figure := func(known *float64) float64 { return *cmp.Or(known, new(math.NaN())) }
	j.console.Conclude(lines, "status", r.Status, "stop_reason", r.StopReason,
		"objective", figure(r.Objective), "bound", figure(r.Bound), "gap", figure(r.Gap), "seconds", r.Seconds.Total, "data_warnings", r.DataWarnings)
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
