//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/creack/pty"
)

// onTerminal runs on a terminal of so many columns and returns all that it was sent. Once that matches the cue, Ctrl-C is typed.
func (s *sandbox) onTerminal(t *testing.T, columns uint16, cue string, environment ...string) (sent string, status int) {
	t.Helper()
	s.Env = slices.Concat(s.Env, []string{"TERM=xterm", "NO_COLOR="}, environment)
	terminal, err := pty.StartWithSize(s.Cmd, &pty.Winsize{Rows: 24, Cols: columns})
	if err != nil {
		t.Fatal(err)
	}
	defer terminal.Close()
	for piece := make([]byte, 4096); err == nil; {
		var n int
		n, err = terminal.Read(piece)
		if sent += string(piece[:n]); cue != "" && regexp.MustCompile(cue).MatchString(sent) {
			_, _ = terminal.WriteString("\x03")
			cue = ""
		}
	}
	return sent, exitStatus(s.Wait())
}

// screenOf returns what stays to be seen: a carriage return lets what follows overwrite the line.
func screenOf(sent string) string {
	var screen []string
	for line := range strings.SplitSeq(regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(sent, ""), "\n") {
		shown := ""
		for stroke := range strings.SplitSeq(line, "\r") {
			shown = stroke + shown[min(len(stroke), len(shown)):]
		}
		screen = append(screen, strings.TrimRight(shown, " "))
	}
	return strings.Join(screen, "\n")
}

func TestTheLiveLineTicksAndLeavesNoTrace(t *testing.T) {
	t.Parallel()
	const columns, live = 44, `\r  improve \| [0-9.]+ m?s \| best 4 \| gap 25% *\r`
	s := newSandbox(t, "edges.txt", "-v", "--no-presolve", "--improve", "faulty.wait")
	sent, status := s.onTerminal(t, columns, "(?s)last words.*"+live+".*"+live)
	want := regexp.MustCompile(`^((INFO|DEBU) [^|\n]*\n)+last words \S*\nvariable,Node,value\n(x,\d,1\n){4}WARN interrupted\nDEBU finished .*\n\n` +
		`Answer: 4, proven within 34% of the best possible.\n.* below 3.\nInterrupted after .*\nWrote the answer to standard output and the report to r.json.\n$`)
	if status != exitInterrupted || !want.MatchString(screenOf(sent)) || !strings.Contains(sent, "\x1b[1mAnswer") {
		t.Errorf("exit status %d with the screen\n%s\nfrom %q", status, screenOf(sent), sent)
	}
	for _, stroke := range regexp.MustCompile(`\r  [^\r\n]*`).FindAllString(sent, -1) {
		if len(stroke)-1 >= columns {
			t.Errorf("%q does not fit", stroke)
		}
	}
}

func TestTheLiveLineRunsWhileDataIsAwaited(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, "slow")
	succeed(t, s.folder, "mkfifo", "slow")
	sent, status := s.onTerminal(t, 80, `load/compile \| .* \| no answer yet`, "NO_COLOR=1")
	if screen := screenOf(sent); status != exitInterrupted || strings.Contains(sent, "\x1b") || !strings.HasPrefix(screen, "WARN interrupted\n\nNo answer was found.\n") {
		t.Errorf("exit status %d with %q", status, sent)
	}
}

func TestSomeTerminalRunsHaveNoLiveLine(t *testing.T) {
	for name, c := range map[string]struct {
		flag, environment string
		fits              func(screen string) bool
	}{
		"dumb":  {"--seed=1", "TERM=dumb", func(screen string) bool { return strings.Contains(screen, "\nAnswer: 4") }},
		"quiet": {"--quiet", "TERM=xterm", func(screen string) bool { return screen == "" }},
		"json": {"--log-format=json", "TERM=xterm", func(screen string) bool {
			return screen != "" && !slices.ContainsFunc(slices.Collect(bytes.Lines([]byte(screen))), func(line []byte) bool { return !json.Valid(line) })
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newSandbox(t, "edges.txt", c.flag, "--no-presolve", "--improve", "faulty.wait", "--time-limit", "3s", "-o", "a.csv")
			sent, status := s.onTerminal(t, 80, "", c.environment)
			if screen := strings.ReplaceAll(sent, "\r\n", "\n"); status != exitAnswer || strings.ContainsAny(screen, "\r\x1b") || !c.fits(screen) {
				t.Errorf("exit status %d with %q", status, sent)
			}
		})
	}
}

func TestAJSONLogHoldsPluginOutputAndTheError(t *testing.T) {
	s := newSandbox(t, "edges.txt", "-v", "--log-format", "json", "--improve", "faulty.crash", "-o", "a.csv")
	out, err := s.CombinedOutput()
	var last []byte
	for last = range bytes.Lines(out) {
		if !json.Valid(last) {
			t.Errorf("%q is not JSON", last)
		}
	}
	if exitStatus(err) != exitFailure || field(last, "level") != "ERROR" || field(last, "exit_status") != "1" ||
		!strings.Contains(field(last, "msg"), "it crashed") || !bytes.Contains(out, []byte(`"msg":"plugin output","text":"last words`)) {
		t.Errorf("%v with\n%s", err, out)
	}
}
