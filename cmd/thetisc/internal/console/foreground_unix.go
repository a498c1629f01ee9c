//go:build unix

package console

import (
	"os"

	"golang.org/x/sys/unix"
)

// inForeground reports whether the terminal is this job's to draw on. In the background, the line belongs to the shell.
func inForeground(terminal *os.File) bool {
	owner, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	if err != nil {
		return true // it is not the controlling terminal, so there are no jobs
	}
	own, err := unix.Getpgid(0)
	return err != nil || owner == own
}
