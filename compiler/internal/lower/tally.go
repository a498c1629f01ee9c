package lower

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// tally is what a run of a statement gives beside its rows.
type tally struct {
	rows keyLog
	// passes counts the rows that a constraint has written, with those that were dropped.
	passes   int
	hasTerms bool    // a variable has had a coefficient other than 0
	costs    costLog // only in a part of the objective
}

func (t *tally) reset() {
	for k, ids := range t.rows.ids {
		t.rows.ids[k] = ids[:0]
	}
	t.rows.count, t.passes, t.hasTerms = 0, 0, false
	t.costs.terms.Reset()
	t.costs.constants = t.costs.constants[:0]
}

// handOver moves the contents to another tally, and takes its storage for the next run.
func (t *tally) handOver(other *tally) {
	*t, *other = *other, *t
	t.rows.bindings = other.rows.bindings
	if t.rows.ids == nil {
		t.rows.ids = make([][]int32, len(other.rows.ids))
	}
	t.reset()
}

// add takes in the tally of a later part, but for its costs.
func (t *tally) add(other *tally) {
	for k, ids := range other.rows.ids {
		t.rows.ids[k] = append(t.rows.ids[k], ids...)
	}
	t.rows.count += other.rows.count
	t.passes += other.passes
	t.hasTerms = t.hasTerms || other.hasTerms
}

// keyLog collects the keys of a family as its members are made.
type keyLog struct {
	bindings []eval.Binding
	ids      [][]int32
	count    int
}

// track adds the bindings that are new, and returns for each of the log's
// keys so far whether it is among them.
func (k *keyLog) track(bindings []eval.Binding) (active []bool) {
	for _, binding := range bindings {
		if !slices.Contains(k.bindings, binding) {
			k.bindings, k.ids = append(k.bindings, binding), append(k.ids, nil)
		}
	}
	for _, binding := range k.bindings {
		active = append(active, slices.Contains(bindings, binding))
	}
	return active
}

// record notes the current keys for one more member.
func (k *keyLog) record(active []bool) {
	k.count++
	for i := range k.ids {
		id := int32(-1)
		if i < len(active) && active[i] {
			id = *k.bindings[i].ID
		}
		k.ids[i] = append(k.ids[i], id)
	}
}

func (k *keyLog) family(name string, line, first int) lp.Family {
	family := lp.Family{Name: name, Line: line, First: first, Count: k.count}
	for i, binding := range k.bindings {
		family.Keys = append(family.Keys, lp.KeyColumn{Label: binding.Name, IDs: k.ids[i], Texts: binding.Set.Texts})
	}
	return family
}
