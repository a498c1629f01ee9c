package command

import (
	"fmt"
	"os"
	"path/filepath"
)

// CheckOutput refuses, before any work is done, an output that has no folder to go
// in or would replace an input. An empty path is no output.
func CheckOutput(path string, inputs ...string) error {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	output, _ := os.Stat(path)
	for _, name := range inputs {
		if input, _ := os.Stat(name); os.SameFile(input, output) {
			return fmt.Errorf("writing %s would replace the input %s", path, name)
		}
	}
	return nil
}
