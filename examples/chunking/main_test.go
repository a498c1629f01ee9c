package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/examples/internal/exampletest"
	"github.com/thetis-lp/thetis/examples/internal/score"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

func TestReadme(t *testing.T) { exampletest.FollowReadme(t, &program{}) }

func TestSavedTablesAreTheSameProblem(t *testing.T) {
	folder := t.TempDir()
	exampletest.Run(t, &program{}, "sample", "--tables", folder)
	var inputs []compiler.Input
	for _, name := range []string{"unary.csv", "edge.csv", "pairwise.csv"} {
		inputs = append(inputs, compiler.Input{Name: name, Reader: strings.NewReader(exampletest.Read(t, filepath.Join(folder, name)))})
	}
	model, _ := stdlib.Model("map")
	problem, err := compiler.Build(t.Context(), model, compiler.Options{}, inputs...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := runtime.Solve(t.Context(), problem, runtime.Options{Available: stdlib.Schemes()})
	_, withSkipEdges, _ := strings.Cut(exampletest.Run(t, &program{}, "sample"), "\nwith skip edges")
	want := exampletest.Figure(t, withSkipEdges, "Thetis", "energy")
	if err != nil || !near(result.Objective, want) {
		t.Errorf("got %g and %v, want %g", result.Objective, err, want)
	}
}

func TestTestTagsDoNotReachTheModel(t *testing.T) {
	folder := t.TempDir()
	exampletest.Write(t, folder, "train.txt", exampletest.Read(t, "sample/train.txt"))
	exampletest.Write(t, folder, "test.txt", strings.NewReplacer("I-NP", "O", "B-VP", "B-NEW").Replace(exampletest.Read(t, "sample/test.txt")))
	var found [2][]string
	for i, from := range []string{"sample", folder} {
		exampletest.Run(t, &program{}, from, "-o", folder+"/tagged.txt", "--gibbs", "0")
		for token := range slices.Chunk(strings.Fields(exampletest.Read(t, folder+"/tagged.txt")), 4) {
			found[i] = append(found[i], token[0]+" "+token[3])
		}
	}
	if len(found[0]) != 48 || found[0][0] != "The B-NP" || !slices.Equal(found[0], found[1]) {
		t.Errorf("got\n%q\n%q", found[0], found[1])
	}
}

func TestChunksAreCountedAsByConlleval(t *testing.T) {
	tags := []string{"O", "B-NP", "I-NP", "B-VP", "I-VP"}
	for _, c := range []struct {
		truth, found string
		want         score.Counts
	}{
		{"B-NP I-NP O B-VP", "B-NP I-NP O B-VP", score.Counts{Found: 2, True: 2, Right: 2}},
		{"B-NP I-NP O B-VP", "I-NP I-NP O I-VP", score.Counts{Found: 2, True: 2, Right: 2}},
		{"B-NP I-NP", "B-NP B-NP", score.Counts{Found: 2, True: 1}},
		{"B-NP B-VP", "B-NP I-VP", score.Counts{Found: 2, True: 2, Right: 2}},
		{"B-NP I-NP I-NP", "B-NP I-NP O", score.Counts{Found: 1, True: 1}},
		{"B-NP B-LST", "B-VP O", score.Counts{Found: 1, True: 2}},
		{"B-NP . B-NP", "B-NP I-NP", score.Counts{Found: 2, True: 2, Right: 2}}, // no chunk crosses a sentence's end
	} {
		var text []sentence
		for part := range strings.SplitSeq(c.truth, ".") {
			var s sentence
			for tag := range strings.FieldsSeq(part) {
				s = append(s, token{tag: tag})
			}
			text = append(text, s)
		}
		var labels []int
		for tag := range strings.FieldsSeq(c.found) {
			labels = append(labels, slices.Index(tags, tag))
		}
		if got := countChunks(text, tags, labels); got != c.want {
			t.Errorf("%s for %s: got %#v", c.found, c.truth, got)
		}
	}
}

func TestBadInput(t *testing.T) {
	folder := t.TempDir()
	exampletest.WantError(t, "has neither train.txt nor train.txt.gz", &program{}, folder)
	for content, want := range map[string]string{
		"\n":                    "train.txt has no tokens",
		"a DT B-NP\n\nb NN\n":   "train.txt:3: 2 fields",
		"a DT B-NP\nb NN NP\n":  `train.txt:2: the chunk tag "NP" is not O, B-TYPE or I-TYPE`,
		"\x1f\x8b\x08\x00\x00a": "train.txt",
	} {
		exampletest.Write(t, folder, "train.txt", content)
		exampletest.WantError(t, want, &program{}, folder)
	}
	if err := os.CopyFS(folder+"/own", os.DirFS("sample")); err != nil {
		t.Fatal(err)
	}
	exampletest.WantError(t, "would replace the input", &program{}, folder+"/own", "-o", folder+"/own/test.txt")
}

func TestOneWordOfText(t *testing.T) {
	folder := t.TempDir()
	exampletest.Write(t, folder, "train.txt", "Rain NN B-NP")
	exampletest.Write(t, folder, "test.txt", "Rain NN B-NP")
	if out := exampletest.Run(t, &program{}, folder); exampletest.Figure(t, out, "Thetis", "F1") != 1 {
		t.Errorf("got\n%s", out)
	}
}

// The whole task takes a minute and gigabytes, so this trains on a ninth of the text and solves 20 sentences.
func TestPublicText(t *testing.T) {
	folder := exampletest.Public(t, "conll2000")
	training, test := mustRead(t, folder, "train"), mustRead(t, folder, "test")
	tags := tagSet(training)
	chain := trainCRF(training[:1000], tags, 1)
	counts := countChunks(test, tags, viterbi(newGraph(test, chain, skipWeights{})))
	if len(tags) != 23 || counts.True != 23852 || counts.F1() < 0.9 {
		t.Errorf("%d tags and %d chunks, with %v", len(tags), counts.True, counts)
	}
	chains := newGraph(test[:20], chain, skipWeights{}).chains()
	labels, _, err := solve(t.Context(), chains, runtime.Options{})
	if got, want := chains.energy(labels), chains.energy(viterbi(chains)); err != nil || !near(got, want) {
		t.Errorf("got %g and %v, but Viterbi has %g", got, err, want)
	}
}
