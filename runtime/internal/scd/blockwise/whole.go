package blockwise

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// layOutWhole copies the whole problem into the order of the sweeps.
func (k *Kernel) layOutWhole() {
	w := &k.whole
	k.listColumns()
	rowPlaces, entries := k.listRows()
	w.allocate(entries)
	w.objectiveLeftOut = k.Offset
	first := k.firstEntries()
	k.workers.EachLines(first, func(from, to int) {
		for place := from; place < to; place++ {
			k.copyColumn(place, first[place], rowPlaces)
		}
	})
	k.workers.Split(len(w.Rows), func(from, to int) {
		for place := from; place < to; place++ {
			i := int(w.rowOf[place])
			_, low, high := k.Row(i)
			w.Rows[place] = vector.Row{Low: low / k.scale[i], High: high / k.scale[i]}
		}
	})
	k.findCoupled()
	k.finish(w)
}

func (k *Kernel) listColumns() {
	w := &k.whole
	list := make([]int32, 0, k.NumColumns())
	for j, part := range k.roles {
		if part == single {
			list = append(list, int32(j))
		}
	}
	k.scramble(list)
	w.singles, w.blocks = int32(len(list)), make([]block, 0, len(k.groups)+len(k.Stars.Hubs))
	groups := slices.Clone(k.groups)
	k.scramble(groups)
	for _, row := range groups {
		first := len(list)
		list = append(list, k.Rows.Indexes(int(row))...)
		if len(list) > first {
			w.blocks = append(w.blocks, block{from: int32(first), to: int32(len(list)), least: k.RowLower[row], most: k.RowUpper[row]})
		}
	}
	w.firstStar = len(w.blocks)
	for star, hub := range k.Stars.Hubs {
		first := len(list)
		list = append(append(list, hub), k.Stars.Leaves[k.Stars.Start[star]:k.Stars.Start[star+1]]...)
		w.blocks = append(w.blocks, block{from: int32(first), to: int32(len(list))})
	}
	w.columnOf = list
}

// scramble shuffles each stretch of a list. A run is visited in the same order every time. If its
// columns shared their rows, as neighbours in a model do, that order would feed the swing instead of damping it.
func (k *Kernel) scramble(list []int32) {
	for stretch := range slices.Chunk(list, scrambledStretch) {
		scd.Shuffle(stretch, k.random)
	}
}

// listRows returns the place of each row, or leftOut, and the entries of those that have one.
func (k *Kernel) listRows() (places []int32, entries int) {
	w := &k.whole
	places = make([]int32, k.NumRows())
	w.rowOf = make([]int32, 0, k.Penalised()-len(k.Stars.Rows))
	list := func(abs bool) {
		for i, scale := range k.scale {
			if scale == 0 {
				places[i] = leftOut
			} else if (k.Kind[i] == lp.Abs) == abs {
				places[i] = int32(len(w.rowOf))
				w.rowOf = append(w.rowOf, int32(i))
				entries += len(k.Rows.Indexes(i))
			}
		}
	}
	if k.Kinds[lp.Abs] > 0 {
		list(true)
	}
	w.absRows = len(w.rowOf)
	list(false)
	return places, entries
}

// firstEntries returns where the entries of each place begin. They are those of the transposed matrix, less the ones in rows that blocks keep.
func (k *Kernel) firstEntries() []int32 {
	w, start := &k.whole, k.Transposed.Start
	first := make([]int32, len(w.columnOf)+1)
	k.workers.Split(len(w.columnOf), func(from, to int) {
		for place := from; place < to; place++ {
			j := w.columnOf[place]
			first[place+1] = start[j+1] - start[j]
			if k.roles[j] == inStar || k.roles[j] == inGroup && !k.InBlock[j] {
				first[place+1]--
			}
		}
	})
	for _, star := range w.blocks[w.firstStar:] { // the hub has a row for each leaf
		first[star.from+1] -= star.to - star.from - 2
	}
	for place := range w.columnOf {
		first[place+1] += first[place]
	}
	return first
}

func (k *Kernel) copyColumn(place int, first int32, rowPlaces []int32) {
	w, t := &k.whole, &k.Transposed
	j, next, squares := int(w.columnOf[place]), first, 0.0
	for e, end := t.Span(j); e < end; e++ {
		i := t.Index[e]
		if row := rowPlaces[i]; row != leftOut {
			entry := t.At(e) * k.scale[i]
			w.Index[next], w.Value[next] = row, entry
			squares += entry * entry
			next++
		}
	}
	w.Columns[place] = vector.Column{Cost: k.Cost[j], Lower: k.Lower[j], Upper: k.Upper[j], Reach: reachOf(squares, k.Upper[j]-k.Lower[j]), First: first}
}

// findCoupled marks the blocks in which two columns share a penalised row.
func (k *Kernel) findCoupled() {
	w := &k.whole
	k.workers.Split(len(w.blocks), func(from, to int) {
		if from == to {
			return
		}
		seenIn := make([]int32, len(w.Rows)) // a block + 1
		for number := from; number < to; number++ {
			b := &w.blocks[number]
			for _, i := range w.Index[w.Columns[b.from].First:w.Columns[b.to].First] {
				b.coupled = b.coupled || seenIn[i] == int32(number+1)
				seenIn[i] = int32(number + 1)
			}
		}
	})
}
