package compiler_test

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/tree"
)

func parse(t testing.TB, source string) *tree.Model {
	t.Helper()
	model, err := lang.Parse("m.thx", []byte(source))
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, source)
	}
	return model
}

func file(name, content string) compiler.Input {
	return compiler.Input{Name: name, Reader: strings.NewReader(content)}
}

// compile returns the problem or the error, and the log.
func compile(t testing.TB, source string, inputs ...compiler.Input) (*lp.Problem, string, error) {
	t.Helper()
	var log bytes.Buffer
	options := compiler.Options{MaxMemory: 1 << 30, Log: slog.New(slog.NewTextHandler(&log, nil))}
	compiled, err := compiler.Compile(context.Background(), parse(t, source), inputs, options)
	if err != nil {
		return nil, log.String(), err
	}
	return compiled.Problem, log.String(), nil
}

func mustCompile(t testing.TB, source string, inputs ...compiler.Input) *lp.Problem {
	t.Helper()
	p, _, err := compile(t, source, inputs...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

// dump writes a problem by names, one line for each column and row.
func dump(p *lp.Problem) string {
	lines := []string{fmt.Sprintf("max=%v offset=%v", p.Maximize, p.Offset+0)}
	for j, cost := range p.Cost {
		lines = append(lines, fmt.Sprintf("%s cost %v in [%v, %v] binary=%v", p.ColumnName(j), cost+0, p.Lower[j], p.Upper[j], p.Binary[j]))
	}
	for i := range p.Kind {
		var terms []string
		for e, to := p.Rows.Span(i); e < to; e++ {
			terms = append(terms, fmt.Sprintf("%v %s", p.Rows.At(e), p.ColumnName(int(p.Rows.Index[e]))))
		}
		slices.Sort(terms)
		lines = append(lines, fmt.Sprintf("%s: %v <= %s <= %v", p.RowName(i), p.RowLower[i]+0, strings.Join(terms, " + "), p.RowUpper[i]+0))
	}
	return strings.Join(lines, "\n")
}

// publicData opens a file of the benchmark data, or skips the test.
func publicData(t testing.TB, name string) compiler.Input {
	t.Helper()
	folder := os.Getenv("THETIS_DATA")
	if folder == "" {
		t.Skip("THETIS_DATA is not set")
	}
	content, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return compiler.Input{Name: name, Reader: bytes.NewReader(content)}
}
