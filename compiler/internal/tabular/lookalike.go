package tabular

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/store"
)

// setSizes returns the sets of the job's tables with their sizes now.
func (l *loader) setSizes() map[*store.Set]int32 {
	sizes := map[*store.Set]int32{}
	for _, w := range l.wanted {
		if w.set != nil {
			sizes[w.set] = int32(w.set.Len())
		}
	}
	return sizes
}

// reviewKeys warns of keys that this file added and that are seldom meant. They stay as they are.
func (l *loader) reviewKeys(before map[*store.Set]int32) {
	for _, w := range l.wanted {
		known, pending := before[w.set]
		if delete(before, w.set); !pending || int(known) == w.set.Len() {
			continue
		}
		if pair, count := lookalikes(w.set, known); count > 0 {
			where := "the same file"
			if pair[0] < known {
				where = "an earlier table"
			}
			l.Log.Warn(fmt.Sprintf("%s: the key %s differs from %s in %s only by case, spacing or number format, and they are two members of %s (%d such keys)",
				l.Name, input.Quote(w.set.Texts.At(pair[1])), input.Quote(w.set.Texts.At(pair[0])), where, w.decl.Set.Name.Text, count))
		}
		for text := range strings.FieldsSeq("NaN nan NULL null n/a N/A #N/A #DIV/0! #REF! #VALUE! #NAME? - ```") {
			if w.set.Find([]byte(text)) >= known {
				l.Log.Warn(fmt.Sprintf("%s: %q looks like a missing value, but is read as a member of %s", l.Name, text, w.decl.Set.Name.Text))
			}
		}
	}
}

// lookalikes counts the keys that have the loose form of another, where one of
// the two is new, and returns the first such pair in order.
func lookalikes(set *store.Set, known int32) (first [2]int32, count int) {
	forms := store.NewSet()
	var spelling []int32 // by form: the first key that has it
	for id := range int32(set.Len()) {
		key := set.Texts.At(id)
		form := looseForm(key)
		if bytes.Equal(form, key) {
			continue // most keys are their own form, and are found in the set itself
		}
		other := set.Find(form)
		if other < 0 {
			if at := forms.Intern(form); int(at) < len(spelling) {
				other = spelling[at]
			} else {
				spelling = append(spelling, id)
			}
		}
		if other >= 0 && max(id, other) >= known {
			if count++; count == 1 {
				first = [2]int32{min(id, other), max(id, other)}
			}
		}
	}
	return first, count
}

// looseForm drops case, invisible characters and the way a number is written.
func looseForm(key []byte) []byte {
	const exactDigits = 15
	if !slices.ContainsFunc(key, func(b byte) bool { return b-'0' > 9 }) && (len(key) < 2 || key[0] != '0') {
		return key
	}
	form := bytes.TrimSpace(bytes.Map(func(r rune) rune {
		if r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.Bytes(key)))
	if len(form) > 0 && len(form) <= exactDigits && form[0] <= '9' && isNumeric(form) {
		if value, err := strconv.ParseFloat(strings.Replace(string(form), ",", ".", 1), 64); err == nil && value < 1e15 {
			return strconv.AppendFloat(nil, value, 'f', -1, 64)
		}
	}
	return form
}
