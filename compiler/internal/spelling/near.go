package spelling

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Loose drops case, invisible characters, repeated spaces, a word's closing punctuation and the way a value is written, leading zeros too.
func Loose(key []byte) []byte {
	if digitsAt(key) == len(key) && (len(key) < 2 || key[0] != '0') {
		return key
	}
	if isLowerCaseWord(key) {
		return key
	}
	form := bytes.TrimSpace(bytes.Map(func(r rune) rune {
		if r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.Bytes(key)))
	if bytes.Contains(form, []byte("  ")) {
		form = bytes.Join(bytes.Fields(form), []byte(" "))
	}
	if word := bytes.TrimRight(form, ".,;:"); len(word) > 0 && word[len(word)-1] >= 'a' {
		form = word
	}
	if len(form) == 0 || form[0] > '9' {
		return form
	}
	if len(form) <= FloatDigits && len(bytes.Trim(form, "0123456789.e+-")) == 0 {
		number, err := strconv.ParseFloat(string(form), 64)
		if err == nil && number < 1e15 {
			return strconv.AppendFloat(nil, number, 'f', -1, 64)
		}
	}
	return []byte(Read(form).Plain)
}

// isLowerCaseWord reports whether a key is a small letter, and then only those, digits, dashes and underscores. Loose changes no such key.
func isLowerCaseWord(key []byte) bool {
	isLetter := func(b byte) bool { return b-'a' <= 'z'-'a' }
	for _, b := range key {
		if !isLetter(b) && b-'0' > 9 && b != '-' && b != '_' {
			return false
		}
	}
	return len(key) > 0 && isLetter(key[0])
}

// Looser also drops accents, quotes, and what separates words: New_York is new york, but 1-1 is not 11.
func Looser(key []byte) string {
	runes := []rune(norm.NFD.String(string(Loose(bytes.Trim(key, `'"`)))))
	var form []rune
	for i, r := range runes {
		besideLetter := slices.ContainsFunc(runes[max(i-1, 0):min(i+2, len(runes))], unicode.IsLetter)
		separates := strings.ContainsRune(" _-.", r) && besideLetter && i > 0 && i < len(runes)-1
		isAccent := '\u0300' <= r && r <= '\u036f'
		if !separates && !isAccent {
			form = append(form, r)
		}
	}
	return string(form)
}

// ParseAnswer reads yes and no, in any of the words and numbers that people and programs write for them.
func ParseAnswer(key []byte) (yes, ok bool) {
	switch strings.ToLower(Read(key).Plain) {
	case "1", "yes", "y":
		return true, true
	case "0", "no", "n":
		return false, true
	}
	return false, false
}

// IsTypo reports whether two texts differ by one letter added, changed or swapped inside a long word.
// Digits and the last letter tell the members of a series apart, as in zone1 and typeA, so they do not count.
func IsTypo(a, b []rune) bool {
	const shortestWord = 5
	if len(a) < len(b) {
		a, b = b, a
	}
	at := 0
	for at < len(b) && a[at] == b[at] {
		at++
	}
	if len(a) > len(b)+1 || at == len(a) || !unicode.IsLetter(a[at]) {
		return false
	}
	from, to := at, at
	for from > 0 && unicode.IsLetter(a[from-1]) {
		from--
	}
	for to < len(a) && unicode.IsLetter(a[to]) {
		to++
	}
	switch {
	case to-from < shortestWord:
		return false
	case len(a) > len(b):
		return slices.Equal(a[at+1:], b[at:])
	case at == to-1 || !unicode.IsLetter(b[at]):
		return false
	}
	swapped := a[at] == b[at+1] && a[at+1] == b[at] && slices.Equal(a[at+2:], b[at+2:])
	return swapped || at > from && slices.Equal(a[at+1:], b[at+1:])
}
