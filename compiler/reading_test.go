package compiler_test

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/thetis-lp/thetis/compiler"
)

// slowFile is a file on a slow disk.
type slowFile struct {
	*strings.Reader
	isBeingRead atomic.Bool
}

func (f *slowFile) Read(p []byte) (int, error) {
	f.isBeingRead.Store(true)
	defer f.isBeingRead.Store(false)
	time.Sleep(20 * time.Millisecond)
	return f.Reader.Read(p)
}

// The caller may rewind the file and try again with other options.
func TestAFileIsLeftAloneAfterAFault(t *testing.T) {
	const rows = 1 << 14 // in a block
	slow := &slowFile{Reader: strings.NewReader("u,v\n" + strings.Repeat("5,6\n", 2*sampledRows) + "7\n" + strings.Repeat("5,6\n", 20*rows))}
	_, err := compiler.Compile(t.Context(), parse(t, graphModel), []compiler.Input{{Name: "d.csv", Reader: slow}}, compiler.Options{Threads: 4})
	wantError(t, err, "missing or empty")
	if slow.isBeingRead.Load() {
		t.Error("the file is still being read")
	}
}

// Damage turns into wrong text long before the checksum shows it.
func TestDamageIsReportedInPlaceOfTheFaultsBeforeIt(t *testing.T) {
	const checksumFromEnd = 8
	filler := strings.Repeat(strings.Repeat(" ", 99)+"\n", 5000)
	for fault, read := range map[string]func(pack func(string) string) error{
		"missing or empty": func(pack func(string) string) error {
			_, _, err := compile(t, graphModel, file("d.csv.gz", pack("u,v\n"+strings.Repeat("5,6\n", 2*sampledRows)+"7\n"+filler)))
			return err
		},
		"zero byte": func(pack func(string) string) error {
			_, err := compiler.ReadText(t.Context(), file("a.csv.gz", pack("a\n\x00\n"+filler)), compiler.Options{})
			return err
		},
		"p.mps.gz:3": func(pack func(string) string) error {
			_, err := compiler.ReadFile(t.Context(), compiler.MPS, file("p.mps.gz", pack("NAME p\nROWS\n Q row\n"+filler)), false, compiler.Options{})
			return err
		},
		"m.uai.gz:2": func(pack func(string) string) error {
			_, err := compiler.ReadUAI(t.Context(), file("m.uai.gz", pack("MARKOV\nx\n"+filler)), nil, compiler.Options{})
			return err
		},
		"m.evid.gz:1": func(pack func(string) string) error {
			_, err := compiler.ReadUAI(t.Context(), file("m.uai", "MARKOV 1 2 1 1 0 2 1 1"), new(file("m.evid.gz", pack("x\n"+filler))), compiler.Options{})
			return err
		},
	} {
		wantError(t, read(gzipped), fault)
		err := read(func(text string) string {
			packed := []byte(gzipped(text))
			packed[len(packed)-checksumFromEnd]++
			return string(packed)
		})
		wantError(t, fmt.Errorf("in place of %q: %w", fault, err), "the gzip data is damaged")
	}
}
