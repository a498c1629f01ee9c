// Package exampletest runs the example programs in their tests.
package exampletest

import (
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/examples/internal/command"
)

// Run runs a program, which must succeed, and returns what it prints.
func Run(t *testing.T, program command.Program, args ...string) string {
	t.Helper()
	var out strings.Builder
	if err := command.Run(t.Context(), program, args, log.New(&out, "", 0)); err != nil {
		t.Fatalf("%v, after\n%s", err, &out)
	}
	return out.String()
}

// WantError runs a program, which must fail with an error that has this text in it.
func WantError(t *testing.T, want string, program command.Program, args ...string) {
	t.Helper()
	err := command.Run(t.Context(), program, args, log.New(t.Output(), "", 0))
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

// FollowReadme runs the command in each of the README's console blocks, in a copy of the example's folder.
// The lines below the command must be what it prints, where … stands for anything within a line.
func FollowReadme(t *testing.T, program command.Program) {
	t.Helper()
	blocks := regexp.MustCompile("(?s)```console\n\\$ go run \\.(.*?)\n(.*?)```").FindAllStringSubmatch(Read(t, "README.md"), -1)
	if blocks == nil {
		t.Fatal("the README has no console block that starts with $ go run .")
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(".")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	for _, block := range blocks {
		out := Run(t, program, strings.Fields(block[1])...)
		if !regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(block[2]), "…", ".*") + "$").MatchString(out) {
			t.Errorf("the README shows\n%s\nbut its command prints\n%s", block[2], out)
		}
	}
}

// Figure returns the number after a word, in the first line of the output that has this start and that word.
func Figure(t *testing.T, out, start, word string) float64 {
	t.Helper()
	found := regexp.MustCompile("(?m)^" + start + ".*" + word + ` ([0-9.]+)`).FindStringSubmatch(out)
	if found == nil {
		t.Fatalf("no %s for %s in\n%s", word, start, out)
	}
	figure, err := strconv.ParseFloat(found[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return figure
}

// Write makes a file in a folder, and returns its path.
func Write(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Public returns the path of some public data, or skips the test.
func Public(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("THETIS_DATA")
	if folder == "" {
		t.Skip("THETIS_DATA is not set")
	}
	return filepath.Join(folder, name)
}

// Read returns a file's content.
func Read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
