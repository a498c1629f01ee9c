//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// block is a fenced block of a Markdown page. Its opening line may go on with file=NAME.
type block struct{ language, file, text string }

func blocksOf(t *testing.T, page string) (blocks []block) {
	t.Helper()
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	for _, found := range regexp.MustCompile("(?ms)^```(\\w*)(?: file=(\\S+))?\n(.*?)^```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, block{found[1], found[2], found[3]})
	}
	return blocks
}

// follow does as a page says, in order: it saves each block that names a file, and runs the
// sh blocks but for what they install. They must print the text blocks. It returns what they print.
func follow(t *testing.T, page, folder string) string {
	t.Helper()
	installs := regexp.MustCompile(`(?m)^(pip |python3 -m venv|go install |git clone ).*\n`)
	offline := strings.NewReplacer("go run ./cmd/thetisc", "thetisc", "go mod tidy", `cp "$THETIS/go.sum" . && export GOFLAGS=-mod=mod`)
	script, blocks := "set -e\nTHETIS=$1\n", blocksOf(t, page)
	for _, b := range blocks {
		if b.file != "" {
			script += fmt.Sprintf("cat >%s <<'END OF FILE'\n%sEND OF FILE\n", b.file, b.text)
		} else if b.language == "sh" && !strings.Contains(b.text, "npm install") { // the whole of such a block sets up an editor
			script += offline.Replace(installs.ReplaceAllString(b.text, ""))
		}
	}
	out := succeed(t, folder, "sh", "-c", script, "sh", repository(t))
	for _, b := range blocks {
		if b.language == "text" && b.file == "" && !strings.Contains(out, b.text) {
			t.Errorf("%s shows\n%s\nbut its commands print\n%s", page, b.text, out)
		}
	}
	return out
}

func manual(t *testing.T) []string {
	pages, _ := filepath.Glob(repository(t) + "/docs/*.md")
	return append(pages, repository(t)+"/README.md")
}

// Each page starts in a folder that has the examples, as a clone and an archive do.
func TestTheManualsCommandsWork(t *testing.T) {
	for _, page := range manual(t) {
		hasCommands := slices.ContainsFunc(blocksOf(t, page), func(b block) bool { return b.language == "sh" })
		if !hasCommands || filepath.Base(page) == "benchmarks.md" { // the benchmarks take hours, and public data
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			folder := t.TempDir()
			if err := os.CopyFS(folder+"/examples", os.DirFS(repository(t)+"/examples")); err != nil {
				t.Fatal(err)
			}
			follow(t, page, folder)
		})
	}
}

func TestTheManualsModelsAreValid(t *testing.T) {
	variable, objective := regexp.MustCompile(`(?m)^var \w`), regexp.MustCompile(`(?m)^m(in|ax)imize\b`)
	folder, models := t.TempDir(), 0
	for _, page := range manual(t) {
		for k, b := range blocksOf(t, page) {
			if (b.language == "" || b.language == "thx") && variable.MatchString(b.text) && objective.MatchString(b.text) {
				name := fmt.Sprintf("%s-block-%d.thx", filepath.Base(page), k+1)
				if err := os.WriteFile(filepath.Join(folder, name), []byte(b.text), 0o600); err != nil {
					t.Fatal(err)
				}
				succeed(t, folder, "thetisc", "check", name)
				models++
			}
		}
	}
	if models == 0 {
		t.Error("no model was found")
	}
}
