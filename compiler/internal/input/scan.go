package input

import "slices"

// Scanner works on a block of lines ahead of their turn, beside other scanners.
type Scanner interface {
	// Scan replaces what the scanner holds with what it finds in some lines. Each of
	// them ends in LF, and the text has [Padding].
	Scan(text []byte)
}

// ScanWith has all the coming lines scanned, by scanners that are made as they are needed.
func (l *Lines) ScanWith(newScanner func() Scanner) {
	var text []byte
	for _, line := range l.peeked {
		text = append(append(text, line...), '\n')
	}
	l.block.text = slices.Grow(append(text, l.rest...), Padding)
	l.peeked, l.rest, l.before = nil, l.block.text, l.number
	l.newScanner.Store(&newScanner)
}

// Scanned returns the scanner that has seen the next line, and how many lines it saw
// before that one. It returns nil if there is no next line. No line may have been peeked at.
func (l *Lines) Scanned() (scanner Scanner, line int) {
	l.refill()
	if len(l.rest) == 0 {
		return nil, 0
	}
	l.scan(l.block)
	return l.block.scanner, l.number - l.before
}

// SkipTo passes over the lines of the current scanner's text up to one, which starts at the given offset.
func (l *Lines) SkipTo(line, offset int) {
	l.number, l.rest = l.before+line, l.block.text[offset:]
}

// Progress returns about what share of the file the current block ends at, or 0 if that is unknown.
func (l *Lines) Progress() float64 { return l.block.progress }

func (l *Lines) scan(b *block) {
	newScanner := l.newScanner.Load()
	if newScanner == nil || b.scanned {
		return
	}
	if b.scanner == nil {
		b.scanner = (*newScanner)()
	}
	b.scanner.Scan(b.text)
	b.scanned = true
}
