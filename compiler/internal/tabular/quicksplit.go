package tabular

import (
	"encoding/binary"
	"math/bits"

	"github.com/thetis-lp/thetis/compiler/internal/input"
)

// A word is eight bytes of text. These have the lowest and the highest bit of each.
const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// quickSplitter gives the same fields as a [splitter] for the lines that most files consist of: those
// without quotes, comments or space around a field. It looks at eight bytes at a time.
type quickSplitter struct {
	delimiter byte
	// These words repeat a byte. A field stops at the delimiter, and at any byte below limits.
	delimiters, limits uint64
	mayStart           [256]bool // a field
	fields             [][]byte  // as many as a line may have
}

func newQuickSplitter(like *splitter, mostFields int) *quickSplitter {
	q := &quickSplitter{delimiter: like.delimiter, delimiters: lowBits * uint64(like.delimiter), limits: lowBits * ('\n' + 1), fields: make([][]byte, mostFields)}
	if like.delimiter == anySpace {
		q.limits = lowBits * (' ' + 1)
	}
	for b := byte('!'); b <= '~'; b++ {
		q.mayStart[b] = b != '"' && b != '`' && !like.isMarker(b)
	}
	return q
}

// split returns the fields of the line that starts at an offset of a block, and where the next line starts.
// It returns no fields if the line is not for it.
func (q *quickSplitter) split(text []byte, at int) (fields [][]byte, next int) {
	padded, spaced := text[:len(text)+input.Padding], q.delimiter == anySpace
	for count, filled := 0, 0; count < len(q.fields); {
		start := at
		for {
			word := binary.LittleEndian.Uint64(padded[at:])
			others := word ^ q.delimiters
			stops := ((word-q.limits)&^word | (others-lowBits)&^others) & highBits // the lowest is exact
			at += bits.TrailingZeros64(stops) / 8
			if stops != 0 {
				break
			}
		}
		switch {
		case at > start && q.mayStart[text[start]] && isGraphic(text[at-1]):
			q.fields[count] = text[start:at]
			count++
			filled = count
		case at > start, count == 0 && !spaced:
			return nil, 0
		case !spaced:
			q.fields[count] = nil
			count++
		}
		stop := text[at]
		at++
		if stop == '\n' {
			return q.fields[:filled], at
		}
		if stop != q.delimiter && (!spaced || stop != '\t') {
			break
		}
	}
	return nil, 0
}

// isGraphic reports whether a byte is ASCII that leaves a mark.
func isGraphic(b byte) bool { return b-'!' <= '~'-'!' }
