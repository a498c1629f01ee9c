package main

import (
	"io"
	"log/slog"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/charmbracelet/log"
	"github.com/muesli/termenv"
	"golang.org/x/term"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func newLogger(quiet, verbose bool) *slog.Logger {
	// Given the file itself, the library asks the terminal for its colours, and
	// waits ten seconds on one that does not answer.
	logger := log.New(struct{ io.Writer }{os.Stderr})
	logger.SetColorProfile(termenv.Ascii)
	if isTerminal(os.Stderr) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" {
		logger.SetColorProfile(termenv.ANSI)
	}
	if verbose {
		logger.SetLevel(log.DebugLevel)
	} else if quiet {
		logger.SetLevel(log.WarnLevel)
	}
	return slog.New(logger)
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
