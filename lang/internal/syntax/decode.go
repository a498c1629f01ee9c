package syntax

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

const replacement = "\uFFFD"

// Decode accepts what editors save, and gives composed UTF-8 with LF line
// ends: the form that keys from tables have too.
func Decode(text []byte) string {
	fallback := unicode.UTF8.NewDecoder()
	if !utf8.Valid(text) {
		fallback = charmap.Windows1252.NewDecoder()
	}
	decoded, _, _ := transform.Bytes(unicode.BOMOverride(fallback), text) // these decoders replace, and never fail
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(norm.NFC.String(strings.ToValidUTF8(string(decoded), replacement)))
}

// Encode returns a new version of a text that was read by Decode. That is UTF-8,
// unless the original had a code page. Which one is a guess, so then each
// character gets its old byte back. It fails if Decode had to replace any.
func Encode(text string, original []byte) (encoded []byte, ok bool) {
	marked := slices.ContainsFunc([]string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}, func(mark string) bool { return bytes.HasPrefix(original, []byte(mark)) })
	if marked || utf8.Valid(original) {
		return []byte(text), utf8.Valid(original) || !strings.Contains(text, replacement)
	}
	encoded, err := charmap.Windows1252.NewEncoder().Bytes([]byte(text))
	return encoded, err == nil && !strings.Contains(text, replacement) && Decode(encoded) == text
}
