package outline_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/outline"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

// The cases stand between these, so that names are used before and after they are declared.
const (
	before = "# About the model.\nset Node\n# Roads.\ntable edge(u: Node, v: Node, weight: number, note: text)  # both ways\nparam n = 3\n"
	after  = "\nvar x[Node] binary\nvar y[(a, b) in edge] binary\n"
)

var schemes = []outline.Scheme{
	{Stage: "round", Name: "dice", Summary: "throws", Options: map[string]string{"trials": "how often", "bias": "how unfair"}},
	{Stage: "improve", Name: "search"},
}

// cursor returns the model around a case, and the place of the | in it.
func cursor(marked string) (text string, offset int) {
	return before + strings.Replace(marked, "|", "", 1) + after, len(before) + strings.Index(marked, "|")
}

func TestCompletion(t *testing.T) {
	const values = "edge n x y sum abs inf"
	statements := strings.Join(syntax.StatementWords(), " ")
	for marked, want := range map[string]string{
		"|":                                                  statements,
		"mini|":                                              statements,
		"minimize |":                                         values,
		"minimize 2 * ed|ge":                                 values,
		"minimize (1 +\n|":                                   statements + " " + values,
		"minimize sum(v in |":                                "Node edge y",
		"minimize sum(v |":                                   "in",
		"minimize sum(v in Node wh|":                         "where",
		"minimize sum(v in Node) x[|":                        "v " + values,
		"minimize sum(v in Node) -2 * x[|]":                  "v " + values,
		"minimize sum(v in Node) x[v] + |":                   values,
		"minimize sum(v in Node) (1 + |":                     "v " + values,
		"minimize sum(v in Node, (w, |) in edge":             "v " + values,
		"minimize sum(x in Node) |":                          "x edge n y sum abs inf",
		"minimize sum((v, n) in edge) |":                     "v " + values,
		"minimize sum((v, _) in edge where |":                "v edge n sum abs inf not",
		"minimize sum(v in Node where v |) 1":                "and or in not",
		"minimize sum(v in Node where v not |":               "in",
		"minimize sum(v in Node where v > 1) |":              "v " + values,
		"minimize edge[1, x[2]].|":                           "weight note",
		"minimize sum((u, v) in edge) edge[u, v].we| * x[u]": "weight note",
		"minimize x[1].|":                                    "",
		"minimize 1.|":                                       "",
		"minimize 1 # |":                                     "",
		`minimize x["a|"]`:                                   "",
		"cover |":                                            "",
		"cover c[(u, v) in edge]: sum((u, w) in edge) x[|":   "u v w " + values,
		"cover c[u in Node]: sum(w in Node) x[w] >= |":       "u " + values,
		"cover c[u in Node]: abs(x[u) >= |":                  "u " + values,
		"optional |":                                         "table",
		"table t(|":                                          "",
		"table t(a: |":                                       "Node number text",
		"table t(a: Node, b: number = |":                     "n abs inf",
		"table t(a: Node) |":                                 statements + " undirected from",
		"table t(a: Node) from |":                            "edge",
		"set S |":                                            statements + " from",
		"set S from |":                                       "edge",
		"set S = 1..|":                                       "n abs inf",
		"var z[Node, |":                                      "Node edge y",
		"var z[Node] |":                                      "binary real",
		"var z real |":                                       "in",
		"var z[v in Node, w in |":                            "Node edge y",
		"var z[v in Node] real in [0, |":                     "v edge n z x y sum abs inf",
		"round |":                                            "dice none",
		"round dice(bias = 1, |":                             "bias trials",
	} {
		text, offset := cursor(marked)
		var names []string
		for _, entry := range outline.Complete(text, offset, schemes) {
			names = append(names, entry.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%q: got %q, want %q", marked, got, want)
		}
	}
}

func TestLookup(t *testing.T) {
	for marked, want := range map[string][2]string{ // the code, and part of the meaning
		"minimize sum(v in |Node":                    {"set Node", "A set"},
		"minimize edge|[":                            {"# Roads.\ntable edge(u: Node, v: Node, weight: number, note: text)  # both ways", "A table"},
		"minimize |n":                                {"param n = 3", "--set n="},
		"minimize |x[":                               {"var x[Node] binary", "A variable"},
		"minimize edge[1, 2].wei|ght":                {"weight: number", "value column of `edge`"},
		"minimize sum(|x in Node) 1":                 {"x in Node", "A member of `Node`."},
		"minimize sum((p, q) in edge) x[|q":          {"(p, q) in edge", "from the column `v`"},
		"minimize sum((p, q, w, _) in edge) |w":      {"(p, q, w, _) in edge", "A number value"},
		"minimize sum(p in Node, (|p, q) in edge) 1": {"p in Node", "A member"},
		"minimize sum(edge in |edge) 1":              {"# Roads.\ntable edge(u: Node, v: Node, weight: number, note: text)  # both ways", "A table"},
		"minimize sum((p, q) in y) |p":               {"(p, q) in y", "A key of `y`"},
		"cover |x: 1 >= 1":                           {"cover x: 1 >= 1", "A constraint"},
		"table t(|n: Node)":                          {"n: Node", "key column of `t`"},
		"table t(a: Node) |from edge":                {"", "earlier table"},
		"table t(a: |text)":                          {"", "holds text"},
		"var z |real":                                {"", "continuous"},
		"minimize |abs(1)":                           {"", "absolute"},
		"round |dice":                                {"", "throws"},
		"round dice(|trials = 1)":                    {"", "how often"},
		"minimize sum(v in Node) 1 + |v":             {},
		"minimize edge[1, 2].|n":                     {},
		"minimize 1 # |n":                            {},
	} {
		text, offset := cursor(marked)
		entry, _ := outline.New(text, schemes).Lookup(offset)
		if entry == nil && want[1] == "" {
			continue
		}
		if entry == nil || want[1] == "" || text[entry.Code.From:entry.Code.To] != want[0] || !strings.Contains(entry.Meaning, want[1]) {
			t.Errorf("%q: got %+v, want %q", marked, entry, want)
		}
	}
}

func TestEveryKeywordIsExplained(t *testing.T) {
	for _, word := range append(syntax.StatementWords(), syntax.OperatorWords()...) {
		if entry, _ := outline.New(word, nil).Lookup(0); entry == nil || entry.Meaning == "" {
			t.Errorf("`%s` has no meaning", word)
		}
	}
}

func models(t testing.TB) (texts []string) {
	standard, _ := filepath.Glob("../../../stdlib/models/*.thx")
	examples, _ := filepath.Glob("../../../examples/*/*.thx")
	for _, file := range append(standard, examples...) {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, syntax.Decode(text))
	}
	return texts
}

// The outline reads scopes by its own means, so it is held against the checker.
func TestLookupAgreesWithTheChecker(t *testing.T) {
	compared := 0
	for _, text := range models(t) {
		model, err := lang.Parse("m.thx", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		o, generators := outline.New(text, nil), map[int]diag.Span{} // by slot
		var uses []*tree.Expr
		collect := func(e *tree.Expr) bool {
			if uses = append(uses, e); e.Loop != nil {
				for _, generator := range e.Loop.Generators {
					for _, item := range generator.Items {
						generators[item.Slot] = generator.Span
					}
				}
			}
			return false
		}
		model.Objective.Value.Any(collect)
		for _, c := range model.Constraints {
			(&tree.Expr{Loop: c.Loop, Args: []*tree.Expr{c.Left, c.Right}}).Any(collect)
		}
		for _, e := range uses {
			entry, _ := o.Lookup(e.Span.From)
			switch {
			case e.Op != tree.Local && e.Op != tree.Variable && e.Op != tree.ParamRef || text[e.Span.From] == '_':
			case entry == nil,
				e.Op == tree.Local && entry.Code != generators[e.Slot] && entry.Span != e.Span,
				e.Op == tree.Variable && entry.Span != e.Var.Name.Span,
				e.Op == tree.ParamRef && entry.Span != e.Param.Name.Span:
				t.Errorf("%v", model.Source.Errorf(e.Span, "the outline has %+v", entry))
			default:
				compared++
			}
		}
	}
	if compared < 100 {
		t.Errorf("only %d names were compared", compared)
	}
}

func FuzzOutline(f *testing.F) {
	for _, text := range models(f) {
		for cut := len(text) / 2; cut < len(text); cut += 23 {
			f.Add(text[:cut]+text[min(cut+7, len(text)):], uint(cut))
		}
	}
	f.Fuzz(func(t *testing.T, raw string, place uint) {
		text := syntax.Decode([]byte(raw))
		offset := len(strings.ToValidUTF8(text[:place%uint(len(text)+1)], ""))
		if entry, word := outline.New(text, schemes).Lookup(offset); entry != nil && entry.Name != text[word.From:word.To] {
			t.Errorf("%q was taken for %q", text[word.From:word.To], entry.Name)
		}
		for _, entry := range outline.Complete(text, offset, schemes) {
			if entry.Name == "" {
				t.Errorf("an empty word is offered: %+v", entry)
			}
		}
	})
}
