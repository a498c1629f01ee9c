package lang_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/tree"
)

func mistakes(t testing.TB, source string) diag.List {
	t.Helper()
	_, err := lang.Parse("m.thx", []byte(source))
	var list diag.List
	if err != nil && !errors.As(err, &list) {
		t.Fatalf("the error is not a diag.List: %v", err)
	}
	return list
}

// Each mistake in testdata is marked on its line: "### COLUMN PATTERN".
func TestMistakesAreReportedInPlace(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.thx")
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		wanted := map[string]*regexp.Regexp{}
		var bare []string
		for number, line := range strings.Split(string(source), "\n") {
			parts := strings.Split(line, "### ")
			bare = append(bare, strings.TrimRight(parts[0], " "))
			for _, mark := range parts[1:] {
				column, pattern, _ := strings.Cut(strings.TrimSpace(mark), " ")
				wanted[fmt.Sprintf("m.thx:%d:%s", number+1, column)] = regexp.MustCompile(pattern)
			}
		}
		for _, d := range mistakes(t, strings.Join(bare, "\n")) {
			place, _, _ := strings.Cut(d.Error(), ": ")
			if pattern := wanted[place]; pattern == nil || !pattern.MatchString(d.Error()) {
				t.Errorf("%s: wanted %v, got\n%v", file, pattern, d)
			}
			delete(wanted, place)
		}
		for place, pattern := range wanted {
			t.Errorf("%s: nothing reported at %s, wanted %v", file, place, pattern)
		}
	}
}

func TestDiagnosticLayout(t *testing.T) {
	got := mistakes(t, "set Café = 1..3\nvar x[Café] binary\nminimize sum(é in Cafe) x[é]").Error()
	want := "m.thx:3:19: unknown name `Cafe`\n    minimize sum(é in Cafe) x[é]\n                      ^^^^\n    did you mean `Café`?"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestIncompleteAndOversizedModels(t *testing.T) {
	const start = "var x binary minimize "
	for source, want := range map[string]string{
		"":                                      "the model is empty",
		"# only a comment":                      "the model is empty",
		"minimize 1":                            "no variable",
		"var x binary":                          "no objective",
		"set S var x binary minimize x":         "can have no members",
		"var x binary maximize abs(x)":          "non-convex",
		start + "1e999 * x":                     "too large",
		start + strings.Repeat("(", 1e5):        "nested more than",
		start + strings.Repeat("-", 1e5):        "nested more than",
		start + strings.Repeat("2*", 1e4) + "x": "nested more than",
		start + strings.Repeat("sum(a in S) -", 1e3) + "x": "nested more than",
		start + strings.Repeat(" ", lang.MaxSize):          "larger than the limit",
	} {
		if got := mistakes(t, source).Error(); !strings.Contains(got, want) {
			t.Errorf("%.40q: got %.200q, want %q", source, got, want)
		}
	}
}

func TestAcceptedSpellings(t *testing.T) {
	for _, source := range []string{
		"var x binary minimize x require r: x >= 1 round threshold",
		"var\nx\nbinary\nminimize\nx\nrequire\nr\n:\nx\n>=\n1",
		"\ufeffvar x binary\r\nminimize x # comment\r# another",
		"\xff\xfev\x00a\x00r\x00 \x00x\x00 \x00b\x00i\x00n\x00a\x00r\x00y\x00 \x00m\x00i\x00n\x00i\x00m\x00i\x00z\x00e\x00 \x00x\x00",
		"minimize sum(s in S) t[s].round * x[s] var x[S] binary table t(set: S, round: number) set S",
		"var x binary minimize x round my-plugin.cover(trials = 2 * n, fast = true, name = \"a\") param n = 3",
		"var x real in [-inf, inf] maximize -abs(x - 1) / 2",
		"var x binary minimize " + strings.Repeat("2 * x - ", 2000) + "x",
	} {
		if list := mistakes(t, source); list != nil {
			t.Errorf("%.80q: %v", source, list)
		}
	}
}

func TestPrecedence(t *testing.T) {
	model, err := lang.Parse("m.thx", []byte("set S = 1..2 var x[S] binary minimize sum(s in S) 010 * x[s] / 4 - 3"))
	if err != nil {
		t.Fatal(err)
	}
	whole := model.Objective.Value
	if whole.Op != tree.Add || whole.Args[0].Op != tree.Sum || whole.Args[0].Args[0].Op != tree.Divide || whole.Args[1].Op != tree.Negate {
		t.Fatalf("a sum must take the whole product, and stop at the minus")
	}
	if factor := whole.Args[0].Args[0].Args[0].Args[0].Number; factor != 10 {
		t.Errorf("010 is %v, want 10", factor)
	}
}

func FuzzParse(f *testing.F) {
	for _, pattern := range []string{"testdata/*.thx", "../stdlib/models/*.thx", "../examples/*/*.thx"} {
		files, _ := filepath.Glob(pattern)
		for _, file := range files {
			source, _ := os.ReadFile(file)
			f.Add(string(source))
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		if message := mistakes(t, source).Error(); strings.ContainsFunc(message, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Errorf("a control character in %q", message)
		}
	})
}
