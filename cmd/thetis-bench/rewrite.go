package main

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// prepare returns the instance to run, which for a rewritten one is a file in the scratch folder.
func (s *settings) prepare(r rewritten) (instance, error) {
	if r.change == nil {
		return r.instance, nil
	}
	path, err := s.emit(r.instance)
	if err != nil {
		return instance{}, err
	}
	file, err := os.Open(path)
	if err != nil {
		return instance{}, err
	}
	p, err := compiler.ReadFile(s.ctx, compiler.MPS, compiler.Input{Name: path, Reader: file}, false, compiler.Options{})
	if err = errors.Join(err, file.Close()); err != nil {
		return instance{}, err
	}
	p.Names = nil
	file, err = os.Create(path + ".rewritten.mps")
	if err != nil {
		return instance{}, err
	}
	err = compiler.WriteFile(file, compiler.MPS, r.change(p), compiler.Form{})
	return instance{name: r.name, files: []string{file.Name()}}, errors.Join(err, file.Close())
}

type term struct {
	column int32
	value  float64
}

func termsOf(p *lp.Problem, i int) (terms []term) {
	for e, to := p.Rows.Span(i); e < to; e++ {
		terms = append(terms, term{p.Rows.Index[e], p.Rows.At(e)})
	}
	return terms
}

// withoutRows returns the columns of a problem that has no abs terms, as one from an MPS file.
func withoutRows(p *lp.Problem) *lp.Problem {
	return &lp.Problem{
		Maximize: p.Maximize, Offset: p.Offset, Rows: lp.Matrix{Start: []int32{0}, Value: []float64{}},
		Cost: slices.Clone(p.Cost), Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), Binary: slices.Clone(p.Binary),
	}
}

func addRow(p *lp.Problem, terms []term, lower, upper float64) {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	for _, t := range terms {
		p.Rows.Index, p.Rows.Value = append(p.Rows.Index, t.column), append(p.Rows.Value, t.value)
	}
	p.Rows.Start, p.Kind = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Kind, lp.General)
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
}

// shuffled returns a problem with its rows and its columns in a random order.
func shuffled(p *lp.Problem, seed uint64) *lp.Problem {
	random, q := rand.New(rand.NewPCG(seed, 16)), withoutRows(p)
	placeOf := random.Perm(p.NumColumns())
	for j, place := range placeOf {
		q.Cost[place], q.Lower[place], q.Upper[place], q.Binary[place] = p.Cost[j], p.Lower[j], p.Upper[j], p.Binary[j]
	}
	for _, i := range random.Perm(p.NumRows()) {
		terms := termsOf(p, i)
		for at := range terms {
			terms[at].column = int32(placeOf[terms[at].column])
		}
		addRow(q, terms, p.RowLower[i], p.RowUpper[i])
	}
	return q
}

// summedByHub adds up the rows x ≤ y of each y, which leaves a far weaker LP.
func summedByHub(p *lp.Problem) *lp.Problem {
	q, leaves := withoutRows(p), map[int32][]term{}
	for i := range p.Kind {
		terms := termsOf(p, i)
		slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.value, b.value) })
		if len(terms) == 2 && terms[0].value == -1 && terms[1].value == 1 && p.RowUpper[i] == 0 && math.IsInf(p.RowLower[i], -1) {
			leaves[terms[0].column] = append(leaves[terms[0].column], terms[1])
		} else {
			addRow(q, terms, p.RowLower[i], p.RowUpper[i])
		}
	}
	for _, hub := range slices.Sorted(maps.Keys(leaves)) {
		addRow(q, append(leaves[hub], term{hub, -float64(len(leaves[hub]))}), math.Inf(-1), 0)
	}
	return q
}

// withLimit adds a row that allows so many columns to be 1.
func withLimit(p *lp.Problem, most float64) *lp.Problem {
	q := withoutRows(p)
	for i := range p.Kind {
		addRow(q, termsOf(p, i), p.RowLower[i], p.RowUpper[i])
	}
	all := make([]term, p.NumColumns())
	for j := range all {
		all[j] = term{int32(j), 1}
	}
	addRow(q, all, math.Inf(-1), most)
	return q
}
