package tabular

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/store"
)

// setSizes returns the sets of the job's tables with their sizes now.
func (l *loader) setSizes() map[*store.Set]int {
	sizes := map[*store.Set]int{}
	for _, w := range l.wanted {
		if w.set != nil {
			sizes[w.set] = w.set.Len()
		}
	}
	return sizes
}

// warnOfLookalikes reports a key that this file added to a set when an earlier
// file had given it in another case, or as another spelling of the same number.
// They stay two keys, which is seldom what was meant.
func (l *loader) warnOfLookalikes(before map[*store.Set]int) {
	for _, w := range l.wanted {
		known := before[w.set]
		delete(before, w.set)
		if known == 0 || known == w.set.Len() {
			continue
		}
		forms := store.NewSet()
		var spelling []int32 // by form: a new key that has it
		for id := int32(known); int(id) < w.set.Len(); id++ {
			if form := forms.Intern(looseForm(w.set.Texts.At(id))); int(form) == len(spelling) {
				spelling = append(spelling, id)
			}
		}
		var example string
		count := 0
		for id := range int32(known) {
			if form := forms.Find(looseForm(w.set.Texts.At(id))); form >= 0 {
				if count++; count == 1 {
					example = fmt.Sprintf("the key %s differs from %s", input.Quote(w.set.Texts.At(spelling[form])), input.Quote(w.set.Texts.At(id)))
				}
			}
		}
		if count > 0 {
			l.Log.Warn(fmt.Sprintf("%s: %s in an earlier table only by case or number format, and they are two members of %s (%d such keys)",
				l.Name, example, w.decl.Set.Name.Text, count))
		}
	}
}

func looseForm(key []byte) []byte {
	const exactDigits = 15
	text := strings.TrimSpace(string(key))
	if len(text) <= exactDigits && isNumeric([]byte(text)) {
		if value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return strconv.AppendFloat(nil, value, 'g', -1, 64)
		}
	}
	return []byte(strings.ToLower(text))
}
