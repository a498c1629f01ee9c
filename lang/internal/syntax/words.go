package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/thetis-lp/thetis/lang/diag"
)

// Kind is the class of a Word.
type Kind uint8

// The kinds.
const (
	Symbol     Kind = iota // punctuation, or a character without meaning
	Identifier             // also a word such as `binary`, which is not reserved
	Keyword
	Literal // a number, or text in quotes
	SchemeName
)

// Word is a token as the tools for editing see it. They work on words and not
// on parsed statements, because they need the comments and half-typed text too.
type Word struct {
	Kind Kind
	Text string
	Span diag.Span
	// Partner is the position in the statement of a bracket's other half. It is
	// the word's own position if it is no bracket or closes nothing. A bracket
	// that is never closed has the position of the word that cuts it off, or
	// the statement's length.
	Partner int
	// Ends says that the word can end a value, so that a sign after it is infix.
	Ends bool
}

// Is reports whether the word is one of these keywords or symbols, and not a
// name that is spelt alike.
func (w Word) Is(texts ...string) bool {
	return (w.Kind == Keyword || w.Kind == Symbol) && slices.Contains(texts, w.Text)
}

// Opens reports whether the word is an opening bracket.
func (w Word) Opens() bool { return w.Is("(", "[", "{") }

// Closes reports whether the word is a closing bracket.
func (w Word) Closes() bool { return w.Is(")", "]", "}") }

// Compares reports whether the word is a comparison other than `in`.
func (w Word) Compares() bool { return w.Is("<=", ">=", "==", "!=", "<", ">") }

// Words is one statement, whether it parses or not. It is never empty.
type Words []Word

// At returns a word, or the zero Word beyond either end.
func (s Words) At(i int) Word {
	if i < 0 || i >= len(s) {
		return Word{}
	}
	return s[i]
}

// Next returns the position after a word, or after the whole bracket that it opens.
func (s Words) Next(i int) int {
	if partner := s[i].Partner; partner > i && s.At(partner).Partner != i {
		return partner
	}
	return max(i, s[i].Partner) + 1
}

// Adds reports whether a word is a + or - between two terms.
func (s Words) Adds(i int) bool { return s.At(i).Is("+", "-") && s.At(i-1).Ends }

// IsConstraint reports whether the statement is a constraint.
func (s Words) IsConstraint() bool { return s[0].Is("cover", "pack", "simplex", "require") }

// IsStage reports whether the statement names a scheme.
func (s Words) IsStage() bool { return s[0].Is(stageWords...) }

// Span returns the source range of the statement.
func (s Words) Span() diag.Span { return diag.Span{From: s[0].Span.From, To: s[len(s)-1].Span.To} }

// StatementWords returns the keywords that start a statement.
func StatementWords() []string { return slices.Clone(statementWords) }

// OperatorWords returns the other reserved words.
func OperatorWords() []string { return slices.Clone(operatorWords) }

// Split cuts any text into statements, just where Parse does.
func Split(source *diag.Source) (statements []Words) {
	tokens, _ := tokenize(source) // Parse reports a failure
	for start, end := 0, 1; start < len(tokens); end++ {
		if end == len(tokens) || startsStatement(tokens, end) {
			statements, start = append(statements, wordsOf(tokens[start:end])), end
		}
	}
	return statements
}

func wordsOf(tokens []lexer.Token) Words {
	symbols := definition.Symbols()
	kinds := map[lexer.TokenType]Kind{
		identType: Identifier, keywordType: Keyword, schemeType: SchemeName, symbols["Number"]: Literal, symbols["String"]: Literal,
	}
	words := make(Words, len(tokens))
	var open []int
	unclosed := map[string]int{} // by opening bracket
	for i, token := range tokens {
		word := Word{Kind: kinds[token.Type], Text: token.Value, Span: SpanOf(token), Partner: i}
		word.Ends = word.Kind != Symbol && word.Kind != Keyword
		switch {
		case word.Opens():
			open, word.Partner = append(open, i), len(tokens)
			unclosed[word.Text]++
		case word.Closes():
			opener := string("([{"[strings.Index(")]}", word.Text)])
			for unclosed[opener] > 0 && word.Partner == i {
				last := open[len(open)-1]
				open, words[last].Partner = open[:len(open)-1], i
				unclosed[words[last].Text]--
				if words[last].Text == opener {
					word.Partner = last
				}
			}
			word.Ends = !words.At(word.Partner - 1).Is("sum")
		}
		words[i] = word
	}
	return words
}
