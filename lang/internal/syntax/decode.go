package syntax

import (
	"bytes"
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

// Undecoded returns the offset in decoded of the first character that may stand
// for bytes of text that Decode could not read, or −1.
func Undecoded(text []byte, decoded string) int {
	if utf8.Valid(text) {
		return -1
	}
	// In a file that is mostly UTF-8, a few bad bytes spoil every other accent too.
	if valid := bytes.ToValidUTF8(text, nil); !strings.Contains(decoded, replacement) && isDamagedUTF8(text, valid) {
		return strings.IndexFunc(decoded, func(r rune) bool { return r >= utf8.RuneSelf })
	}
	return strings.Index(decoded, replacement)
}

func isDamagedUTF8(text, valid []byte) bool {
	isUTF16 := bytes.HasPrefix(text, []byte("\xff\xfe")) || bytes.HasPrefix(text, []byte("\xfe\xff"))
	return !isUTF16 && utf8.RuneCount(valid) < len(valid)
}
