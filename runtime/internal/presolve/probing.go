package presolve

import (
	"cmp"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/propagate"
)

// isMixed reports whether a problem has rows that are neither covers, packs nor blocks. In any other,
// the rules for sets and graphs find what there is, and a complemented column would spoil its structure.
func (d *draft) isMixed() bool {
	has := func(kind lp.RowKind) bool { return slices.Contains(d.Kind, kind) }
	return has(lp.General) || has(lp.Partition) || has(lp.Cover) && has(lp.Pack)
}

// probe tries both values of each binary column, those in the most rows first. A value that cannot hold fixes the column.
// Another column that both values force is fixed if they agree, and otherwise tied to it or to its complement.
func probe(d *draft) {
	if !d.isMixed() || len(d.Rows.Index) > largestProbed {
		return
	}
	d.allow(probingPasses, probingPassesIfSmall)
	p := &prober{draft: d, trail: propagate.NewTrail(d.Problem), forced: make([]int8, d.NumColumns()), mayTie: d.tiable()}
	if !p.trail.Propagate() {
		return // fixByRows names the place
	}
	barren := 0
	for _, j := range d.binariesByDegree() {
		before, known := p.trail.Work, len(p.trail.Fixed)+p.ties
		if p.trail.Lower[j] < p.trail.Upper[j] && !p.isTied(j) && !p.try(j) {
			d.clash = int(j)
			return
		}
		barren++
		if len(p.trail.Fixed)+p.ties > known {
			barren = 0
		}
		if !d.spend(p.trail.Work-before) || barren > mostBarrenProbes {
			break
		}
	}
	for _, j := range p.trail.Fixed {
		d.fix(int(j), p.trail.Lower[j])
		if p.isTied(j) { // rows may go because of the fixing, which the tie would override
			d.tied[j] = 0
		}
	}
}

type prober struct {
	*draft
	trail *propagate.Trail
	// forced is 1 + the value that a column gets when the probed one is 0, or else 0.
	forced []int8
	mayTie []bool
	ties   int
}

func (p *prober) isTied(j int32) bool { return p.tied != nil && p.tied[j] != 0 }

// try probes a column, and reports whether the problem can still hold.
func (p *prober) try(j int32) bool {
	t, level := p.trail, len(p.trail.Fixed)
	t.Assign(j, 0)
	if !t.Propagate() {
		t.Backtrack(level)
		return t.Assign(j, 1) && t.Propagate()
	}
	atZero := slices.Clone(t.Fixed[level+1:])
	for _, k := range atZero {
		p.forced[k] = 1 + int8(t.Lower[k])
	}
	t.Backtrack(level)
	t.Assign(j, 1)
	var agreed []int32
	holds := t.Propagate()
	for _, k := range t.Fixed[level+1:] {
		switch {
		case !holds || p.forced[k] == 0:
		case p.forced[k] == 1+int8(t.Lower[k]):
			agreed = append(agreed, k)
		default:
			p.tie(k, j, t.Lower[k] == 1)
		}
	}
	t.Backtrack(level)
	if !holds {
		t.Assign(j, 0)
	}
	for _, k := range agreed {
		t.Assign(k, float64(p.forced[k]-1))
	}
	for _, k := range atZero {
		p.forced[k] = 0
	}
	return t.Propagate()
}

// tie makes column k equal to j or to its complement, or else j to k. A column that others are tied to stays.
func (p *prober) tie(k, j int32, equal bool) {
	if !p.mayTie[k] {
		k, j = j, k
	}
	if !p.mayTie[k] || p.isTied(j) {
		return
	}
	if p.tied == nil {
		p.tied = make([]int32, p.NumColumns())
	}
	p.tied[k] = j + 1
	if !equal {
		p.tied[k] = -(j + 1)
	}
	p.mayTie[k], p.mayTie[j] = false, false
	p.ties++
	p.tellIfPaying(p.ties, p.NumColumns())
}

// tiable marks the columns that another can replace in every row with no rounding, and without breaking up a block or an abs term.
func (d *draft) tiable() []bool {
	may := slices.Clone(d.Binary)
	for i, kind := range d.Kind {
		if kind == lp.Simplex || kind == lp.Abs || kind != lp.Bound && !propagate.HasWholeData(d.Problem, i) {
			for _, j := range d.Rows.Indexes(i) {
				may[j] = false
			}
		}
	}
	return may
}

func (d *draft) binariesByDegree() (columns []int32) {
	degree := make([]int32, d.NumColumns())
	for _, j := range d.Rows.Index {
		degree[j]++
	}
	for j, binary := range d.Binary {
		if binary && d.isFree(int32(j)) {
			columns = append(columns, int32(j))
		}
	}
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(degree[b], degree[a]) })
	return columns
}
