//go:build unix

package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// These tests use Thetis as people outside the repository do.

func needPython(t *testing.T) {
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	need(t, "the Python SDK", "python3", "-c", "import thetis_plugin")
}

func TestExamples(t *testing.T) {
	readmes, _ := filepath.Glob(repository(t) + "/examples/*/README.md")
	for _, readme := range readmes {
		t.Run(filepath.Base(filepath.Dir(readme)), func(t *testing.T) {
			if strings.Contains(readme, "python") {
				needPython(t)
			}
			folder := t.TempDir()
			if err := os.CopyFS(folder, os.DirFS(filepath.Dir(readme))); err != nil {
				t.Fatal(err)
			}
			if _, err := os.Stat(folder + "/go.mod"); err == nil {
				succeed(t, folder, "go", "mod", "edit", "-replace", "github.com/thetis-lp/thetis="+repository(t))
			}
			follow(t, readme, folder)
		})
	}
}

func TestANewPluginWorks(t *testing.T) {
	for _, language := range []string{"go", "python"} {
		t.Run(language, func(t *testing.T) {
			if language == "python" {
				needPython(t)
			}
			folder := t.TempDir()
			succeed(t, folder, "thetisc", "plugin", "new", "my-first", "--lang", language, "--thetis", repository(t))
			out := follow(t, folder+"/my-first/README.md", folder+"/my-first")
			if !strings.Contains(out, "ok    round my-first kept every rule") || !strings.Contains(out, "variable,Node,value") {
				t.Errorf("got\n%s", out)
			}
		})
	}
}

const pythonProbe = `#!/usr/bin/env python3
import time
from thetis_plugin import Info, serve

class Probe:
    def __init__(self, name):
        self.info = Info(name, "improve", wants_names=True)

    def run(self, request, submit):
        p = request.problem
        print(p.column_name(5), p.row_name(0), p.cost.flags.writeable, p.objective(request.answer), request.bound)
        if self.info.name == "fail":
            raise ValueError("bad luck")
        while not request.should_stop():
            time.sleep(0.01)
        submit(request.answer)

serve(Probe("fail"), Probe("wait"))
`

func TestPythonSDK(t *testing.T) {
	needPython(t)
	for name, want := range map[string]string{"fail": "plugin p: it reported an error: ValueError: bad luck", "wait": "stop_reason=time_limit"} {
		s := newSandbox(t, "edges.txt", "-v", "--improve", "p."+name, "--time-limit", "4s", "--no-presolve")
		s.write(t, "thetis-plugin-p", pythonProbe)
		out, err := s.CombinedOutput()
		if (err == nil) != (name == "wait") || !strings.Contains(string(out), want) || !strings.Contains(string(out), "('x', ('6',)) ('covered', ('1', '2')) False 4.0 3.0") {
			t.Errorf("%s: %v with\n%s", name, err, out)
		}
		s.wantNothingLeft(t)
	}
}

// Worked by hand: x+ and x- are both taken, r = 1.5 costs 0.25, and f = -2 gains 2.
const awkward = `set S = {"x+", "x-", "a b", "é,(", "inf"}
var x[S] binary
var r real in [-inf, 1.5]
var free real in [-inf, inf]
%s * (10 + 3 * x["x+"] + 2 * x["x-"] + x["a b"] - x["inf"] - 0.5 * abs(r - 2) - free)
pack end: sum(s in S) x[s] <= 2
require objective: free + x["é,("] >= -2
require also: free - r >= -3.5
require pin: x["é,("] == 0
`

func TestOtherSolversReadWhatIsEmitted(t *testing.T) {
	const highs = "import highspy, sys; h = highspy.Highs(); h.readModel(sys.argv[1]); h.run(); print('Objective value:', h.getObjectiveValue())"
	need(t, "HiGHS", "python3", "-c", "import highspy")
	need(t, "CBC", "cbc", "-quit")
	folder := t.TempDir()
	for sense, want := range map[string]float64{"maximize 1": 16.75, "minimize -1": -16.75} {
		if err := os.WriteFile(folder+"/m.thx", fmt.Appendf(nil, awkward, sense), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, emit := range [][]string{{"p.mps"}, {"p.lp"}, {"s.mps", "--standard-form"}} {
			succeed(t, folder, append([]string{"thetisc", "m.thx", "--emit"}, emit...)...)
			cbc := []string{"cbc", emit[0], "-solve"}
			if want > 0 && strings.HasSuffix(emit[0], ".mps") { // CBC 2.10 reads OBJSENSE and says that it ignores it
				cbc = []string{"cbc", emit[0], "-max", "-solve"}
			}
			for _, command := range [][]string{{"python3", "-c", highs, emit[0]}, cbc} {
				out := succeed(t, folder, command...)
				if found := regexp.MustCompile(`Objective value: +(\S+)`).FindStringSubmatch(out); found == nil || !(math.Abs(number(found[1])-want) < 1e-6) {
					t.Errorf("%s on %s, %s: want %v, got\n%s", command[0], emit[0], sense, want, out)
				}
			}
		}
	}
}
