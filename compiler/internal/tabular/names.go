package tabular

import (
	"slices"
	"strings"
	"unicode"

	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/lang/tree"
)

// wanted is a column that the tables need from the file. Tables that share a
// file share the columns that they call by one name.
type wanted struct {
	decl     *tree.Column
	set      *store.Set // of a key
	required bool
	// twin is the column that this key also goes by, unless the header names it:
	// in `table price(s: Subset, ...) from member`, s is member's subset.
	twin  *wanted
	field int // its position in the file, or one of the two below
}

const (
	unplaced = -1
	absent   = -2 // the user said that the file lacks it
)

func (w *wanted) name() string { return w.decl.Name.Text }

func wantedColumns(tables []*store.Table) (all []*wanted) {
	for t, table := range tables {
		keys := 0
		for _, column := range table.Decl.Columns {
			w := &wanted{decl: column, field: unplaced, required: column.Default == nil && (t == 0 || !table.Decl.Optional)}
			if column.Type == tree.Key {
				w.set = table.Sets[keys]
				keys++
			}
			if same := findWanted(all, w.name()); same != nil {
				same.required = same.required || w.required
				continue
			}
			ofSet := slices.DeleteFunc(slices.Clone(all), func(other *wanted) bool { return other.set != w.set })
			if t > 0 && w.set != nil && keys == 1 && len(ofSet) == 1 {
				w.twin, w.required = ofSet[0], false
			}
			all = append(all, w)
		}
	}
	return all
}

func findWanted(all []*wanted, name string) *wanted {
	if at := slices.IndexFunc(all, func(w *wanted) bool { return w.name() == name }); at >= 0 {
		return all[at]
	}
	return nil
}

func (l *loader) requiredCount() (count int) {
	for _, w := range l.wanted {
		if w.required {
			count++
		}
	}
	return count
}

// headerName returns the name that the header should have for a column.
func (l *loader) headerName(w *wanted) string {
	if given, ok := l.Options.Columns[w.name()]; ok {
		return given
	}
	return w.name()
}

// namesAllRequired reports whether the fields name every required column.
func (l *loader) namesAllRequired(fields [][]byte) bool {
	return !slices.ContainsFunc(l.wanted, func(w *wanted) bool {
		name := fold(l.headerName(w))
		return w.required && !slices.ContainsFunc(fields, func(field []byte) bool { return fold(string(field)) == name && !isNumeric(field) })
	})
}

// fold drops case, spaces and punctuation from a column's name.
func fold(name string) string { return strings.Join(words(name, unicode.IsDigit), "") }

// words cuts a name at punctuation and at a change to upper case: FromNodeId
// gives from, node, id. Besides letters it keeps what keep accepts.
func words(name string, keep func(rune) bool) (all []string) {
	const longest = 200
	var word []rune
	previous := ' '
	for _, r := range name[:min(len(name), longest)] + " " {
		inWord := unicode.IsLetter(r) || keep(r)
		if len(word) > 0 && (!inWord || unicode.IsUpper(r) && unicode.IsLower(previous)) {
			all, word = append(all, string(word)), word[:0]
		}
		if previous = r; inWord {
			word = append(word, unicode.ToLower(r))
		}
	}
	return all
}

func letterWords(name string) []string { return words(name, func(rune) bool { return false }) }

// What the words in a header usually mean. They decide only whether a first
// row is a header and which columns are not keys; every use is logged.
const (
	keyWords = " source target src dst dest destination origin from to start end head tail node nodes vertex id key name" +
		" first second left right parent child set subset element item member terminal label user fromnodeid tonodeid nodeid "
	valueWords = " cost costs weight weights value values price profit capacity size length distance dist score amount w wt "
	otherWords = " time timestamp date datetime created updated modified year ts note notes comment comments description" +
		" remark remarks index idx row rownum line no nr number seq unnamed "
)

// mentions reports whether a name has a word from one of the lists above.
func mentions(name []byte, list string) bool {
	return slices.ContainsFunc(letterWords(string(name)), func(word string) bool { return strings.Contains(list, " "+word+" ") })
}

// resembles reports whether a header cell holds the column's name, or that of
// its set, as a word: "Subset ID" for subset.
func (w *wanted) resembles(cell []byte) bool {
	all := letterWords(string(cell))
	return len(w.name()) > 1 && slices.Contains(all, fold(w.name())) ||
		w.set != nil && len(w.decl.Set.Name.Text) > 1 && slices.Contains(all, fold(w.decl.Set.Name.Text))
}
