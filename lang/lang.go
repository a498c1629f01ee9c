// Package lang reads .thx models. It knows nothing of data or of solving.
//
// Text becomes statements (internal/syntax), and statements become a checked
// [tree.Model] (internal/check). docs/language.md describes the language.
package lang

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/internal/check"
	"github.com/thetis-lp/thetis/lang/internal/syntax"
	"github.com/thetis-lp/thetis/lang/tree"
)

// MaxSize is the largest model in bytes. Data belongs in tables.
const MaxSize = 1 << 20

const maxErrors = 20

// Parse parses and checks a model; name is what messages call it. A non-nil
// error is a [diag.List] of the first mistakes found.
func Parse(name string, text []byte) (*tree.Model, error) {
	if len(text) > MaxSize {
		source := &diag.Source{Name: name, Text: decode(text[:100])}
		return nil, diag.List{source.Errorf(diag.Span{}, "the model is larger than the limit of %d bytes", MaxSize).
			Hintf("the model comes first on the command line, and data goes in tables")}
	}
	source := &diag.Source{Name: name, Text: decode(text)}
	file := syntax.Parse(source, maxErrors)
	model, errs := check.Model(source, file, maxErrors)
	if errs = append(file.Errors, errs...); len(errs) > 0 {
		slices.SortStableFunc(errs, func(a, b *diag.Diagnostic) int { return cmp.Compare(a.Span.From, b.Span.From) })
		return nil, errs[:min(len(errs), maxErrors)]
	}
	return model, nil
}

// decode accepts what editors save, and gives composed UTF-8 with LF line
// ends: the form that keys from tables have too.
func decode(text []byte) string {
	fallback := unicode.UTF8.NewDecoder()
	if !utf8.Valid(text) {
		fallback = charmap.Windows1252.NewDecoder()
	}
	decoded, _, _ := transform.Bytes(unicode.BOMOverride(fallback), text) // these decoders replace, and never fail
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(norm.NFC.String(strings.ToValidUTF8(string(decoded), "\uFFFD")))
}
