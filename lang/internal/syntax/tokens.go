package syntax

import (
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/thetis-lp/thetis/lang/diag"
)

const (
	identPattern = `[\p{L}_][\p{L}\p{N}\p{M}_]*`
	// Keyword and SchemeName tokens come from retag. Their patterns only give
	// the types a number: Ident matches first.
	retagged = `_`
)

// The token rules cannot fail: whatever is left becomes Stray, so that one odd
// character costs one statement and not the file.
var (
	definition = lexer.MustSimple([]lexer.SimpleRule{
		{Name: "skip", Pattern: `[\s\p{Zs}]+|#[^\n]*`},
		{Name: "Ident", Pattern: identPattern},
		{Name: "Number", Pattern: `(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`},
		{Name: "Punct", Pattern: `<=|>=|==|!=|\.\.|[-+*/%<>=.,:()\[\]{}]`},
		{Name: "String", Pattern: `"(?:[^"\\\n]|\\.)*"`},
		{Name: "Stray", Pattern: `"[^\n]*|.`},
		{Name: "Keyword", Pattern: retagged},
		{Name: "SchemeName", Pattern: retagged},
	})
	identType   = definition.Symbols()["Ident"]
	keywordType = definition.Symbols()["Keyword"]
	schemeType  = definition.Symbols()["SchemeName"]
	strayType   = definition.Symbols()["Stray"]

	schemeName = regexp.MustCompile(`^[A-Za-z][\w-]*(?:\.[A-Za-z][\w-]*)?`)

	statementWords = []string{
		"set", "param", "table", "optional", "var", "minimize", "maximize",
		"cover", "pack", "simplex", "require", "repair", "round", "improve",
	}
	operatorWords = []string{"sum", "in", "where", "and", "or", "not"}
	stageWords    = []string{"repair", "round", "improve"}
)

// tokenize returns the tokens of the source, without comments or the end mark.
func tokenize(source *diag.Source) ([]lexer.Token, error) {
	stream, err := definition.LexString(source.Name, source.Text)
	if err != nil {
		return nil, err
	}
	tokens, err := lexer.ConsumeAll(stream)
	if err != nil {
		return nil, err
	}
	return retag(source, tokens[:len(tokens)-1]), nil
}

// retag marks keywords, which are ordinary names only as columns and options,
// and joins the pieces of a scheme's name.
func retag(source *diag.Source, tokens []lexer.Token) []lexer.Token {
	out := make([]lexer.Token, 0, len(tokens))
	var previous lexer.Token
	for i, token := range tokens {
		if token.Pos.Offset < SpanOf(previous).To {
			continue // inside a scheme's name
		}
		next := ""
		if i+1 < len(tokens) {
			next = tokens[i+1].Value
		}
		name := ""
		if previous.Type == keywordType && slices.Contains(stageWords, previous.Value) {
			name = schemeName.FindString(source.Text[token.Pos.Offset:])
		}
		inList := previous.Value == "(" || previous.Value == ","
		switch {
		case token.Type != identType || previous.Value == "." || inList && (next == ":" || next == "="):
		case len(name) >= len(token.Value):
			token.Type, token.Value = schemeType, name
		case slices.Contains(statementWords, token.Value) || slices.Contains(operatorWords, token.Value):
			token.Type = keywordType
		}
		out, previous = append(out, token), token
	}
	return out
}

// startsStatement reports whether tokens[i] begins a statement. A keyword that
// is plainly used as a name does not, so that it is reported as such.
func startsStatement(tokens []lexer.Token, i int) bool {
	token := tokens[i]
	if token.Type != keywordType || !slices.Contains(statementWords, token.Value) {
		return false
	}
	if i == 0 {
		return true
	}
	previous := tokens[i-1]
	if previous.Type == keywordType && (previous.Value == "optional" || previous.Pos.Line == token.Pos.Line) {
		return false
	}
	if previous.Pos.Line != token.Pos.Line || strings.HasSuffix(token.Value, "imize") {
		return true
	}
	return i+1 < len(tokens) && (tokens[i+1].Type == identType || tokens[i+1].Type == schemeType || tokens[i+1].Type == keywordType)
}

// replay feeds one statement's tokens to the parser.
type replay struct {
	tokens []lexer.Token
	end    lexer.Position
}

func (r *replay) Next() (lexer.Token, error) {
	if len(r.tokens) == 0 {
		return lexer.EOFToken(r.end), nil
	}
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	return token, nil
}
