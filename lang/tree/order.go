package tree

import "slices"

// File returns the table whose file t reads, which may be t itself.
func (t *Table) File() *Table {
	if t.From != nil {
		return t.From
	}
	return t
}

// ReadingOrder returns the tables that have a file of their own. They are in
// source order, except that the Source of a set comes before the set's other
// uses. Tables that wait for each other are left out; a checked model has none.
func (m *Model) ReadingOrder() (order []*Table) {
	read := map[*Table]bool{}
	waitsFor := map[*Table][]*Table{}
	for _, t := range m.Tables {
		for _, key := range t.Keys {
			if source := key.Set.Source; source != nil && source != t.File() {
				waitsFor[t.File()] = append(waitsFor[t.File()], source)
			}
		}
	}
	entered := map[*Table]bool{}
	var visit func(t *Table) bool
	visit = func(t *Table) bool {
		if !entered[t] {
			entered[t] = true
			if read[t] = !slices.ContainsFunc(waitsFor[t], func(source *Table) bool { return !visit(source) }); read[t] {
				order = append(order, t)
			}
		}
		return read[t]
	}
	for _, t := range m.Tables {
		visit(t.File())
	}
	return order
}
