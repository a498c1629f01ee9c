package page

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/words"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// table is the nonzero variables of an answer. A row is a line of cells with tabs between: the name, the keys, the value.
type table struct {
	// Labels names the columns of keys.
	Labels          []string
	Rows, Variables int

	problem *lp.Problem
	x       []float64
}

// columns runs over the variables of the model, which the compiler's helpers are not.
func columns(p *lp.Problem) iter.Seq2[*lp.Family, int] {
	return func(yield func(*lp.Family, int) bool) {
		for at := range p.Names.Columns {
			f := &p.Names.Columns[at]
			for j := f.First; j < f.First+f.Count && !f.Helper; j++ {
				if !yield(f, j) {
					return
				}
			}
		}
	}
}

func tableOf(p *lp.Problem, x []float64) *table {
	t := &table{problem: p, x: x}
	var labels [][]string // of each place, as variables may differ in what they have there
	for f, j := range columns(p) {
		if t.Variables++; x[j] != 0 {
			t.Rows++
		}
		for k := 0; k < len(f.Keys) && j == f.First && !f.Listed; k++ {
			if k == len(labels) {
				labels = append(labels, nil)
			}
			if !slices.Contains(labels[k], f.Keys[k].Label) {
				labels[k] = append(labels[k], f.Keys[k].Label)
			}
		}
	}
	for _, names := range labels {
		t.Labels = append(t.Labels, strings.Join(names, " / "))
	}
	return t
}

func (t *table) appendRow(line []byte, f *lp.Family, j int) []byte {
	keys := f.Keys
	if f.Listed {
		line, keys = appendVisible(line, keys[0].Texts.At(keys[0].IDs[j-f.First])), nil
	} else {
		line = append(line, f.Name...)
	}
	for k := range t.Labels {
		if line = append(line, '\t'); k < len(keys) && keys[k].IDs[j-f.First] >= 0 {
			line = appendVisible(line, keys[k].Texts.At(keys[k].IDs[j-f.First]))
		}
	}
	if t.x[j] == 1 {
		return append(line, "\t1"...)
	}
	return append(append(line, '\t'), words.Number(t.x[j])...)
}

// Opening returns the first rows, which are there to read where scripts do not run.
func (t *table) Opening() (rows [][]string) {
	const most = 100
	for f, j := range columns(t.problem) {
		if len(rows) == most {
			break
		}
		if t.x[j] != 0 {
			rows = append(rows, strings.Split(string(t.appendRow(nil, f, j)), "\t"))
		}
	}
	return rows
}

// Blocks returns all rows as gzipped text in base64, which holds nothing that HTML could take for markup.
// Only one block is in memory at a time, and a browser's limit on the length of a string is never met.
func (t *table) Blocks() iter.Seq[template.HTML] {
	const blockSize = 1 << 20
	return func(yield func(template.HTML) bool) {
		var text []byte
		var packed bytes.Buffer
		packer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid
		flush := func() bool {
			packed.Reset()
			packer.Reset(&packed)
			_, _ = packer.Write(text) // a buffer takes everything
			_ = packer.Close()
			text = text[:0]
			return yield(template.HTML(base64.StdEncoding.EncodeToString(packed.Bytes())))
		}
		for f, j := range columns(t.problem) {
			if t.x[j] == 0 {
				continue
			}
			if text = append(t.appendRow(text, f, j), '\n'); len(text) >= blockSize && !flush() {
				return
			}
		}
		if len(text) > 0 {
			flush()
		}
	}
}

// appendVisible escapes what would be invisible or would rearrange its neighbours: control characters,
// changes of direction and bytes that are not UTF-8. The joiners stay, as Persian and emoji are spelled with them.
func appendVisible(line, text []byte) []byte {
	const nonJoiner, joiner = '\u200c', '\u200d'
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if ' ' <= r && r <= '~' || size > 1 && (unicode.IsGraphic(r) || r == nonJoiner || r == joiner) {
			line = append(line, text[:size]...)
		} else {
			quoted := strconv.QuoteToASCII(string(text[:size]))
			line = append(line, quoted[1:len(quoted)-1]...)
		}
		text = text[size:]
	}
	return line
}
