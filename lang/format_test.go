package lang_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

func formatted(t testing.TB, source string) string {
	t.Helper()
	out, err := lang.Format("m.thx", []byte(source))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, source)
	}
	return string(out)
}

// contentOf returns each statement's words, and the comments. A statement's
// tree depends on its words alone, so equal words have equal meaning.
func contentOf(source string) (statements [][]string, comments []string) {
	text, end := syntax.Decode([]byte(source)), 0
	var between strings.Builder
	for _, statement := range syntax.Split(&diag.Source{Text: text}) {
		var words []string
		for _, word := range statement {
			between.WriteString(text[end:word.Span.From])
			words, end = append(words, string('0'+rune(word.Kind))+word.Text), word.Span.To
		}
		statements = append(statements, words)
	}
	for _, comment := range regexp.MustCompile(`#.*`).FindAllString(between.String()+text[end:], -1) {
		comments = append(comments, strings.TrimSpace(comment))
	}
	return statements, comments
}

// requireFaithful formats a model, and checks what must hold for every model.
func requireFaithful(t testing.TB, source string) string {
	t.Helper()
	out := formatted(t, source)
	statements, comments := contentOf(source)
	gotStatements, gotComments := contentOf(out)
	switch again := formatted(t, out); {
	case !slices.EqualFunc(statements, gotStatements, slices.Equal):
		t.Fatalf("the words of\n%s\nchanged in\n%s", source, out)
	case !slices.Equal(comments, gotComments):
		t.Fatalf("the comments of\n%s\nchanged in\n%s", source, out)
	case again != out:
		t.Fatalf("formatting\n%s\nagain gives\n%s", out, again)
	case strings.Contains(out, " \n") || strings.Contains("\n\n"+out, "\n\n\n") || strings.HasSuffix(out, "\n\n"):
		t.Fatalf("there is stray space in\n%q", out)
	}
	return out
}

func TestLayout(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/layout.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(archive.Files, 2) {
		if got := requireFaithful(t, string(pair[0].Data)); got != string(pair[1].Data) {
			t.Errorf("%s: got\n%s\nwant\n%s", pair[0].Name, got, pair[1].Data)
		}
	}
}

func TestShippedModelsAreFormatted(t *testing.T) {
	standard, _ := filepath.Glob("../stdlib/models/*.thx")
	examples, _ := filepath.Glob("../examples/*/*.thx")
	if len(standard) == 0 || len(examples) == 0 {
		t.Fatal("the models have moved")
	}
	for _, file := range append(standard, examples...) {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		// Git may check the files out with CRLF.
		if requireFaithful(t, string(source)) != syntax.Decode(source) {
			t.Errorf("run thetisc fmt -w %s", strings.TrimPrefix(file, "../"))
		}
	}
}

func TestLayoutForgetsSpacing(t *testing.T) {
	for seed := range uint64(150) {
		w := newWriter(seed)
		w.model()
		out := requireFaithful(t, w.spaced(false))
		if other := formatted(t, w.spaced(false)); other != out {
			t.Fatalf("seed %d: one model has the layouts\n%s\nand\n%s", seed, out, other)
		}
		for line := range strings.SplitSeq(out, "\n") {
			// Deep in brackets, the indentation can leave no room for one value.
			if utf8.RuneCountInString(line) > 88 && !strings.HasPrefix(line, strings.Repeat(" ", 24)) {
				t.Fatalf("seed %d: the line %q is too long in\n%s", seed, line, out)
			}
		}
	}
}

func TestCommentsSurviveAnywhere(t *testing.T) {
	for seed := range uint64(150) {
		w := newWriter(seed)
		w.model()
		requireFaithful(t, w.spaced(true))
	}
}

func TestFormatReadsWhatEditorsSave(t *testing.T) {
	for _, source := range []string{
		"set Caf\u00e9 # \u00e9", "set Cafe\u0301 # e\u0301\r\n", "\ufeffset\u00a0Caf\u00e9\t# \u00e9\r\r",
		"\xff\xfes\x00e\x00t\x00 \x00C\x00a\x00f\x00\xe9\x00#\x00 \x00\xe9\x00",
	} {
		if got := formatted(t, source); got != "set Caf\u00e9  # \u00e9\n" {
			t.Errorf("%q: got %q", source, got)
		}
	}
}

func TestFormatKeepsACodePage(t *testing.T) {
	for _, comment := range []string{"caf\xe9", "\xf6\xe5\xed\xe0", "\x82\xa0", "\xe9 and \u00e0"} { // Western, Cyrillic, Japanese, mixed
		if got := formatted(t, "set  S#"+comment); got != "set S  #"+comment+"\n" {
			t.Errorf("%q: got %q", comment, got)
		}
	}
}

func TestFormatRefuses(t *testing.T) {
	for source, want := range map[string]string{
		"set S\nvar x[S binary":                   "m.thx:2:9: expected `]`",
		"set S # \x81\x40":                        "m.thx:1:9: the model's encoding is unknown",
		"set\xa0S # \u00e9":                       "encoding is unknown or mixed",
		"\ufeffset S # \xe9":                      "encoding is unknown or mixed",
		strings.Repeat(" ", lang.MaxSize+1):       "larger than the limit",
		"#" + strings.Repeat("-", lang.MaxSize-1): "once formatted",
	} {
		if out, err := lang.Format("m.thx", []byte(source)); err == nil || out != nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %.200v, want %q", source, err, want)
		}
	}
}

func FuzzFormat(f *testing.F) {
	files, _ := filepath.Glob("../stdlib/models/*.thx")
	for _, file := range files {
		source, _ := os.ReadFile(file)
		f.Add(string(source))
	}
	f.Add("minimize a + # one\n -b round r( # two\n)")
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := lang.Format("m.thx", []byte(source)); err == nil {
			requireFaithful(t, source)
		}
	})
}
