// Package console owns standard error during a run. The log, what plugins print and the live
// line all pass through it, so that none of them can garble another.
//
// The live line is drawn and wiped with carriage returns and spaces, which every terminal
// knows, and the cursor is never hidden, so a killed process leaves nothing to mend.
package console

import (
	"io"
	"log/slog"
	"math"
	"os"
	"strings"
	"sync"

	"github.com/charmbracelet/log"
	"github.com/muesli/termenv"
	"golang.org/x/term"
)

// Console is a log, and on a terminal a live line below it.
type Console struct {
	// Log takes records from any goroutine.
	Log *slog.Logger

	file    *os.File
	level   slog.Level
	json    bool
	live    bool // the file is a terminal that can redraw a line
	profile termenv.Profile

	mutex sync.Mutex
	drawn int // the columns that the live line takes now
	width int // the terminal's, when it was drawn
}

// New returns a console that logs from a level up, as text or as a JSON object on each line.
func New(file *os.File, level slog.Level, json bool) *Console {
	c := &Console{file: file, level: level, json: json, profile: termenv.Ascii}
	if json {
		c.Log = slog.New(slog.NewJSONHandler(c, &slog.HandlerOptions{Level: level, ReplaceAttr: nullIfUnknown}))
		return c
	}
	c.live = term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
	if c.live && os.Getenv("NO_COLOR") == "" {
		c.profile = termenv.ANSI
	}
	// Given the file itself, the library would ask the terminal for its colours, and
	// wait ten seconds on one that does not answer.
	logger := log.NewWithOptions(c, log.Options{Level: log.Level(level)})
	logger.SetColorProfile(c.profile)
	c.Log = slog.New(logger)
	return c
}

// nullIfUnknown stands in for the numbers that JSON lacks.
func nullIfUnknown(_ []string, attr slog.Attr) slog.Attr {
	if v := attr.Value; v.Kind() == slog.KindFloat64 && (math.IsNaN(v.Float64()) || math.IsInf(v.Float64(), 0)) {
		return slog.Any(attr.Key, nil)
	}
	return attr
}

// Write writes whole lines in the place of the live line, which comes back at its next tick.
func (c *Console) Write(lines []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.wipe()
	return c.file.Write(lines)
}

// Conclude ends the log with a summary, whose first of several lines is its headline. The facts behind
// it are a record of their own for a program, and for a person who asked for more.
func (c *Console) Conclude(summary []string, facts ...any) {
	if c.json {
		c.Log.Info("finished", append(facts, "summary", strings.Join(summary, " "))...)
		return
	}
	if c.Log.Debug("finished", facts...); c.level > slog.LevelInfo || len(summary) == 0 {
		return
	}
	lines := summary
	if len(summary) > 1 {
		lines = append([]string{"", c.profile.String(summary[0]).Bold().String()}, summary[1:]...)
	}
	_, _ = io.WriteString(c, strings.Join(lines, "\n")+"\n") // there is nowhere else to complain
}
