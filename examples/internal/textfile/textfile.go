// Package textfile reads the examples' own file formats as Thetis reads data.
package textfile

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/thetis-lp/thetis/compiler"
)

// Read returns a file's text: unpacked if it is gzipped, in UTF-8, and with LF line ends.
func Read(ctx context.Context, path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // It is only read.
	text, err := compiler.ReadText(ctx, compiler.Input{Name: path, Reader: file}, compiler.Options{})
	if err != nil && strings.Contains(err.Error(), "--encoding") {
		return "", fmt.Errorf("%w; only thetisc has that flag, so here save the file as UTF-8", err)
	}
	return string(text), err
}
