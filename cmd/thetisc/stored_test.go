package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Files that a release has written or read must open in every later one. Those in this folder are never edited.
const version1 = "testdata/version1"

const depots = "depots.thx road.csv town.csv"

// runStored runs thetisc among the stored files, and returns the JSON answer, if there is one, and the report.
func runStored(t *testing.T, args string) (answer, report []byte) {
	t.Helper()
	folder := t.TempDir()
	cmd := exec.Command("thetisc", append(strings.Fields(args), "--threads", "1", "-o", folder+"/a.json", "--report", folder+"/r.json")...)
	cmd.Dir = version1
	out, err := cmd.CombinedOutput()
	if status := exitStatus(err); status != exitAnswer && status != exitNoOptimum && status != exitNoAnswer {
		t.Fatalf("%s: %v\n%s", args, err, out)
	}
	answer, _ = os.ReadFile(folder + "/a.json")
	report, _ = os.ReadFile(folder + "/r.json")
	return answer, report
}

func stored(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(version1, name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// Worked by hand: rent 7, a cut of 6 and stock for 0.75, less the bonus and two tolls.
func TestAVersion1ModelStillSolves(t *testing.T) {
	if _, report := runStored(t, depots); !(math.Abs(number(field(report, "objective"))-10.75) < 1e-5) {
		t.Errorf("got\n%s", report)
	}
}

// With every stage off, what comes out is what was read.
func TestVersion1AnswersStillLoad(t *testing.T) {
	want := field(stored(t, "answer.json"), "variables")
	for _, name := range []string{"answer.csv", "answer.json"} {
		answer, _ := runStored(t, depots+" --no-presolve --no-guide --repair none --round none --improve none --start "+name)
		if got := field(answer, "variables"); got != want {
			t.Errorf("%s is read as %s, want %s", name, got, want)
		}
	}
}

// shape is a set of paths with their types, such as "lp.bound float64". A null has no type.
type shape map[string]bool

func (s shape) add(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			s.add(path+"."+name, member)
		}
	case []any:
		for _, element := range value {
			s.add(path+"[]", element)
		}
	}
	if s[path] = true; value != nil {
		s[fmt.Sprintf("%s %T", path, value)] = true
	}
}

func TestVersion1FieldsKeepTheirNamesAndTypes(t *testing.T) {
	then, now := shape{}, shape{}
	note := func(s shape, kind string, document []byte) {
		var value any
		if err := json.Unmarshal(document, &value); err != nil {
			t.Fatal(err)
		}
		s.add(kind, value)
	}
	for name, args := range map[string]string{
		"depots.json": depots, "cover.json": "cover.thx --no-presolve --round threshold", "conflict.json": "conflict.thx", "parity.json": "parity.thx",
	} {
		answer, report := runStored(t, args)
		note(then, "report", stored(t, name))
		if note(now, "report", report); args == depots {
			note(then, "answer", stored(t, "answer.json"))
			note(now, "answer", answer)
		}
	}
	for _, sometimesNull := range []string{"report.guarantee.factor float64", "report.conflict[] string", "report.violated[] string"} {
		if !then[sometimesNull] {
			t.Errorf("no stored report has %s", sometimesNull)
		}
	}
	for promised := range then {
		if !now[promised] {
			t.Errorf("%s is gone", promised)
		}
	}
}
