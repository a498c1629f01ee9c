// Package input turns a user's file into numbered lines of composed UTF-8,
// whatever its compression, encoding and line ends. Every reader of data starts here.
//
// The file is cut into blocks of whole lines, which several threads decode and scan ahead of
// the reader. A fault stays with its block, and is reported when the reader comes to its line.
package input

import (
	"bytes"
	"context"
	"io"
	"sync/atomic"

	"github.com/thetis-lp/thetis/compiler/internal/parallel"
)

// MaxLine is the longest line, and the longest quoted field, in bytes.
const MaxLine = 64 << 20

// usualLine is the bytes that a block has for each row of the team's grain.
const usualLine = 16

// Lines reads a file line by line. The zero value has no lines.
type Lines struct {
	Name string

	ctx        context.Context
	stop       context.CancelFunc
	cutter     *cutter
	blocks     *parallel.Stream[block]
	newScanner atomic.Pointer[func() Scanner]

	block  *block
	rest   []byte // of its text: not yet returned or peeked at
	before int    // the lines before its text
	err    error

	head     []byte
	isPacked bool
	charset  charset
	peeked   [][]byte
	number   int // of the line returned last
}

// Open starts reading. The encoding is a name such as "windows-1250", or "" to
// detect it. The caller must call Close.
func Open(ctx context.Context, name string, r io.Reader, encodingName string, team parallel.Team) (*Lines, error) {
	named, err := encodingNamed(encodingName)
	if err != nil {
		return nil, err
	}
	l := &Lines{Name: name, block: &block{}}
	l.cutter = &cutter{name: name, size: usualLine * team.Grain, file: r, fileSize: sizeOf(r), named: named}
	l.ctx, l.stop = context.WithCancel(ctx)
	l.blocks = parallel.NewStream(team,
		func(b *block) bool { return l.cutter.next(l.ctx, b) },
		func(_ int, b *block) {
			b.prepare()
			l.scan(b)
		})
	return l, nil
}

// Close stops the reading. It does not close the reader given to Open.
func (l *Lines) Close() {
	l.stop()
	l.blocks.Close()
}

// Next returns the next line without its end. It is valid until the next call.
// When ok is false the file has ended or Err says why.
func (l *Lines) Next() (line []byte, ok bool) {
	if len(l.peeked) > 0 {
		line, l.peeked = l.peeked[0], l.peeked[1:]
	} else if line, ok = l.read(); !ok {
		return nil, false
	}
	l.number++
	return line, true
}

// Number returns the number of the line returned last.
func (l *Lines) Number() int { return l.number }

// Err returns what stopped the reading before the end of the file.
func (l *Lines) Err() error { return l.err }

// Head returns the start of the text, once a line has been asked for.
func (l *Lines) Head() []byte { return bytes.TrimPrefix(l.head, []byte(byteOrderMark)) }

// Guessed reports that the text was not UTF-8 and was taken as Windows-1252.
func (l *Lines) Guessed() bool { return l.charset == windows1252 }

// Peek returns the coming lines without using them up, until enough says so,
// and whether they reach the end of the file.
func (l *Lines) Peek(enough func(line []byte) bool) (lines [][]byte, whole bool) {
	for i := 0; ; i++ {
		if i == len(l.peeked) {
			line, ok := l.read()
			if !ok {
				return l.peeked, true
			}
			l.peeked = append(l.peeked, bytes.Clone(line))
		}
		if enough(l.peeked[i]) {
			return l.peeked, false
		}
	}
}

// Peeked returns a line that has been peeked at, by its number.
func (l *Lines) Peeked(number int) []byte { return l.peeked[number-l.number-1] }

// Preview returns a reader of the peeked lines alone, for trying out a format.
func (l *Lines) Preview() *Lines {
	return &Lines{Name: l.Name, peeked: l.peeked, number: l.number}
}

func (l *Lines) read() ([]byte, bool) {
	l.refill()
	if len(l.rest) == 0 {
		return nil, false
	}
	end := bytes.IndexByte(l.rest, '\n')
	line := l.rest[:end]
	l.rest = l.rest[end+1:]
	return line, true
}

// refill moves on to a block with a line that has not been read, if there is one.
func (l *Lines) refill() {
	hasBlocks := l.blocks != nil && l.err == nil
	for hasBlocks && len(l.rest) == 0 {
		hasBlocks = l.nextBlock()
	}
}

func (l *Lines) nextBlock() bool {
	l.before, l.err = l.number+len(l.peeked), l.block.err
	if l.block.fault != "" {
		l.err = l.ErrorAt(l.before+1, 0, "%s", l.block.fault)
	}
	if l.err != nil {
		return false
	}
	l.block = &block{} // the stream takes the last one back
	next := l.blocks.Next()
	l.err = l.ctx.Err()
	if next == nil || l.err != nil {
		return false
	}
	if l.charset == undecided {
		l.charset = next.charset
	}
	if next.charset != undecided && next.charset != l.charset {
		next.text, next.fault, next.scanned = next.text[:next.settled], mixedEncodings, false
	}
	if next.err == nil {
		l.head, l.isPacked = l.cutter.text.head, l.cutter.text.isPacked
	}
	l.block, l.rest = next, next.text
	return true
}
