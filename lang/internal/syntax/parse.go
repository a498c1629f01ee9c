package syntax

import (
	"errors"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/thetis-lp/thetis/lang/diag"
)

// MaxDepth is the deepest nesting of brackets, signs, products and sums. The
// parser and everything after it recurse, and a stack overflow cannot be caught.
const MaxDepth = 200

var parser = sync.OnceValue(func() *participle.Parser[Statement] {
	return participle.MustBuild[Statement](participle.Lexer(definition), participle.UseLookahead(0))
})

// File is the statements that parsed and the mistakes in those that did not.
type File struct {
	Statements []*Statement
	Errors     diag.List
	// Unread holds every word of the statements that did not parse. Such a
	// word may have been declared there, so it is not reported as unknown.
	Unread map[string]bool
}

// Parse reads the source one statement at a time, so that a mistake in one
// does not hide those in the others. It gives up after maxErrors mistakes.
func Parse(source *diag.Source, maxErrors int) *File {
	file := &File{Unread: map[string]bool{}}
	tokens, err := tokenize(source)
	if err != nil {
		file.Errors = diag.List{source.Errorf(diag.Span{}, "the model cannot be read: %v", err)}
	}
	for start := 0; start < len(tokens); {
		end := start + 1
		for end < len(tokens) && !startsStatement(tokens, end) {
			end++
		}
		unread := tokens[start:end]
		if len(file.Errors) < maxErrors {
			unread = file.parseStatement(source, unread)
		}
		for _, token := range unread {
			file.Unread[token.Value] = true
		}
		start = end
	}
	return file
}

// parseStatement adds a statement or a mistake, and returns the tokens it could not use.
func (f *File) parseStatement(source *diag.Source, tokens []lexer.Token) []lexer.Token {
	if token, found := tooDeep(tokens); found {
		f.Errors = append(f.Errors, source.Errorf(SpanOf(token), "this expression is nested more than %d levels deep", MaxDepth))
		return tokens
	}
	end := lexer.Position{Offset: SpanOf(tokens[len(tokens)-1]).To}
	stream, _ := lexer.Upgrade(&replay{tokens: tokens, end: end}) // replay never fails
	statement, err := parser().ParseFromLexer(stream, participle.AllowTrailing(true))
	if err != nil {
		var unexpected *participle.UnexpectedTokenError
		if !errors.As(err, &unexpected) {
			unexpected = &participle.UnexpectedTokenError{Unexpected: tokens[0]}
		}
		f.Errors = append(f.Errors, explain(source, tokens, unexpected))
		return tokens
	}
	used := int(stream.RawCursor())
	if used == len(tokens) {
		f.Statements = append(f.Statements, statement)
		return nil
	}
	f.Errors = append(f.Errors, explainTrailing(source, tokens[used-1], tokens[used]))
	return tokens
}

// tooDeep returns the token at which nesting passes MaxDepth. Within one pair
// of brackets, prefixes and products stack up until the next + or - between terms.
func tooDeep(tokens []lexer.Token) (lexer.Token, bool) {
	depth, base := 0, 0
	var outer [][2]int
	operand := false    // the previous token ended an operand
	var afterSum []bool // by open bracket: it holds the generators of a sum
	for i, token := range tokens {
		ended := false
		switch token.Value {
		case "(", "[":
			outer, afterSum = append(outer, [2]int{depth, base}), append(afterSum, i > 0 && tokens[i-1].Value == "sum")
			depth++
			base = depth
		case ")", "]":
			if last := len(outer) - 1; last >= 0 {
				depth, base, ended = outer[last][0], outer[last][1], !afterSum[last]
				outer, afterSum = outer[:last], afterSum[:last]
			}
		case "+", "-":
			if depth++; operand {
				depth = base
			}
		case "*", "/", "%", "sum", "not":
			depth++
		case ",", "and", "or":
			depth = base
		default:
			ended = true
		}
		if depth > MaxDepth {
			return token, true
		}
		operand = ended
	}
	return lexer.Token{}, false
}
