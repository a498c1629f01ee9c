package lp

import (
	"fmt"
	"sort"
	"strconv"
	"strings"
)

// Names leads from rows and columns back to the model's names, keys and lines.
type Names struct {
	// Columns and Rows are in order of First, and leave no index out.
	Columns, Rows []Family
	// Stages holds the schemes that the model names, under "repair", "round" and "improve".
	Stages map[string]Stage
}

// Stage is a scheme's name and its options as text.
type Stage struct {
	Scheme  string
	Options map[string]string
}

// Family is a run of columns or rows made by one statement of the model.
type Family struct {
	Name         string
	Line         int // of the statement in the model; 0 when there is none
	First, Count int
	Keys         []KeyColumn
	// Helper marks columns that the compiler added to express abs in a
	// constraint, or a UAI model's factors. They are left out of answers.
	Helper bool
	// Listed marks a family from a solver file: each member has a name of its
	// own, held as its only key, and Name is not shown.
	Listed bool
}

// KeyColumn is one index of a family.
type KeyColumn struct {
	Label string  // the name of the set or table column
	IDs   []int32 // one for each member of the family; −1 where it has no such key
	Texts *Texts  // what the IDs stand for
}

// Texts is a list of strings in two flat arrays.
type Texts struct {
	Bytes []byte
	End   []uint32 // string i ends here, and starts where the one before ends
}

// At returns the bytes of string i. They must not be written to.
func (t *Texts) At(i int32) []byte {
	if i == 0 {
		return t.Bytes[:t.End[0]]
	}
	return t.Bytes[t.End[i-1]:t.End[i]]
}

// Member returns the name and keys of the row or column with the given index,
// which must be in the family.
func (f *Family) Member(index int) (name string, keys []string) {
	for _, column := range f.Keys {
		if id := column.IDs[index-f.First]; id >= 0 {
			keys = append(keys, string(column.Texts.At(id)))
		}
	}
	if f.Listed {
		return keys[0], nil
	}
	return f.Name, keys
}

// FamilyOf returns the family that holds index, or nil.
func FamilyOf(families []Family, index int) *Family {
	at := sort.Search(len(families), func(k int) bool { return families[k].First+families[k].Count > index })
	if at == len(families) {
		return nil
	}
	return &families[at]
}

// ColumnName returns column j as a message shows it, such as x[a].
func (p *Problem) ColumnName(j int) string {
	if p.Names == nil {
		return fmt.Sprintf("column %d", j)
	}
	return Label(FamilyOf(p.Names.Columns, j).Member(j))
}

// RowName returns row i as a message shows it, such as covered[a, b].
func (p *Problem) RowName(i int) string {
	if p.Names == nil {
		return fmt.Sprintf("row %d", i)
	}
	return Label(FamilyOf(p.Names.Rows, i).Member(i))
}

// Label writes a name and its keys for a message. Text that would be unclear,
// or that a terminal would act on, is quoted and escaped.
func Label(name string, keys []string) string {
	if len(keys) == 0 {
		return shown(name, "")
	}
	parts := make([]string, len(keys))
	for k, key := range keys {
		parts[k] = shown(key, ",[]")
	}
	return shown(name, "") + "[" + strings.Join(parts, ", ") + "]"
}

func shown(text, unclear string) string {
	const longest = 120
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	quoted := strconv.Quote(text)
	if text == "" || len(quoted) != len(text)+2 || strings.ContainsAny(text, unclear) {
		return quoted
	}
	return text
}
