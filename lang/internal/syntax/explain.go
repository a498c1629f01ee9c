package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/thetis-lp/thetis/lang/diag"
)

// explain rewrites a parser error, which speaks of Go types, as a plain sentence.
func explain(source *diag.Source, tokens []lexer.Token, err *participle.UnexpectedTokenError) *diag.Diagnostic {
	token := err.Unexpected
	at := SpanOf(token)
	if token.Type == strayType {
		return explainStray(source, token)
	}
	if token.Pos.Offset == tokens[0].Pos.Offset {
		return source.Errorf(at, "a statement cannot start with %s", describe(token)).
			Hintf("statements start with %s", strings.Join(statementWords, ", ")).Suggest(token.Value, statementWords)
	}
	wanted := expectation(err.Message())
	if len(tokens) > 2 && tokens[0].Value == "var" && tokens[2].Value == "[" && (len(tokens) == 3 || tokens[3].Pos == token.Pos) {
		wanted = "a name" // the parser names neither kind of index
	}
	if token.Type == keywordType && (wanted == "a name" || wanted == "a value" && slices.Contains(statementWords, token.Value)) {
		return source.Errorf(at, "`%s` is a keyword, so it cannot be used as a name", token.Value)
	}
	d := source.Errorf(at, "expected %s, but found %s", wanted, describe(token))
	if form := formOf(tokens[0].Value); form != "" {
		d.Hintf("the form is: %s", form)
	}
	if token.Type == identType {
		d.Suggest(token.Value, slices.DeleteFunc([]string{"binary", "real", "where", "table"},
			func(word string) bool { return word == token.Value }))
	}
	return d
}

// explainTrailing describes a token that follows a complete statement.
func explainTrailing(source *diag.Source, last, token lexer.Token) *diag.Diagnostic {
	if token.Type == strayType {
		return explainStray(source, token)
	}
	d := source.Errorf(SpanOf(token), "%s neither continues the statement before it nor starts a new one", describe(token))
	switch {
	case token.Value == "where":
		d.Hintf("`where` goes inside the brackets, after the generators")
	case last.Type == schemeType && token.Pos.Offset == SpanOf(last).To:
		d.Hintf("a model names a scheme, never a path")
	case token.Type == identType && token.Pos.Line == last.Pos.Line:
		d.Hintf("is an operator such as `*` missing?").Suggest(token.Value, []string{"undirected", "from"})
	case token.Type == identType:
		d.Suggest(token.Value, append([]string{"undirected", "from"}, statementWords...))
	}
	return d
}

func explainStray(source *diag.Source, token lexer.Token) *diag.Diagnostic {
	if strings.HasPrefix(token.Value, `"`) {
		return source.Errorf(SpanOf(token), "this text has no closing quote on its line")
	}
	d := source.Errorf(SpanOf(token), "the character %s has no meaning in a model", strconv.Quote(token.Value))
	for _, pair := range [][2]string{{"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"−–", "-"}, {"×·", "*"}, {"'“”‘’", `"`}, {"&", "and"}, {"|", "or"}, {"!", "not"}} {
		if strings.Contains(pair[0], token.Value) {
			d.Hintf("write `%s`", pair[1])
		}
	}
	if token.Value == ";" {
		d.Hintf("statements need nothing between them")
	}
	return d
}

func describe(token lexer.Token) string {
	const longest = 40
	switch {
	case token.EOF():
		return "the end of the statement"
	case len(token.Value) > longest || strings.HasPrefix(token.Value, `"`):
		return "this"
	}
	return "`" + token.Value + "`"
}

// expectation names the first thing in the grammar fragment that ends a parser message.
func expectation(message string) string {
	const marker = "(expected "
	at := strings.LastIndex(message, marker)
	if at < 0 {
		return "something else"
	}
	fragment := message[at+len(marker):]
	if literal, err := strconv.QuotedPrefix(fragment); err == nil {
		return "`" + strings.Trim(literal, `"`) + "`"
	}
	for _, pair := range [][2]string{
		{"Name", "a name"}, {"Column", "a column, such as `cost: number`"}, {"Option", "an option, such as `trials = 10`"},
		{"VarType", "`binary` or `real in [lo, hi]`"}, {"Scheme", "the name of a scheme"}, {"Member", "a key in quotes"},
		{"Loop", "a generator, such as `v in Node`"}, {"Generator", "a generator, such as `v in Node`"},
		{"<number>", "a number"}, {"((", "a list in braces or a range"},
	} {
		if strings.HasPrefix(fragment, pair[0]) {
			return pair[1]
		}
	}
	return "a value"
}

func formOf(keyword string) string {
	switch keyword {
	case "set":
		return `set S, or set S from table, or set S = {"a", "b"}, or set S = 1..n`
	case "param":
		return "param p = 10"
	case "table", "optional":
		return "table t(key: S, value: number = 1)"
	case "var":
		return "var x[S, T] binary, or var x[s in S, t in T where condition] real in [0, 1]"
	case "cover", "pack", "simplex", "require":
		return keyword + " name[v in S]: comparison"
	}
	return ""
}
