package match

import (
	"bytes"
	"context"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/spelling"
	"github.com/thetis-lp/thetis/compiler/internal/store"
)

// census is the distinct texts of a group of sides, read as values.
type census struct {
	texts   *store.Set
	values  []spelling.Value // by id in texts
	columns []tally
	kinds   map[spelling.Kind]bool // of the keys in positional notation
	// unsettled says that keys such as 1.000 match as well when they are thousands as when they are not.
	unsettled bool
}

// tally is a column with its texts as ids of a census.
type tally struct {
	*column
	ids []int32
}

// varies reports whether one of a side's texts has another spelling. Clean data stops here.
func (s *side) varies() bool {
	if s.texts.HasOnlyPlainNumbers() {
		return false
	}
	for id := range int32(s.texts.Len()) {
		if spelling.Varies(s.text(id)) {
			return true
		}
	}
	return false
}

func takeCensus(ctx context.Context, group []*side) (*census, error) {
	c := &census{texts: store.NewSet(), kinds: map[spelling.Kind]bool{}}
	for _, s := range group {
		for _, source := range s.columns {
			t := tally{column: source}
			for id := range s.members(source).all() {
				t.ids = append(t.ids, c.texts.Intern(s.text(id)))
			}
			c.columns = append(c.columns, t)
		}
	}
	c.values = make([]spelling.Value, c.texts.Len())
	for id := range c.values {
		if id&0xffff == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c.values[id] = spelling.Read(c.text(int32(id)))
	}
	c.settleThousands()
	c.settleCodes()
	for _, value := range c.values {
		if value.Notation == spelling.Positional {
			c.kinds[value.Kind] = true
		}
	}
	return c, nil
}

func (c *census) text(id int32) []byte { return c.texts.Texts.At(id) }

func (c *census) isPlain(id int32) bool { return c.values[id].Plain == string(c.text(id)) }

// isDigits reports whether a key is a whole number with nothing but its digits and its sign.
func (c *census) isDigits(id int32) bool { return c.values[id].Kind == spelling.Whole && c.isPlain(id) }

// settleThousands decides whether 1,000 is a thousand or one, for all such keys alike.
func (c *census) settleThousands() {
	besideGrouped := func(test func(int32) bool) bool {
		return slices.ContainsFunc(c.columns, func(t tally) bool {
			return slices.ContainsFunc(t.ids, c.isGrouped) && slices.ContainsFunc(t.ids, test)
		})
	}
	if besideGrouped(func(id int32) bool { return c.values[id].Places > 0 && !c.isGrouped(id) }) {
		return
	}
	var asThousands, asDecimals int // how many keys each reading makes equal to another
	for id, value := range c.values {
		if value.Ungrouped != "" && c.texts.Find([]byte(value.Ungrouped)) >= 0 {
			asThousands++
		}
		if value.Ungrouped != "" && !c.isPlain(int32(id)) && c.texts.Find([]byte(value.Plain)) >= 0 {
			asDecimals++
		}
	}
	mixed := besideGrouped(c.isDigits) // no format writes 999 without decimals and 1.000 with three
	if !mixed && asThousands <= asDecimals {
		c.unsettled = asThousands > 0 && asThousands == asDecimals
		return
	}
	for id, value := range c.values {
		if value.Ungrouped == "" {
			continue
		}
		c.values[id] = spelling.Value{Kind: spelling.Whole, Plain: value.Ungrouped, Digits: len(value.Ungrouped)}
		if bytes.ContainsRune(c.text(int32(id)), '.') {
			c.values[id].Notation = spelling.Code // 1.100 may be a section or an account
		}
	}
}

func (c *census) isGrouped(id int32) bool { return c.values[id].Ungrouped != "" }

// settleCodes takes 1e0 for a number in a column of nothing but exponents, such as 1.1e1. Polars writes those.
func (c *census) settleCodes() {
	for _, t := range c.columns {
		hasNotation := func(notation spelling.Notation) bool {
			return c.has(t, func(value spelling.Value) bool { return value.Notation == notation })
		}
		if hasNotation(spelling.Positional) || !hasNotation(spelling.Scientific) {
			continue
		}
		for _, id := range t.ids {
			c.values[id].Notation = spelling.Scientific
		}
	}
}

// clash is two spellings of one value. The second is not the plain one.
type clash [2]int32

// clashes returns a clash for each text whose value has an earlier or a plain spelling.
func (c *census) clashes() (all []clash) {
	firstWith := map[string]int32{}
	for id := range int32(len(c.values)) {
		if c.isPlain(id) {
			continue
		}
		plain := c.values[id].Plain
		other, found := firstWith[plain]
		if at := c.texts.Find([]byte(plain)); at >= 0 && c.isPlain(at) {
			other, found = at, true
		}
		if found {
			all = append(all, clash{other, id})
		} else {
			firstWith[plain] = id
		}
	}
	return all
}

// clashIn returns two spellings of one value that some columns have between them.
func (c *census) clashIn(columns ...tally) (found clash, ok bool) {
	firstWith := map[string]int32{}
	for _, t := range columns {
		for _, id := range t.ids {
			other, seen := firstWith[c.values[id].Plain]
			if seen && other != id {
				return clash{other, id}, true
			}
			firstWith[c.values[id].Plain] = id
		}
	}
	return found, false
}

// columnWith returns the first column that has a text.
func (c *census) columnWith(id int32) *column {
	return c.columns[slices.IndexFunc(c.columns, func(t tally) bool { return slices.Contains(t.ids, id) })].column
}
