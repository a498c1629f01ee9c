package input

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding"

	"github.com/thetis-lp/thetis/compiler/internal/parallel"
)

// Padding is how many bytes of capacity follow the text of a block, so that it can be read a word at a time.
const Padding = 8

// block is some whole lines of a file.
type block struct {
	text []byte // once it is prepared, every line ends in LF
	// fault is what is wrong with the line after the text, and err what else ended the reading there.
	fault string
	err   error

	charset  charset // that the lines show, or that the file is known to have
	settled  int     // where the line starts that showed the charset
	progress float64 // the share of the file that has been read, or 0 if its size is unknown
	spare    []byte  // for decoding

	scanner Scanner
	scanned bool
}

// cutter cuts a file into blocks.
type cutter struct {
	name     string
	size     int // of a block, in bytes
	file     io.Reader
	fileSize int64 // 0 if it is unknown, as for a pipe
	named    encoding.Encoding

	text   *text  // nil until the first block is read
	carry  []byte // the start of a line that the last block could not hold
	lastCR bool
	ended  bool
}

// next fills a block, and reports whether there is one. A pipe may deliver nothing, so it is read in another
// goroutine, which is abandoned when ctx ends. A file of known size is not touched once next has returned.
func (c *cutter) next(ctx context.Context, b *block) bool {
	if ctx.Err() != nil || c.ended {
		return false
	}
	cut := block{text: b.text[:0], spare: b.spare, scanner: b.scanner}
	if c.fileSize > 0 {
		c.cut(&cut)
		*b = cut
		return true
	}
	done := make(chan *parallel.Panic, 1)
	go func() { done <- parallel.Catch(func() { c.cut(&cut) }) }()
	select {
	case failure := <-done:
		failure.Raise()
		*b = cut
		return true
	case <-ctx.Done():
		return false
	}
}

func (c *cutter) cut(b *block) {
	b.text = append(b.text, c.carry...)
	for end := 0; end == 0; {
		if len(b.text) > MaxLine {
			b.text, b.fault, c.ended = nil, fmt.Sprintf("the line is longer than the limit of %d MiB", MaxLine>>20), true
			return
		}
		searched := len(b.text)
		err := c.read(b)
		c.ended = err != nil
		if errors.Is(err, io.EOF) {
			b.text = bytes.TrimSuffix(b.text, []byte{dosEndMark})
			return
		}
		if err != nil {
			b.text, b.err = nil, &Error{File: c.name, Message: err.Error(), cause: err}
			return
		}
		if last := bytes.LastIndexAny(b.text[searched:], "\r\n"); last >= 0 {
			end = searched + last + 1
			b.text, c.carry = b.text[:end], append(c.carry[:0], b.text[end:]...)
		}
	}
}

const dosEndMark = 0x1a

// read adds a block's worth of bytes to its text.
func (c *cutter) read(b *block) (err error) {
	if c.text == nil {
		c.text, err = open(c.file, c.fileSize, c.named)
		if err != nil {
			return err
		}
	}
	const usualCarry = 256 // bytes; with room for it, a block's storage seldom grows again
	from := len(b.text)
	if cap(b.text) < from+c.size+Padding {
		b.text = slices.Grow(b.text, c.size+usualCarry)
	}
	for len(b.text) < from+c.size && err == nil {
		var count int
		count, err = c.text.Read(b.text[len(b.text) : from+c.size])
		b.text = b.text[:len(b.text)+count]
	}
	if c.lastCR && bytes.HasPrefix(b.text, []byte("\n")) {
		b.text = slices.Delete(b.text, 0, 1)
	}
	c.lastCR = bytes.HasSuffix(b.text, []byte("\r"))
	if c.text.known {
		b.charset = utf8Text
	}
	b.progress = c.text.progress()
	return err
}

// prepare turns the bytes of a block into lines of composed UTF-8.
func (b *block) prepare() {
	b.text = unifyLineEnds(b.text)
	if len(b.text) > 0 && b.text[len(b.text)-1] != '\n' {
		b.text = append(b.text, '\n')
	}
	b.decode()
	b.text = slices.Grow(b.text, Padding)
}

// unifyLineEnds rewrites CRLF and CR as LF, in place.
func unifyLineEnds(text []byte) []byte {
	kept := bytes.IndexByte(text, '\r')
	if kept < 0 {
		return text
	}
	for rest := text[kept:]; len(rest) > 0; { // it starts with a CR
		rest = rest[1:]
		if len(rest) == 0 || rest[0] != '\n' {
			text[kept] = '\n'
			kept++
		}
		end := bytes.IndexByte(rest, '\r')
		if end < 0 {
			end = len(rest)
		}
		kept += copy(text[kept:], rest[:end])
		rest = rest[end:]
	}
	return text[:kept]
}
