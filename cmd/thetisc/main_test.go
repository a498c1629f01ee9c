package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// The test binary is also thetisc, and through that the standard plugin, and the plugins in extraCommands.
var extraCommands = map[string]func(){}

func TestMain(m *testing.M) {
	extraCommands["thetisc"] = main
	testscript.Main(m, extraCommands)
}

func repository(t testing.TB) string {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func exitStatus(err error) int {
	if exit := (&exec.ExitError{}); errors.As(err, &exit) {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// Scripts have two more commands. `exits N ARGS` runs thetisc and checks its
// status. `field FILE PATH VALUE [TOLERANCE]` checks a field of a JSON file.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { env.Setenv("EXAMPLES", repository(t)+"/examples"); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(exitStatus(ts.Exec("thetisc", args[1:]...))); got != args[0] {
					ts.Fatalf("exit status %s, want %s", got, args[0])
				}
			},
			"field": func(ts *testscript.TestScript, _ bool, args []string) {
				got := field([]byte(ts.ReadFile(args[0])), args[1])
				if len(args) == 3 && got != args[2] || len(args) == 4 && !(math.Abs(number(got)-number(args[2])) <= number(args[3])) {
					ts.Fatalf("%s is %s, want %s", args[1], got, args[2])
				}
			},
		},
	})
}

// field returns a value of a JSON document, as text, by a path such as lp.bound.
func field(document []byte, path string) string {
	var value any
	decoder := json.NewDecoder(bytes.NewReader(document))
	decoder.UseNumber()
	if err := decoder.Decode(&value); err != nil {
		return err.Error()
	}
	for name := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		var found bool
		if value, found = object[name]; !found {
			return "missing"
		}
	}
	return strings.Replace(fmt.Sprint(value), "<nil>", "null", 1)
}

func number(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// succeed runs a command in a folder and returns all that it printed.
func succeed(t testing.TB, folder string, command ...string) string {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = folder
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	return string(out)
}

// solve runs thetisc and returns a reader of the report's fields.
func solve(t testing.TB, args ...string) func(path string) string {
	t.Helper()
	folder := t.TempDir()
	succeed(t, "", append([]string{"thetisc", "-o", folder + "/a.csv", "--report", folder + "/r.json"}, args...)...)
	report, err := os.ReadFile(folder + "/r.json")
	if err != nil {
		t.Fatal(err)
	}
	return func(path string) string { return field(report, path) }
}

// need skips the test unless a command works. CI installs everything, so there it fails instead.
func need(t *testing.T, what string, command ...string) {
	t.Helper()
	if exec.Command(command[0], command[1:]...).Run() == nil {
		return
	}
	if os.Getenv("THETIS_NO_SKIPS") != "" {
		t.Fatalf("%s is not installed", what)
	}
	t.Skipf("%s is not installed", what)
}
