package format

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/thetis-lp/thetis/lang/internal/syntax"
)

const (
	lineWidth = 88 // in characters, not counting a comment
	step      = 4  // of indentation
)

// printer writes one statement. Its methods take pieces of it, as the positions
// of the first word and of the one after the last.
type printer struct {
	out   *strings.Builder
	words syntax.Words
	gaps  []gap
	// widths[i] is the width on one line of the words before i. A comment
	// counts as more than a line.
	widths []int

	indent, column int // of the current line
	lines          int // ended so far
}

func writeStatement(out *strings.Builder, text string, words syntax.Words) {
	p := &printer{out: out, words: words, gaps: gapsOf(text, words), widths: make([]int, len(words)+1)}
	for i, word := range words {
		p.widths[i+1] = p.widths[i] + utf8.RuneCountInString(word.Text)
		if spaceBefore(words, i) {
			p.widths[i+1]++
		}
		if !p.gaps[i].empty() {
			p.widths[i+1] += lineWidth + 1
		}
	}
	p.piece(0, len(words), step)
}

// fits reports whether a piece fits on the rest of the line.
func (p *printer) fits(from, to int) bool {
	width := p.widths[to] - p.widths[from]
	if p.column == p.indent { // what stands before the first word has been dealt with
		width = utf8.RuneCountInString(p.words[from].Text) + p.widths[to] - p.widths[from+1]
	}
	return p.column+width <= lineWidth
}

// piece writes a piece, and indents by hang the lines that continue it.
func (p *printer) piece(from, to, hang int) {
	if p.fits(from, to) {
		p.write(from, to, hang)
		return
	}
	switch kind, cuts := p.loosest(from, to); kind {
	case noJoint:
		p.brackets(from, to, hang)
	case afterColon:
		p.headAndBody(from, cuts[0], to, step, step)
	case afterSum:
		// Of several nested sums, as many as fit stay together.
		beyond := slices.IndexFunc(append(cuts, to), func(cut int) bool { return !p.fits(from, cut) })
		hang = max(hang, p.indent+step)
		p.headAndBody(from, cuts[max(beyond-1, 0)], to, hang, hang+step)
	default:
		p.parts(kind, from, append(cuts, to), hang)
	}
}

// loosest returns the loosest joints of a piece that are outside its brackets.
func (p *printer) loosest(from, to int) (kind joint, cuts []int) {
	kind = noJoint
	for i := p.words.Next(from); i < to; i = p.words.Next(i) {
		switch found := jointBefore(p.words, i); {
		case found < kind:
			kind, cuts = found, append(cuts[:0], i)
		case found == kind:
			cuts = append(cuts, i)
		}
	}
	return kind, cuts
}

// headAndBody writes a body below its head, or after the head's last bracket
// if that had to go on a line of its own.
func (p *printer) headAndBody(from, cut, to, indent, hang int) {
	before := p.lines
	p.piece(from, cut, indent+step)
	if p.lines == before || !p.fits(cut, to) {
		p.newLine(cut, indent)
	}
	p.piece(cut, to, hang)
}

// parts writes the parts that end at ends, one on a line. Factors and the
// members of a set are short, so they fill their lines.
func (p *printer) parts(kind joint, from int, ends []int, hang int) {
	fill := kind == beforeFactor || kind == afterComma && p.words[0].Is("set")
	for k, to := range ends {
		if k > 0 && (!fill || !p.fits(from, to)) {
			p.newLine(from, hang)
		}
		if k == 0 && (kind == beforeWhere || kind == beforeRelation) {
			p.piece(from, to, hang) // generators line up with `where`, and terms with their relation
		} else {
			p.piece(from, to, hang+step)
		}
		from = to
	}
}

// brackets writes a piece without joints, by opening up its widest bracket.
func (p *printer) brackets(from, to, hang int) {
	open, widest := -1, 0
	for i := from; i < to; i = p.words.Next(i) {
		if end := p.words[i].Partner; end > i && end < to && p.widths[end+1]-p.widths[i+1] > max(widest, len(")")) {
			open, widest = i, p.widths[end+1]-p.widths[i+1]
		}
	}
	if open < 0 {
		p.write(from, to, hang)
		return
	}
	outer, end := p.indent, p.words[open].Partner
	p.piece(from, open+1, hang)
	if open+1 < end {
		p.newLine(open+1, outer+step)
		p.piece(open+1, end, outer+step)
	}
	p.comments(end, outer+step)
	p.startLine(outer)
	p.piece(end, to, hang)
}

// write writes words on the current line, which only a comment ends.
func (p *printer) write(from, to, hang int) {
	for i := from; i < to; i++ {
		switch {
		case p.column == p.indent:
		case !p.gaps[i].empty():
			p.newLine(i, max(hang, step))
		case spaceBefore(p.words, i):
			p.out.WriteByte(' ')
			p.column++
		}
		p.out.WriteString(p.words[i].Text)
		p.column += utf8.RuneCountInString(p.words[i].Text)
	}
}

// newLine starts the line for a word, after the comments before it.
func (p *printer) newLine(word, indent int) {
	p.comments(word, indent)
	p.startLine(indent)
}

func (p *printer) comments(word, indent int) {
	if trailing := p.gaps[word].trailing; trailing != "" {
		p.out.WriteString(beforeComment + trailing)
	}
	for _, line := range p.gaps[word].lines {
		p.startLine(indent)
		p.out.WriteString(line.text)
	}
}

func (p *printer) startLine(indent int) {
	p.out.WriteString("\n" + strings.Repeat(" ", indent))
	p.indent, p.column = indent, indent
	p.lines++
}
