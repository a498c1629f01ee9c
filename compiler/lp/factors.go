package lp

// FactorGraph is a [Problem] seen as the local polytope of a graphical model.
//
// A variable is a Simplex row, with a column for each label. So is a factor, with a
// column for each entry of its table, though its row may be left out as the others imply it.
// Every other row is a Bound or a tie: for one factor and one label of one variable, it
// says that the entries with that label add up to the label's column.
type FactorGraph struct {
	Variables []Node
	Factors   []Factor
	// Barred marks the columns that are 0 in every point of the relaxation, as
	// far as the bounds and arc consistency show. So each label that is not
	// barred has such an entry in each of its factors.
	Barred []bool
	// Infeasible says that some variable or factor has only barred columns.
	Infeasible bool
}

// Node is a variable of a graphical model: a choice of one label.
type Node struct {
	// Columns has the column of each label.
	Columns []int32
	// Factors lists those that have the variable in their scope.
	Factors []int32
}

// Factor is a table of costs over some variables. A combination of labels
// without an entry is forbidden.
type Factor struct {
	// Columns has the column of each entry.
	Columns []int32
	// Scope lists different variables.
	Scope []int32
	// Labels[e*len(Scope)+s] is the label that entry e gives to Scope[s]. Factors of one pattern share it.
	Labels []int32
	// Ties has the row for each label of Scope[0], then of Scope[1], and so on. A barred label may have −1.
	Ties []int32
}

// Point sets x to the answer that gives each variable a label, and each factor its
// cheapest entry for those. It reports whether every factor had one that is not
// barred; any other gets no entry. cost is the problem's.
func (g *FactorGraph) Point(x, cost []float64, labels []int32) (allowed bool) {
	clear(x)
	allowed = true
	for v, variable := range g.Variables {
		if len(variable.Columns) == 0 { // a simplex row that can never hold
			allowed = false
			continue
		}
		j := variable.Columns[labels[v]]
		x[j], allowed = 1, allowed && !g.Barred[j]
	}
	for at := range g.Factors {
		f := &g.Factors[at]
		best, arity, first := int32(-1), len(f.Scope), labels[f.Scope[0]]
	entries:
		for e, j := range f.Columns {
			if f.Labels[e*arity] != first {
				continue
			}
			for s, v := range f.Scope {
				if f.Labels[e*arity+s] != labels[v] {
					continue entries
				}
			}
			if !g.Barred[j] && (best < 0 || cost[j] < cost[best]) {
				best = j
			}
		}
		if best < 0 {
			allowed = false
		} else {
			x[best] = 1
		}
	}
	return allowed
}

// bar spreads Barred by arc consistency: an entry goes with any of its labels,
// and a label with the last of its entries in any factor.
func (g *FactorGraph) bar() {
	barred := func(columns []int32) (count int) {
		for _, j := range columns {
			if g.Barred[j] {
				count++
			}
		}
		return count
	}
	var queue []int32
	queued := make([]bool, len(g.Factors))
	push := func(factors ...int32) {
		for _, f := range factors {
			if !queued[f] {
				queued[f], queue = true, append(queue, f)
			}
		}
	}
	for _, v := range g.Variables {
		if barred(v.Columns) > 0 {
			push(v.Factors...)
		}
	}
	for f := range g.Factors {
		if barred(g.Factors[f].Columns) > 0 {
			push(int32(f))
		}
	}
	var supported []bool
	for ; len(queue) > 0; queue = queue[1:] {
		f := &g.Factors[queue[0]]
		supported = append(supported[:0], make([]bool, len(f.Ties))...)
		g.support(f, supported)
		tie := 0
		for _, v := range f.Scope {
			for _, j := range g.Variables[v].Columns {
				if !supported[tie] && !g.Barred[j] {
					g.Barred[j] = true
					push(g.Variables[v].Factors...)
				}
				tie++
			}
		}
		queued[queue[0]] = false
	}
	for _, v := range g.Variables {
		g.Infeasible = g.Infeasible || barred(v.Columns) == len(v.Columns)
	}
}

// support bars a factor's entries that have a barred label, and marks the ties of the others.
func (g *FactorGraph) support(f *Factor, supported []bool) {
	for e, j := range f.Columns {
		labels := f.Labels[e*len(f.Scope):]
		for s := 0; s < len(f.Scope) && !g.Barred[j]; s++ {
			g.Barred[j] = g.Barred[g.Variables[f.Scope[s]].Columns[labels[s]]]
		}
		for s, tie := 0, 0; s < len(f.Scope) && !g.Barred[j]; s++ {
			supported[tie+int(labels[s])] = true
			tie += len(g.Variables[f.Scope[s]].Columns)
		}
	}
}
