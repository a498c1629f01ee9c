package lp

import (
	"cmp"
	"hash/maphash"
	"slices"
	"unsafe"
)

// FactorGraph returns the problem as a factor graph, or nil if it is none. It goes by
// the rows alone, in any order and with either sign, and takes time linear in the nonzeros.
func (p *Problem) FactorGraph() *FactorGraph {
	inBlocks := 0
	for i, kind := range p.Kind {
		switch {
		case kind == Simplex:
			inBlocks += len(p.Rows.Indexes(i))
		case kind != Bound && (kind != General || p.RowLower[i] != 0 || p.RowUpper[i] != 0):
			return nil
		}
	}
	if inBlocks == 0 {
		return nil
	}
	r := &tieReader{Problem: p, graph: &FactorGraph{Barred: make([]bool, p.NumColumns())}, patterns: map[uint64][]int32{}, seed: maphash.MakeSeed()}
	if !r.readBlocks(inBlocks < p.NumColumns()) || !r.readTies() || !r.readFactors() {
		return nil
	}
	r.graph.bar()
	return r.graph
}

// tieReader recovers a factor graph from the rows.
type tieReader struct {
	*Problem
	graph    *FactorGraph
	blocks   []block
	blockOf  []int32 // by column
	ties     []tie
	patterns map[uint64][]int32 // Factor.Labels by a hash
	seed     maphash.Seed
}

// tie is a row in which some columns of one block add up to a column of another.
type tie struct{ row, label, factor int32 }

// readTies gives each block its role. A row of two columns does not say which is the
// label, so it waits for the others; if those leave it open, the earlier column is.
func (r *tieReader) readTies() bool {
	var pairs [][3]int32
	for i, kind := range r.Kind {
		if kind != General {
			continue
		}
		switch some, count, ok := r.sidesOf(i); {
		case !ok || min(count[0], count[1]) != 1:
			return false
		case count[0] == count[1]:
			pairs = append(pairs, [3]int32{int32(i), min(some[0], some[1]), max(some[0], some[1])})
		case count[0] == 1 && !r.add(int32(i), some[0], some[1]), count[1] == 1 && !r.add(int32(i), some[1], some[0]):
			return false
		}
	}
	for _, pair := range pairs {
		if !r.add(pair[0], pair[1], pair[2]) && !r.add(pair[0], pair[2], pair[1]) {
			return false
		}
	}
	return true
}

// sidesOf returns, for the coefficients 1 and −1 of a row, one column and how many there
// are. ok says that there is no other coefficient, and that each side lies in one block.
func (r *tieReader) sidesOf(i int) (some [2]int32, count [2]int, ok bool) {
	var blocks [2]int32
	for e, to := r.Rows.Span(i); e < to; e++ {
		side, j := 0, r.Rows.Index[e]
		if a := r.Rows.At(e); a == -1 {
			side = 1
		} else if a != 1 {
			return some, count, false
		}
		if count[side]++; count[side] == 1 {
			some[side], blocks[side] = j, r.blockOf[j]
		} else if blocks[side] != r.blockOf[j] {
			return some, count, false
		}
	}
	return some, count, blocks[0] != blocks[1]
}

// add records a tie, unless that would give a block both roles.
func (r *tieReader) add(row, label, entry int32) bool {
	variable, factor := &r.blocks[r.blockOf[label]], &r.blocks[r.blockOf[entry]]
	if variable.role == asFactor || factor.role == asVariable {
		return false
	}
	variable.role, factor.role = asVariable, asFactor
	r.ties = append(r.ties, tie{row, label, r.blockOf[entry]})
	return true
}

func (r *tieReader) readFactors() bool {
	g := r.graph
	for at := range r.blocks {
		if b := &r.blocks[at]; b.role != asFactor {
			b.number, g.Variables = int32(len(g.Variables)), append(g.Variables, Node{Columns: b.columns})
		}
	}
	slices.SortFunc(r.ties, func(a, b tie) int {
		if a.factor != b.factor {
			return int(a.factor - b.factor)
		}
		return cmp.Compare(r.blockOf[a.label], r.blockOf[b.label])
	})
	g.Factors = make([]Factor, 0, len(r.blocks)-len(g.Variables))
	var labels []int32
	for rest := r.ties; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].factor == rest[0].factor {
			count++
		}
		var ok bool
		if labels, ok = r.readFactor(rest[:count], labels); !ok {
			return false
		}
		rest = rest[count:]
	}
	return len(g.Factors)+len(g.Variables) == len(r.blocks) // or some loose columns are tied to nothing
}

// readFactor adds the factor of some ties, which are in order of variable. It works in labels, and returns that.
func (r *tieReader) readFactor(ties []tie, labels []int32) ([]int32, bool) {
	g, entries := r.graph, &r.blocks[ties[0].factor]
	f, width := Factor{Columns: entries.columns}, 0
	for _, t := range ties {
		if v := &r.blocks[r.blockOf[t.label]]; f.Scope == nil || f.Scope[len(f.Scope)-1] != v.number {
			f.Scope, width = append(f.Scope, v.number), width+len(v.columns)
			g.Variables[v.number].Factors = append(g.Variables[v.number].Factors, int32(len(g.Factors)))
		}
	}
	arity := len(f.Scope)
	if len(f.Columns)*arity > len(r.Rows.Index) { // too few nonzeros for each entry to be tied to each variable
		return nil, false
	}
	labels = append(labels[:0], make([]int32, len(f.Columns)*arity)...) // + 1, until all are read
	f.Ties = slices.Repeat([]int32{-1}, width)
	for s, first := 0, 0; s < arity; s++ {
		columns := g.Variables[f.Scope[s]].Columns
		for ; len(ties) > 0 && r.blockOf[ties[0].label] == r.blockOf[columns[0]]; ties = ties[1:] {
			t := ties[0]
			label := r.blocks[r.blockOf[t.label]].place(t.label)
			if f.Ties[first+label] >= 0 {
				return nil, false
			}
			f.Ties[first+label] = t.row
			for _, j := range r.Rows.Indexes(int(t.row)) {
				if j != t.label {
					slot := &labels[entries.place(j)*arity+s]
					if *slot != 0 {
						return nil, false
					}
					*slot = int32(label + 1)
				}
			}
		}
		for label, j := range columns {
			if f.Ties[first+label] < 0 && r.Upper[j] != 0 {
				return nil, false
			}
		}
		first += len(columns)
	}
	for at, label := range labels {
		if label > 0 {
			labels[at]--
		} else if r.Upper[f.Columns[at/arity]] != 0 {
			return nil, false
		}
	}
	hash := maphash.Bytes(r.seed, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(labels))), 4*len(labels)))
	if f.Labels = r.patterns[hash]; !slices.Equal(f.Labels, labels) {
		f.Labels = slices.Clone(labels)
		r.patterns[hash] = f.Labels
	}
	g.Factors = append(g.Factors, f)
	return labels, true
}
