package format

import (
	"strings"
	"unicode"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

const beforeComment = "  "

// gap is the comments between two words.
type gap struct {
	trailing   string    // on the line of the word before
	lines      []comment // on lines of their own
	blankAfter bool      // a blank line follows the last of lines
}

type comment struct {
	text        string
	blankBefore bool
}

func (g gap) empty() bool { return g.trailing == "" && len(g.lines) == 0 }

// readGap reads text that holds only space and comments.
func readGap(text string, afterWord bool) (g gap) {
	if !strings.Contains(text, "#") {
		return g
	}
	blank := false
	for line := range strings.Lines(text) {
		// Only ASCII space is trimmed: in a code page, what looks like other space may be half a letter.
		switch written := strings.TrimRight(strings.TrimLeftFunc(line, unicode.IsSpace), " \t\f\n"); {
		case afterWord:
			g.trailing, afterWord = written, false
		case written != "":
			g.lines, blank = append(g.lines, comment{written, blank}), false
		case strings.HasSuffix(line, "\n"):
			blank = true
		}
	}
	g.blankAfter = blank && len(g.lines) > 0
	return g
}

// join returns the comments of g and then those of next.
func (g gap) join(next gap) gap {
	if g.empty() {
		return next
	}
	if next.trailing != "" {
		g.lines = append(g.lines, comment{text: next.trailing})
	}
	g.lines = append(g.lines, next.lines...)
	return g
}

// gapsOf returns the comments before each word of a statement. Lines break
// before an operator and after a comma or colon, so comments move there.
func gapsOf(text string, words syntax.Words) []gap {
	gaps := make([]gap, len(words))
	for i := 1; i < len(words); i++ {
		gaps[i] = readGap(text[words[i-1].Span.To:words[i].Span.From], true)
	}
	for i := 1; i+1 < len(words); i++ {
		switch {
		case words[i].Is(",", ":"):
			gaps[i], gaps[i+1] = gap{}, gaps[i].join(gaps[i+1])
		case operatorJoint(words, i) != noJoint:
			gaps[i], gaps[i+1] = gaps[i].join(gaps[i+1]), gap{}
		}
	}
	return gaps
}
