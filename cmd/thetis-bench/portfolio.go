package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// These are the targets that the portfolio is held to.
const (
	// The first answer is due so many seconds after compiling, and so many more for each million nonzeros.
	firstAnswerSeconds, firstAnswerPerMillion = 0.3, 0.2
	// presolveShare is the most of the time limit that a presolve which finds nothing may take.
	presolveShare = 0.1
	// busyShare is how much of each thread's time is to be used after the first answer: 1.85 cores of 2.
	busyShare = 0.925
	// memoryExcess is the share by which the peak may pass --max-memory.
	memoryExcess = 0.1
	// A run may pass its time limit by this share of it, and so many seconds more.
	overshootShare, overshootSeconds = 0.05, 0.3
	// allocationGap is the share of its LP's value by which the answer to an allocation may fall short.
	allocationGap = 0.05
)

type portfolioBenchmark struct {
	Parts []string `enum:"applications,memory,deadline,everyday" default:"applications,memory,deadline,everyday" help:"The tables to measure."`
	Cache string   `type:"path" placeholder:"DIR" help:"Keep generated data here for later runs."`
	Scale float64  `default:"1" help:"Shrink every generated instance to this share of its size, for a quick try."`

	Applications applicationsPart `embed:"" group:"The part applications"`
	Memory       memoryPart       `embed:"" group:"The part memory"`
	Deadline     deadlinePart     `embed:"" group:"The part deadline"`
	Everyday     everydayPart     `embed:"" group:"The part everyday"`
}

// Validate is called by the flag parser.
func (b *portfolioBenchmark) Validate() error {
	switch {
	case !(b.Scale > 0 && b.Scale <= 1):
		return errors.New("--scale is a share above 0 and up to 1")
	case !(min(b.Applications.Limit, b.Memory.CapLimit, b.Everyday.EverydayLimit) > 0):
		return errors.New("a time limit must be above 0")
	case slices.ContainsFunc(b.Deadline.Sizes, func(size float64) bool { return !(size > 0) }):
		return errors.New("--sizes must be above 0")
	}
	return nil
}

// Run prints a table for each part, and below it how often each target was met.
func (b *portfolioBenchmark) Run(s *settings) (failures error) {
	if err := s.cacheIn(b.Cache); err != nil {
		return err
	}
	parts := map[string]func(s *settings, scale float64) error{
		"applications": b.Applications.run, "memory": b.Memory.run, "deadline": b.Deadline.run, "everyday": b.Everyday.run,
	}
	for _, name := range b.Parts {
		failures = errors.Join(failures, parts[name](s, b.Scale))
		if s.ctx.Err() != nil {
			break
		}
	}
	return failures
}

// target counts the runs that were held to it, and those that met it.
type target struct {
	title       string
	met, judged int
}

// judge counts a run, and returns its cell, which is bold if it missed.
func (t *target) judge(cell string, met bool) string {
	t.judged++
	if !met {
		return "**" + cell + "**"
	}
	t.met++
	return cell
}

func printTargets(targets ...*target) {
	printHeader("Target", "Met")
	for _, t := range targets {
		printRow(t.title, fmt.Sprintf("%d of %d", t.met, t.judged))
	}
}

// foundBy returns the cell that says what found an answer.
func foundBy(found *finding) string {
	if found == nil {
		return ""
	}
	return strings.NewReplacer("|", `\|`, "\n", " ").Replace(found.By)
}

// generatedAt is [settings.generatedAll] at a share of a size.
func (s *settings) generatedAt(scale, nonzeros float64, kinds ...string) ([]instance, error) {
	return s.generatedAll(max(int(scale*nonzeros), 1), kinds...)
}
