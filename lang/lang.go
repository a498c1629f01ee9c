// Package lang reads and formats .thx models. It knows nothing of data or of solving.
//
// Text becomes statements (internal/syntax), and statements become a checked
// [tree.Model] (internal/check). docs/language.md describes the language.
package lang

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/check"
	"github.com/thetis-lp/thetis/lang/internal/format"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

// MaxSize is the largest model in bytes. Data belongs in tables.
const MaxSize = 1 << 20

const maxErrors = 20

// Parse parses and checks a model; name is what messages call it. A non-nil
// error is a [diag.List] of the first mistakes found.
func Parse(name string, text []byte) (*tree.Model, error) {
	source, err := read(name, text)
	if err != nil {
		return nil, err
	}
	file := syntax.Parse(source, maxErrors)
	model, errs := check.Model(source, file, maxErrors)
	if errs = append(file.Errors, errs...); len(errs) > 0 {
		slices.SortStableFunc(errs, func(a, b *diag.Diagnostic) int { return cmp.Compare(a.Span.From, b.Span.From) })
		return nil, errs[:min(len(errs), maxErrors)]
	}
	return model, nil
}

// Format returns a model in the canonical layout, with all its comments and LF
// line ends. It is UTF-8, unless the text has a legacy code page, which is kept.
// Only the syntax need be right. A non-nil error is a [diag.List].
func Format(name string, text []byte) ([]byte, error) {
	source, err := read(name, text)
	if err != nil {
		return nil, err
	}
	if file := syntax.Parse(source, maxErrors); len(file.Errors) > 0 {
		return nil, file.Errors
	}
	formatted, ok := syntax.Encode(format.Source(source), text)
	if !ok {
		at := max(strings.IndexRune(source.Text, utf8.RuneError), 0)
		return nil, diag.List{source.Errorf(diag.Span{From: at, To: at}, "the model's encoding is unknown or mixed, so formatting would garble it").
			Hintf("save it as UTF-8")}
	}
	if len(formatted) > MaxSize {
		return nil, diag.List{source.Errorf(diag.Span{}, "once formatted, the model would be larger than the limit of %d bytes", MaxSize)}
	}
	return formatted, nil
}

func read(name string, text []byte) (*diag.Source, error) {
	if len(text) > MaxSize {
		source := &diag.Source{Name: name, Text: syntax.Decode(text[:100])}
		return nil, diag.List{source.Errorf(diag.Span{}, "the model is larger than the limit of %d bytes", MaxSize).
			Hintf("the model comes first on the command line, and data goes in tables")}
	}
	return &diag.Source{Name: name, Text: syntax.Decode(text)}, nil
}
