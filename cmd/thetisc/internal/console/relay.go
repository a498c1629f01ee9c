package console

import (
	"bytes"
	"io"
	"sync"
	"unicode/utf8"
)

// relay passes on what plugins print a line at a time, as half a line would be drawn over or run into the next record.
type relay struct {
	console *Console
	mutex   sync.Mutex
	partial []byte
}

// Relay returns a writer for what plugins print. Closing it shows an unfinished last line.
func (c *Console) Relay() io.WriteCloser { return &relay{console: c} }

func (r *relay) Write(p []byte) (int, error) {
	const longest = 4096
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, b := range p {
		if b == '\n' || len(r.partial) >= longest && utf8.RuneStart(b) {
			r.show()
		}
		if b != '\n' {
			r.partial = append(r.partial, b)
		}
	}
	return len(p), nil
}

func (r *relay) Close() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if len(bytes.TrimSpace(r.partial)) > 0 {
		r.show()
	}
	return nil
}

func (r *relay) show() {
	if r.console.json {
		r.console.Log.Debug("plugin output", "text", string(r.partial))
	} else {
		_, _ = r.console.Write(append(r.partial, '\n')) // a broken log must not stop the plugin
	}
	r.partial = r.partial[:0]
}
