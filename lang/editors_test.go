package lang_test

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

// wordsIn returns the words in the first group of each match in a file, sorted.
func wordsIn(t *testing.T, file, pattern string) (words []string) {
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	if strings.HasSuffix(file, ".json") && !json.Valid(text) {
		t.Fatalf("%s is not JSON", file)
	}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(text), -1) {
		words = append(words, strings.Fields(strings.ReplaceAll(match[1], "|", " "))...)
	}
	slices.Sort(words)
	return words
}

func TestEditorsKnowEveryWordOfTheLanguage(t *testing.T) {
	// The parser's grammar has the words that are not reserved too, but for the checker's built-in names.
	want := slices.Concat(syntax.StatementWords(), syntax.OperatorWords(),
		wordsIn(t, "internal/syntax/grammar.go", `'([a-z]+)'`), []string{"abs", "inf", "number", "text"})
	slices.Sort(want)
	want = slices.Compact(want)
	for file, pattern := range map[string]string{
		"editors/vscode/thetis.tmLanguage.json": `\\\\b\(([a-z|]+)\)\\\\b`,
		"editors/nvim/syntax/thetis.vim":        `syntax keyword \w+ (.*)`,
	} {
		if got := wordsIn(t, file, pattern); !slices.Equal(got, want) {
			t.Errorf("%s has\n%v, want\n%v", file, got, want)
		}
	}
}
