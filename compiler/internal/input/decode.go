package input

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// charset is what the lines so far have shown the encoding to be.
type charset uint8

const (
	undecided charset = iota
	utf8Text
	windows1252
)

// isPlain reports whether text is ASCII without a zero byte.
func isPlain(text []byte) bool {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; len(text) >= 8; text = text[8:] {
		if word := binary.LittleEndian.Uint64(text); (word|(word-ones))&highs != 0 {
			return false
		}
	}
	for _, b := range text {
		if b == 0 || b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// hasForeignRun reports whether text has more bytes beyond ASCII in a row than
// a Western language does. Cyrillic, Greek and East Asian code pages have many.
func hasForeignRun(text []byte) bool {
	const longest = 3
	run := 0
	for _, b := range text {
		if run++; b < utf8.RuneSelf {
			run = 0
		}
		if run > longest {
			return true
		}
	}
	return false
}

// decode returns a line as composed UTF-8. The first line that is not ASCII
// settles the encoding; a line that disagrees would spell the same key in a
// second way, so it is an error.
func (l *Lines) decode(line []byte) ([]byte, error) {
	if isPlain(line) {
		return line, nil
	}
	if bytes.IndexByte(line, 0) >= 0 {
		return nil, l.ErrorAt(l.coming(), 0, "the line holds a zero byte, so this is a binary file and not text: export the data as CSV, or name its --encoding")
	}
	found := utf8Text
	if !utf8.Valid(line) {
		found = windows1252
	}
	if l.charset != undecided && l.charset != found {
		return nil, l.ErrorAt(l.coming(), 0, "this line is not in the encoding of the lines before it: save the whole file as UTF-8, or name its --encoding")
	}
	if l.charset = found; found == windows1252 {
		foreign := hasForeignRun(line)
		line, _ = charmap.Windows1252.NewDecoder().Bytes(line) // it replaces, and never fails
		if foreign || bytes.ContainsRune(line, utf8.RuneError) {
			return nil, l.ErrorAt(l.coming(), 0, "the text is neither UTF-8 nor Windows-1252: name its --encoding")
		}
	}
	return norm.NFC.Bytes(bytes.TrimPrefix(line, []byte("\ufeff"))), nil
}
