package main

import (
	"slices"
	"strings"
	"testing"
)

// Data moves one way through the folders, and the standard schemes use only what any plugin can.
func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/thetis-lp/thetis/"
	mayImport := [][]string{ // the first that fits counts
		{"compiler/lp"},
		{"lang", "lang"},
		{"compiler", "compiler", "lang"},
		{"runtime/internal/sample", "compiler", "lang"}, // it compiles models for tests
		{"runtime", "runtime", "compiler/lp", "plugins/scheme"},
		{"plugins", "plugins", "compiler/lp"},
		{"stdlib", "stdlib", "compiler/lp", "plugins/scheme"},
		{"cmd", "cmd", "lang", "compiler", "runtime", "plugins", "stdlib"},
		{"examples", "examples", "compiler", "runtime", "stdlib"},
	}
	listed := succeed(t, repository(t), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	for line := range strings.Lines(listed) {
		paths := strings.Fields(line)
		at := slices.IndexFunc(mayImport, func(rule []string) bool { return strings.HasPrefix(paths[0], module+rule[0]) })
		if at < 0 {
			t.Fatalf("%s is outside the layout", paths[0])
		}
		for _, path := range paths[1:] {
			if own, ours := strings.CutPrefix(path, module); ours && !slices.ContainsFunc(mayImport[at][1:], func(folder string) bool { return strings.HasPrefix(own, folder) }) {
				t.Errorf("%s imports %s", paths[0], own)
			}
		}
	}
}
