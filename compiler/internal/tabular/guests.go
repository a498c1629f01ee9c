package tabular

import (
	"fmt"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/spelling"
	"github.com/thetis-lp/thetis/compiler/internal/store"
)

// newKey adds a key that the set of key k lacks. A closed set takes it only as a guest, if it
// may be another spelling of a member; that is judged once every file has been read.
func (f *filler) newKey(k int, key store.Key, line int) (int32, error) {
	set, field := f.table.Sets[k], f.keys[k]
	isGuest := set.Closed && f.table.Origin.Keys != store.AsText && f.hasValue(set, key.Text)
	if !isGuest {
		id, err := f.addKey(f.table.Decl.Keys[k].Set, set, key)
		if err != nil {
			return 0, f.lines.ErrorAt(line, field+1, "%v", err)
		}
		return id, nil
	}
	id, err := f.intern(set, key)
	if err != nil {
		return 0, f.lines.ErrorAt(line, field+1, "%v", err)
	}
	set.Guests = append(set.Guests, f.lines.ErrorAt(line, field+1,
		"%s is not a member of the set %s, though one has its value; to match them, pass --keys value", input.Quote(key.Text), f.table.Decl.Keys[k].Set.Name.Text))
	return id, nil
}

// hasValue reports whether a member of a closed set may stand for the same value as a key.
func (f *filler) hasValue(set *store.Set, key []byte) bool {
	if f.respelled[set] == nil {
		f.respelled[set] = map[string]bool{}
		for id := range int32(set.Len() - len(set.Guests)) {
			if text := set.Texts.At(id); spelling.Varies(text) {
				value := spelling.Read(text)
				f.respelled[set][value.Plain], f.respelled[set][value.Ungrouped] = true, true
			}
		}
	}
	value := spelling.Read(key)
	return slices.ContainsFunc([]string{value.Plain, value.Ungrouped}, func(reading string) bool {
		return reading != "" && (f.respelled[set][reading] || set.Find([]byte(reading)) >= 0)
	})
}

// checkKeyMode refuses an unknown value of --keys.
func checkKeyMode(mode string) error {
	if !slices.Contains([]store.KeyMode{"", store.AsText, store.ByValue}, store.KeyMode(mode)) {
		return fmt.Errorf("%q is not a way to match keys: use text or value", mode)
	}
	return nil
}
