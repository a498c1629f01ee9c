package main

import (
	"errors"
	"io"
	"log/slog"
	"os"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/term"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/console"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func newLogger(quiet, verbose bool) *slog.Logger {
	return console.New(os.Stderr, logLevel(quiet, verbose), false).Log
}

func logLevel(quiet, verbose bool) slog.Level {
	switch {
	case verbose:
		return slog.LevelDebug
	case quiet:
		return slog.LevelWarn
	}
	return slog.LevelInfo
}

// logged puts a run's error in the log, and returns what is left to say: its exit status.
func logged(log *slog.Logger, err error) error {
	if unexplained(err) == nil {
		return err
	}
	exit := &exitError{err, exitFailure}
	errors.As(err, &exit)
	log.Error(exit.Error(), "exit_status", exit.status)
	return &exitError{status: exit.status}
}

// printable escapes what a terminal would act on, but for line breaks.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if r == '\n' || unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

func isTerminalOutput(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && isTerminal(file)
}
