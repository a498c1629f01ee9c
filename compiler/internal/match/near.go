package match

import (
	"bytes"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/spelling"
	"github.com/thetis-lp/thetis/compiler/internal/store"
)

// nearMiss counts the texts that nearly match another, and has the first such pair.
type nearMiss struct {
	from, to int32
	count    int
}

func (n *nearMiss) note(from, to int32) {
	if n.count == 0 {
		n.from, n.to = from, to
	}
	n.count++
}

func such(count int, noun string) string { return english.Plural(count, "such "+noun, "") }

// nearMisses finds the texts among from that are written nearly as one among to.
func nearMisses(a *side, from ids, b *side, to ids, typos bool) (miss nearMiss) {
	const mostPairs = 1 << 20 // typos are sought pair by pair
	if from.count() == 0 {
		return miss
	}
	targetOf := map[string]int32{}
	for id := range from.all() {
		targetOf[a.looser(id)] = -1
	}
	for id := range to.all() {
		if targetOf[b.looser(id)] < 0 {
			targetOf[b.looser(id)] = id
		}
	}
	lowerCase := func(text []byte) []rune { return bytes.Runes(bytes.ToLower(text)) }
	var targets []int32
	var letters [][]rune
	if typos && from.count() <= mostPairs/max(to.count(), 1) {
		for id := range to.all() {
			targets, letters = append(targets, id), append(letters, lowerCase(b.text(id)))
		}
	}
	for id := range from.all() {
		target, own := targetOf[a.looser(id)], lowerCase(a.text(id))
		for i := 0; i < len(targets) && target < 0; i++ {
			if spelling.IsTypo(own, letters[i]) {
				target = targets[i]
			}
		}
		if target >= 0 {
			miss.note(id, target)
		}
	}
	return miss
}

// sameAnswers finds the texts of a yes-or-no column that say what a literal says in other words, as True does for yes.
func sameAnswers(literal []byte, s *side, among ids) (miss nearMiss) {
	const mostValues = 3 // yes, no and unknown
	wanted, isAnswer := spelling.ParseAnswer(literal)
	if !isAnswer || among.count() > mostValues {
		return miss
	}
	for id := range among.all() {
		answer, ok := spelling.ParseAnswer(s.text(id))
		if ok && answer == wanted {
			miss.note(0, id)
		}
	}
	return miss
}

// looser returns a text's looser form, which is kept, as many literals may be held against one side.
func (s *side) looser(id int32) string {
	if s.forms == nil {
		s.forms = make([]string, s.texts.Len())
	}
	if s.forms[id] == "" {
		s.forms[id] = spelling.Looser(s.text(id))
	}
	return s.forms[id]
}

// warnOfLookalikes warns of two texts of one side that are seldom meant to differ.
func (m *matcher) warnOfLookalikes(s *side) {
	if s.isTold(store.AsText) || len(s.columns) == 0 || s.texts.HasOnlyPlainNumbers() {
		return
	}
	pair := lookalikes(s)
	if pair.count == 0 {
		return
	}
	earlier, later := s.firstWith(pair.to), s.firstWith(pair.from)
	where, noun, members := "the same file", "key", "members"
	if earlier.file != later.file {
		where = "an earlier table"
	}
	if s.decl == nil {
		noun, members = "value", "values"
	}
	how := "case, spacing or number format"
	endsInStop := func(id int32) bool { return len(bytes.TrimRight(s.text(id), ".,;:")) < len(s.text(id)) }
	if endsInStop(pair.from) != endsInStop(pair.to) {
		how = "the punctuation at its end"
	}
	advice := "if that is meant, pass --keys text"
	if spelling.Read(s.text(pair.from)).Plain == spelling.Read(s.text(pair.to)).Plain {
		advice += ", and if not, --keys value"
	}
	m.warnf("%s: the %s %s differs from %s in %s only by %s, and they are two %s of %s (%s); %s",
		later.file, noun, input.Quote(s.text(pair.from)), input.Quote(s.text(pair.to)), where, how, members, s.name, such(pair.count, noun), advice)
}

// lookalikes finds the texts that have the loose form of an earlier one.
func lookalikes(s *side) (miss nearMiss) {
	has := func(id int32) bool { return id >= 0 }
	if s.decl == nil {
		has = s.membersOf(anyColumn).has
	}
	forms := store.NewSet()
	var firstWith []int32 // by form
	for id := range int32(s.texts.Len()) {
		form := spelling.Loose(s.text(id))
		if bytes.Equal(form, s.text(id)) || !has(id) {
			continue // most texts are their own form, and are found in the set itself
		}
		other := s.texts.Find(form)
		if !has(other) {
			at := forms.Intern(form)
			if int(at) == len(firstWith) {
				firstWith = append(firstWith, id)
				continue
			}
			other = firstWith[at]
		}
		miss.note(max(id, other), min(id, other))
	}
	return miss
}

// What programs write for a missing value. The second kind may be a name, as NA is Namibia's, unless it stands among numbers.
const (
	missingValues       = "NaN nan NULL null n/a N/A <NA> NaT \\N #N/A #DIV/0! #REF! #VALUE! #NAME? -"
	missingAmongNumbers = "NA None"
)

func (m *matcher) warnOfMissingValues(s *side) {
	warn := func(id int32) {
		m.warnf("%s: %q looks like a missing value, but is read as a member of %s", s.firstWith(id).file, s.text(id), s.name)
	}
	for text := range strings.FieldsSeq(missingValues) {
		if id := s.texts.Find([]byte(text)); id >= 0 {
			warn(id)
		}
	}
	for text := range strings.FieldsSeq(missingAmongNumbers) {
		if id := s.texts.Find([]byte(text)); id >= 0 && s.isOnlyWord(id) {
			warn(id)
		}
	}
}

func (s *side) isOnlyWord(word int32) bool {
	for id := range int32(s.texts.Len()) {
		if id != word && spelling.Read(s.text(id)).Kind == spelling.Word {
			return false
		}
	}
	return s.texts.Len() > 1
}
