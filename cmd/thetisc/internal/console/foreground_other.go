//go:build !unix

package console

import "os"

// inForeground is always so where there is no job control.
func inForeground(*os.File) bool { return true }
