package lang_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"unicode"
	"unicode/utf8"
)

// writer makes random models that parse, though their names mean nothing.
type writer struct {
	*rand.Rand
	words []string
}

func newWriter(seed uint64) *writer { return &writer{Rand: rand.New(rand.NewPCG(seed, 1))} }

// rules is the grammar. A word in capitals is a rule, and the first choice of
// each rule leads out of the recursion.
var rules = map[string][]string{
	"STATEMENT": {
		"set NAME", "set NAME from NAME", "set NAME = { }", "set NAME = { MEMBERS }", "set NAME = TERMS .. TERMS", "param NAME = TERMS",
		"table NAME ( COLUMNS )", "optional table NAME ( COLUMNS ) undirected from NAME",
		"var NAME TYPE", "var NAME [ NAME , NAME ] TYPE", "var NAME [ LOOP ] TYPE", "minimize TERMS", "maximize EXPR",
		"cover NAME [ LOOP ] : TERMS >= TERMS", "pack NAME : TERMS <= TERMS", "simplex NAME [ LOOP ] : TERMS == 1", "require NAME : EXPR",
		"repair none", "round my-plugin.cover ( LABEL = TERMS , LABEL = TERMS )", "improve search ( )",
	},
	"NAME":       {"x", "e5", "Node", "größe", "from", "binary", "a_rather_long_name"},
	"LABEL":      {"NAME", "set", "sum", "where", "and", "round"},
	"MEMBERS":    {`"a#b"`, "- 1 , MEMBERS", `"a-long-\"-key" , 007 , MEMBERS , MEMBERS`},
	"COLUMNS":    {"LABEL : NAME", "LABEL : number = TERMS , COLUMNS", "COLUMNS , COLUMNS"},
	"TYPE":       {"binary", "real in [ TERMS , TERMS ]"},
	"LOOP":       {"GENERATORS", "GENERATORS where EXPR"},
	"GENERATORS": {"NAME in NAME", "( _ , TERMS ) in NAME", "GENERATORS , GENERATORS"},
	"EXPR":       {"TEST", "TEST and EXPR", "not TEST or EXPR"},
	"TEST":       {"TERMS", "TERMS != TERMS", "TERMS < TERMS = TERMS", "( TERMS , TERMS ) in NAME", "TERMS not in NAME"},
	"TERMS":      {"PRODUCT", "PRODUCT", "PRODUCT + TERMS", "PRODUCT - TERMS"},
	"PRODUCT":    {"FACTOR", "FACTOR", "FACTOR", "FACTOR * PRODUCT", "FACTOR / FACTOR % PRODUCT"},
	"FACTOR": {
		"NAME", "1", ".5", "2.5e-3", `"#"`, "- FACTOR", "+ FACTOR", "( EXPR )", "abs ( TERMS )",
		"NAME [ TERMS , NAME ]", "NAME [ NAME ] . LABEL", "sum ( LOOP ) PRODUCT", "sum ( LOOP ) PRODUCT",
	},
}

func (w *writer) model() {
	for range 1 + w.IntN(5) {
		w.expand("STATEMENT", 4+w.IntN(5))
	}
}

func (w *writer) expand(word string, depth int) {
	choices := rules[word]
	if choices == nil {
		w.words = append(w.words, word)
		return
	}
	choice := choices[0]
	if depth > 0 || word == "NAME" {
		choice = w.pick(choices...)
	}
	for part := range strings.FieldsSeq(choice) {
		w.expand(part, depth-1)
	}
}

func (w *writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// spaced returns the model with random space, and perhaps comments, around its words.
func (w *writer) spaced(comments bool) string {
	joins := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '.' }
	rarity := 2 + w.IntN(30)
	var text strings.Builder
	for i, word := range append(w.words, "") {
		last, _ := utf8.DecodeLastRuneInString(text.String())
		if first, _ := utf8.DecodeRuneInString(word); joins(last) && joins(first) {
			text.WriteString(w.pick(" ", "\n"))
		}
		text.WriteString(w.pick("", "", " ", " \t", "\n", "\r\n", "\n\n\n  "))
		for comments && w.IntN(rarity) == 0 {
			fmt.Fprintf(&text, "#%s%d%s", w.pick("", " ", `" set # (`), i, w.pick("\n", " \n  ", "\r\n\r\n"))
		}
		text.WriteString(word)
	}
	return text.String()
}
