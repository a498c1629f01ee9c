package exchange

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/input"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	sectionToken
	nameToken
	labelToken // a name and its colon
	numberToken
	signToken
	relationToken // its text is <, > or =
	otherToken
)

type token struct {
	kind         tokenKind
	text         string
	value        float64 // of a number, or ±1 for a sign
	line, column int
}

// The words that start each section of an LP file.
var (
	sectionPattern = regexp.MustCompile(`(?i)^\s*(?:(min(?:imi[sz]e|imum)?)|(max(?:imi[sz]e|imum)?)|(subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints)` +
		`|(bounds?)|(gen(?:erals?)?|integers?)|(bin(?:ary|aries)?)|(semi(?:s|-continuous)?)|(sos)|(end))(?:\s*:?\s*$|\s+)`)
	sectionNames = []string{1: "minimize", "maximize", "subject to", "bounds", "general", "binary", "semi-continuous", "sos", "end"}
)

// lpLexer cuts an LP file into tokens, with one token of lookahead.
type lpLexer struct {
	lines    *input.Lines
	rest     []byte
	length   int // of the current line
	token    token
	lastLine int // of the token before it
}

const operators = "+-<>=:[]*^\\ \t"

// advance moves to the next token and returns the one that was current.
func (l *lpLexer) advance() token {
	previous := l.token
	l.token, l.lastLine = l.scan(), previous.line
	return previous
}

func (l *lpLexer) scan() token {
	for l.skipSpace(); len(l.rest) == 0; l.skipSpace() {
		line, ok := l.lines.Next()
		if !ok {
			return token{line: l.lines.Number()}
		}
		l.rest, l.length = line, len(line)
		if section := l.section(); section != "" {
			return token{kind: sectionToken, text: section, line: l.lines.Number(), column: 1}
		}
	}
	t := token{kind: otherToken, line: l.lines.Number(), column: l.length - len(l.rest) + 1}
	size := 1
	switch first := l.rest[0]; {
	case bytes.HasPrefix(l.rest, []byte("->")) || bytes.HasPrefix(l.rest, []byte("<->")):
		t.text, size = "->", 2
	case first == '+' || first == '-':
		if t.kind, t.text, t.value = signToken, string(first), 1; first == '-' {
			t.value = -1
		}
	case first == '<' || first == '>' || first == '=':
		size = len(l.rest) - len(bytes.TrimLeft(l.rest, "<>="))
		t.text = map[string]string{"<": "<", "<=": "<", "=<": "<", ">": ">", ">=": ">", "=>": ">", "=": "=", "==": "="}[string(l.rest[:size])]
		if t.kind = relationToken; t.text == "" {
			t.kind, t.text = otherToken, string(l.rest[:size])
		}
	case strings.IndexByte(operators, first) >= 0:
		t.text = string(first)
	default:
		size = l.word(&t)
	}
	l.rest = l.rest[size:]
	return t
}

// word scans a label, a number or a name, and returns its length. In 3x1, the
// number ends where the name begins.
func (l *lpLexer) word(t *token) (size int) {
	if size = bytes.IndexAny(l.rest, operators); size < 0 {
		size = len(l.rest)
	}
	if l.rest[0] > '9' || l.rest[0] < '.' { // some writers put brackets in names, as in x[1,2]
		for size < len(l.rest) && l.rest[size] == '[' {
			closing := bytes.IndexAny(l.rest[size:], "] ")
			if closing < 0 || l.rest[size+closing] != ']' {
				break
			}
			size += closing + 1
		}
	}
	t.kind, t.text = nameToken, string(l.rest[:size])
	if after := bytes.TrimLeft(l.rest[size:], " \t"); len(after) > 0 && after[0] == ':' {
		t.kind = labelToken
		return len(l.rest) - len(after) + 1
	}
	if length := numberLength(l.rest); length > 0 {
		size, t.text = length, string(l.rest[:length])
	} else if !strings.EqualFold(t.text, "inf") && !strings.EqualFold(t.text, "infinity") {
		return size
	}
	t.kind = numberToken
	t.value, _ = parseNumber([]byte(t.text)) // it has the form of one
	return size
}

func numberLength(text []byte) int {
	digits := func(from int) int { return len(text) - len(bytes.TrimLeft(text[from:], "0123456789")) }
	end := digits(0)
	if end < len(text) && text[end] == '.' && (end > 0 || digits(1) > 1) {
		end = digits(end + 1)
	}
	if exponent := end + 1; end > 0 && exponent < len(text) && text[end]|0x20 == 'e' {
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if digits(exponent) > exponent {
			end = digits(exponent)
		}
	}
	return end
}

// skipSpace also skips a comment, which runs from \ to the end of the line.
func (l *lpLexer) skipSpace() {
	if l.rest = bytes.TrimLeft(l.rest, " \t"); len(l.rest) > 0 && l.rest[0] == '\\' {
		l.rest = nil
	}
}

// section takes a section's keyword from the start of the line, unless what
// follows shows that it is a variable's name.
func (l *lpLexer) section() string {
	const longest = 64
	start := bytes.TrimLeft(l.rest, " \t")
	if len(start) == 0 || strings.IndexByte("mslbgie", start[0]|0x20) < 0 {
		return ""
	}
	match := sectionPattern.FindSubmatchIndex(start[:min(len(start), longest)])
	for group := 1; match != nil && group < len(sectionNames); group++ {
		if match[2*group] < 0 {
			continue
		}
		after := start[match[1]:]
		opensSum := group <= 3
		if len(after) > 0 && (strings.IndexByte("<>=:", after[0]) >= 0 || !opensSum && (after[0] == '+' || after[0] == '-' || bytes.EqualFold(bytes.TrimSpace(after), []byte("free")))) {
			return ""
		}
		l.rest = after
		return sectionNames[group]
	}
	return ""
}
