package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/thetis-lp/thetis/compiler/internal/sniff"
)

const (
	// headSize is how many bytes show a file's compression and encoding.
	headSize = 512
	// readSize is how many bytes are asked of the system at a time.
	readSize = 1 << 16
)

// text is a file's bytes, unpacked, and converted to UTF-8 if the encoding is known.
type text struct {
	io.Reader
	known    bool // the encoding was named or marked
	isPacked bool
	head     []byte

	size      int64 // of the file, or 0 if it is unknown
	file      *counter
	readAhead *bufio.Reader // of the file
}

// progress returns the share of the file that has been read, or 0 if its size is unknown.
func (t *text) progress() float64 {
	if t.size == 0 {
		return 0
	}
	return min(float64(t.file.count-int64(t.readAhead.Buffered()))/float64(t.size), 1)
}

func sizeOf(r io.Reader) int64 {
	switch file := r.(type) {
	case interface{ Len() int }:
		return int64(file.Len())
	case fs.File:
		info, err := file.Stat()
		if err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func open(r io.Reader, size int64, named encoding.Encoding) (*text, error) {
	t := &text{size: size, file: &counter{Reader: r}}
	t.readAhead = bufio.NewReaderSize(t.file, readSize)
	buffered := t.readAhead
	head, err := peek(buffered)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var unpacked *gzip.Reader
		if unpacked, err = gzip.NewReader(buffered); err != nil {
			return nil, damaged(err)
		}
		t.isPacked = true
		buffered = bufio.NewReader(&expansionGuard{unpacked: counter{Reader: unpacked}, packed: t.file})
		head, err = peek(buffered)
	}
	if err != nil {
		return nil, err
	}
	if format := sniff.ByMagic(head); format != nil {
		return nil, &NotText{format}
	}
	if marked := markedEncoding(head); marked != nil && (named == nil || head[0] >= 0xef) {
		named = marked
	}
	t.Reader, t.known = buffered, named != nil
	if t.known && named != unicode.UTF8 { // UTF-8 is left as it is, so that a bad byte is reported and not replaced
		t.Reader = transform.NewReader(buffered, named.NewDecoder())
	}
	return t, t.readHead()
}

// readHead keeps the start of the text, and leaves it to be read again.
func (t *text) readHead() error {
	start, err := io.ReadAll(io.LimitReader(t, 2*sniff.HeadSize)) // each line end may be two bytes
	t.Reader = io.MultiReader(bytes.NewReader(start), t.Reader)
	t.head = unifyLineEnds(bytes.Clone(start))
	t.head = t.head[:min(len(t.head), sniff.HeadSize)]
	return err
}

// encodingNamed takes the web's names for encodings, and Python's. It returns nil for "".
func encodingNamed(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	dashed := strings.TrimSuffix(strings.ReplaceAll(strings.ToLower(name), "_", "-"), "-sig")
	bare := strings.ReplaceAll(dashed, "-", "")
	for _, spelling := range []string{name, dashed, bare, strings.Replace(bare, "utf", "utf-", 1)} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: use a name such as utf-8, utf-16, windows-1252 or shift_jis", name)
}

func peek(r *bufio.Reader) ([]byte, error) {
	head, err := r.Peek(headSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// markedEncoding recognises a byte-order mark, or UTF-16 by its zero bytes.
func markedEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case has("\xef\xbb\xbf"):
		return unicode.UTF8
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe"), zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case has("\xfe\xff"), zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

type counter struct {
	io.Reader
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}
