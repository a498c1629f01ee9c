package blockwise

import "math"

// layOutPart copies the working set out of the whole problem.
func (k *Kernel) layOutPart(slack float64) {
	p := &k.part
	k.chooseColumns()
	entries := k.chooseRows(slack)
	p.allocate(entries)
	p.objectiveLeftOut = k.objective
	k.copyPart()
	k.finish(p)
}

// mergePart copies the working set's point back. It leaves the working values of the rows that it lacks as they were.
func (k *Kernel) mergePart() {
	w, p := &k.whole, &k.part
	k.split(len(p.columnOf), func(from, to int) {
		for at := from; at < to; at++ {
			w.Columns[p.columnOf[at]].X = p.Columns[at].X
		}
	})
	ratio := k.penalty / w.anchorPenalty
	k.split(len(w.Rows), func(from, to int) {
		for at := from; at < to; at++ {
			r := &w.Rows[at]
			if place := k.places[at]; place != leftOut {
				*r = p.Rows[place]
			} else {
				r.Working = r.Multiplier + ratio*w.anchorPulls[at]
			}
		}
	})
}

// chooseColumns lists the working columns and their blocks.
func (k *Kernel) chooseColumns() {
	w, p := &k.whole, &k.part
	list := p.columnOf[:0]
	for j := range w.singles {
		if k.keeps(j) {
			list = append(list, j)
		}
	}
	p.singles, p.blocks = int32(len(list)), p.blocks[:0]
	for _, b := range w.blocks[:w.firstStar] {
		first, outside := len(list), 0.0
		for j := b.from; j < b.to; j++ {
			if k.keeps(j) {
				list = append(list, j)
			} else {
				outside += w.Columns[j].X
			}
		}
		if members := len(list) - first; members == 0 || members == 1 && b.least == b.most {
			list = list[:first]
			continue
		}
		b.from, b.to, b.least, b.most = int32(first), int32(len(list)), b.least-outside, b.most-outside
		p.blocks = append(p.blocks, b)
	}
	p.firstStar = len(p.blocks)
	for _, b := range w.blocks[w.firstStar:] {
		first := len(list)
		list = append(list, b.from)
		for j := b.from + 1; j < b.to; j++ {
			if k.keeps(j) {
				list = append(list, j)
			}
		}
		if len(list) == first+1 && !k.keeps(b.from) {
			list = list[:first]
			continue
		}
		b.from, b.to = int32(first), int32(len(list))
		p.blocks = append(p.blocks, b)
	}
	p.columnOf = list
}

// chooseRows lists the working rows, and returns their entries in the working columns.
func (k *Kernel) chooseRows(slack float64) (entries int) {
	w, p := &k.whole, &k.part
	k.places = resized(k.places, len(w.Rows))
	counts := k.places
	clear(counts)
	for _, j := range p.columnOf {
		for _, i := range w.Index[w.Columns[j].First:w.Columns[j+1].First] {
			counts[i]++
		}
	}
	p.rowOf, p.absRows, k.lacksRows = p.rowOf[:0], 0, false
	for i, count := range counts {
		r := &w.Rows[i]
		rests := count == 0 && min(max(r.Working, r.Low), r.High) == r.Multiplier
		if rests || isSlack(r, slack) {
			k.places[i] = leftOut
			k.lacksRows = k.lacksRows || count > 0
			continue
		}
		k.places[i] = int32(len(p.rowOf))
		p.rowOf = append(p.rowOf, int32(i))
		entries += int(count)
		if i < w.absRows {
			p.absRows++
		}
	}
	return entries
}

// copyPart fills the working set, and takes its share off the objective that is left out.
func (k *Kernel) copyPart() {
	w, p := &k.whole, &k.part
	var next int32
	for at, j := range p.columnOf {
		c := w.Columns[j]
		first, end := c.First, w.Columns[j+1].First
		c.First = next
		var squares, spare float64
		for e := first; e < end; e++ {
			entry := w.Value[e]
			if place := k.places[w.Index[e]]; place != leftOut {
				p.Index[next], p.Value[next] = place, entry
				squares += entry * entry
				next++
			} else {
				spare = entry * entry // allows for a row that has since become tight
			}
		}
		c.Reach = reachOf(squares+spare, c.Upper-c.Lower)
		p.Columns[at] = c
		p.objectiveLeftOut -= c.Cost * c.X
	}
	for at, i := range p.rowOf {
		r := w.Rows[i]
		p.Rows[at] = r
		if at < p.absRows {
			p.objectiveLeftOut -= r.High * math.Abs(r.Working-r.Multiplier) / k.penalty
		}
	}
}
