//go:build unix

package outfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestOnlyACompleteFileReplacesTheOld(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "answer.csv"), filepath.Join(folder, "link.csv")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o640), os.Symlink("answer.csv", link), Check(link)); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		failure error
		want    string
	}{{syscall.ENOSPC, "old"}, {nil, "new"}} {
		err := Write(link, func(w io.Writer) error {
			_, _ = io.WriteString(w, "new")
			return c.failure
		})
		content, _ := os.ReadFile(target)
		info, _ := os.Stat(target)
		entries, _ := os.ReadDir(folder)
		if !errors.Is(err, c.failure) || string(content) != c.want || info.Mode().Perm() != 0o640 || len(entries) != 2 || entries[1].Type() != os.ModeSymlink {
			t.Errorf("got %v, %q with mode %v among %v", err, content, info.Mode(), entries)
		}
	}
}
