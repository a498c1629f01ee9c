package parallel

import (
	"fmt"
	"runtime/debug"
)

// Panic is a panic on its way from one goroutine to another.
type Panic struct{ text string }

// Catch calls work, and returns its panic or nil.
func Catch(work func()) (caught *Panic) {
	defer func() {
		cause := recover()
		if cause != nil {
			caught = &Panic{fmt.Sprintf("%v\n%s", cause, debug.Stack())}
		}
	}()
	work()
	return nil
}

// Raise panics with the first panic's value and stack, unless p is nil.
func (p *Panic) Raise() {
	if p != nil {
		panic(p.text)
	}
}
