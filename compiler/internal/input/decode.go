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

const (
	byteOrderMark  = "\ufeff"
	mixedEncodings = "this line is not in the encoding of the lines before it: save the whole file as UTF-8, or name its --encoding"
)

// decode makes a block's text composed UTF-8, and ends it before the first line with a fault.
func (b *block) decode() {
	if isPlain(b.text) {
		return
	}
	decoded := b.spare[:0]
	for line := range bytes.Lines(b.text) {
		if !isPlain(line) {
			line, b.fault = b.decodeLine(line, len(decoded))
		}
		if line == nil {
			break
		}
		decoded = append(decoded, line...)
	}
	b.text, b.spare = decoded, b.text
}

// decodeLine returns a line that is not ASCII as composed UTF-8, or nil and its fault. The first such line
// settles the encoding; a line that disagrees would spell the same key in a second way, so it is a fault.
func (b *block) decodeLine(line []byte, offset int) (decoded []byte, fault string) {
	if bytes.IndexByte(line, 0) >= 0 {
		return nil, "the line holds a zero byte, so this is a binary file and not text: export the data as CSV, or name its --encoding"
	}
	found := utf8Text
	if !utf8.Valid(line) {
		found = windows1252
	}
	if b.charset == undecided {
		b.charset, b.settled = found, offset
	}
	if b.charset != found {
		return nil, mixedEncodings
	}
	if found == windows1252 {
		foreign := hasForeignRun(line)
		line, _ = charmap.Windows1252.NewDecoder().Bytes(line) // it replaces, and never fails
		if foreign || bytes.ContainsRune(line, utf8.RuneError) {
			return nil, "the text is neither UTF-8 nor Windows-1252: name its --encoding"
		}
	}
	return norm.NFC.Bytes(bytes.TrimPrefix(line, []byte(byteOrderMark))), ""
}
