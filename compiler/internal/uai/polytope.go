package uai

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// polytope builds the LP. Observed variables are taken out of the factors. A factor that then has one
// variable only adds to the costs of its labels. Any other gets a column for each entry that is not 0.
type polytope struct {
	*Model
	*build.Builder
	first   []int32 // the column of each variable's label 0
	row     build.Linear
	numbers lp.Texts // "0", "1" and so on, for the keys
}

// Problem returns the LP over the model's local polytope, whose objective is the energy.
// It frees the tables as it goes, so a model serves once.
func (m *Model) Problem(ctx context.Context) (*lp.Problem, error) {
	p := &polytope{Model: m, Builder: build.New()}
	var joint []int32 // the factors that get columns
	entries, rows, nonzeros := 0, 2*len(m.labels), 0
	for f, factor := range m.factors {
		factor = m.condition(factor)
		if m.factors[f] = factor; len(factor.scope) == 1 || len(factor.scope) == 0 && !math.IsInf(factor.energies[0], 1) {
			continue
		}
		count := 0
		for _, energy := range factor.energies {
			if !math.IsInf(energy, 1) {
				count++
			}
		}
		joint, entries, rows, nonzeros = append(joint, int32(f)), entries+count, rows+1, nonzeros+count*(1+len(factor.scope))
		for _, v := range factor.scope {
			rows += int(m.labels[v])
		}
	}
	labels := 0
	for _, count := range m.labels {
		p.first, labels = append(p.first, int32(labels)), labels+int(count)
	}
	p.AddColumns(labels+entries, 0, 1, true)
	p.Reserve(rows, nonzeros+labels+rows)
	p.addVariables()
	p.addUnary()
	starts := p.addEntries(joint, labels, entries)
	ties := p.family("marginal", p.NumRows(), "factor", "variable", "label")
	for at, f := range joint {
		if at&0xff == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		p.addTies(&ties, f, starts[at])
		m.factors[f].energies = nil
	}
	p.Names.Rows = slices.DeleteFunc(append(p.Names.Rows, ties), func(f lp.Family) bool { return f.Count == 0 })
	return p.Finish(), nil
}

// condition returns the part of a factor that agrees with the evidence, without the observed variables.
func (m *Model) condition(f factor) factor {
	if m.observed == nil {
		return f
	}
	stride := 1
	for s, v := range slices.Backward(slices.Clone(f.scope)) {
		period := stride * int(m.labels[v])
		if m.observed[v] < 0 {
			stride = period
			continue
		}
		kept := f.energies[:0]
		for from := int(m.observed[v]) * stride; from < len(f.energies); from += period {
			kept = append(kept, f.energies[from:from+stride]...)
		}
		f = factor{slices.Delete(f.scope, s, s+1), kept}
	}
	return f
}

func (p *polytope) family(name string, first int, keys ...string) lp.Family {
	family := lp.Family{Name: name, First: first}
	for _, key := range keys {
		family.Keys = append(family.Keys, lp.KeyColumn{Label: key, Texts: &p.numbers})
	}
	return family
}

// name adds a member to a family.
func (p *polytope) name(family *lp.Family, keys ...int32) {
	family.Count++
	for k, key := range keys {
		family.Keys[k].IDs = append(family.Keys[k].IDs, key)
		for t := &p.numbers; len(t.End) <= int(key); t.End = append(t.End, uint32(len(t.Bytes))) {
			t.Bytes = strconv.AppendInt(t.Bytes, int64(len(t.End)), 10)
		}
	}
}

// addSum adds the row in which some neighbouring columns add up to a value.
func (p *polytope) addSum(family *lp.Family, from, count int32, value float64, keys ...int32) {
	p.row.Reset()
	for j := range count {
		p.row.Add(from+j, 1)
	}
	if p.AddRow(&p.row, value, value) {
		p.name(family, keys...)
	}
}

func (p *polytope) addVariables() {
	x, blocks := p.family("x", 0, "variable", "label"), p.family("one_label", 0, "variable")
	for v, count := range p.labels {
		for label := range count {
			p.name(&x, int32(v), label)
		}
		p.addSum(&blocks, p.first[v], count, 1, int32(v))
		p.ClaimSimplex(p.NumRows() - 1)
	}
	evidence := p.family("evidence", p.NumRows(), "variable")
	for v, label := range p.observed {
		for other := int32(0); label >= 0 && other < p.labels[v]; other++ {
			if other != label {
				p.addSum(&evidence, p.first[v]+other, 1, 0, int32(v))
			}
		}
	}
	p.Names.Columns, p.Names.Rows = []lp.Family{x}, []lp.Family{blocks, evidence}
}

// addUnary moves the factors of one variable, and of none, into the objective.
func (p *polytope) addUnary() {
	zeros := p.family("zero_entry", p.NumRows(), "factor", "label")
	for f, factor := range p.factors {
		for label := 0; len(factor.scope) <= 1 && label < len(factor.energies); label++ {
			switch energy := factor.energies[label]; {
			case len(factor.scope) == 0 && !math.IsInf(energy, 1):
				p.Offset += energy
			case len(factor.scope) == 0:
			case math.IsInf(energy, 1):
				p.addSum(&zeros, p.first[factor.scope[0]]+int32(label), 1, 0, int32(f), int32(label))
			default:
				p.Cost[int(p.first[factor.scope[0]])+label] += energy
			}
		}
	}
	p.Names.Rows = append(p.Names.Rows, zeros)
}

// addEntries gives the factors their costs and blocks, and returns the first column of each.
func (p *polytope) addEntries(joint []int32, first, count int) (starts []int32) {
	y, blocks := p.family("y", first, "factor", "entry"), p.family("one_entry", p.NumRows(), "factor")
	y.Helper, y.Keys[0].IDs, y.Keys[1].IDs = true, make([]int32, 0, count), make([]int32, 0, count)
	for _, f := range joint {
		start := int32(first + y.Count)
		for e, energy := range p.factors[f].energies {
			if !math.IsInf(energy, 1) {
				p.Cost[first+y.Count] = energy
				p.name(&y, f, int32(e))
			}
		}
		starts = append(starts, start)
		p.addSum(&blocks, start, int32(first+y.Count)-start, 1, f)
		p.ClaimSimplex(p.NumRows() - 1)
	}
	if p.Names.Rows = append(p.Names.Rows, blocks); count > 0 {
		p.Names.Columns = append(p.Names.Columns, y)
	}
	return starts
}

// addTies adds a factor's marginalisation rows.
func (p *polytope) addTies(family *lp.Family, f, next int32) {
	factor := p.factors[f]
	columns := make([]int32, len(factor.energies))
	for e, energy := range factor.energies {
		if columns[e] = -1; !math.IsInf(energy, 1) {
			columns[e], next = next, next+1
		}
	}
	period := len(columns) // after which a variable's label comes round again
	for _, v := range factor.scope {
		stride := period / int(p.labels[v])
		for label := range p.labels[v] {
			p.row.Reset()
			p.row.Add(p.first[v]+label, -1)
			for from := int(label) * stride; from < len(columns); from += period {
				for _, j := range columns[from : from+stride] {
					if j >= 0 {
						p.row.Add(j, 1)
					}
				}
			}
			if p.AddRow(&p.row, 0, 0) {
				p.name(family, f, v, label)
			}
		}
		period = stride
	}
}
