package answer

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// located is an entry and where it stands, for messages.
type located struct {
	entry
	place string
}

// Read reads an answer in any form, guarded or raw, as a value for each column.
func Read(ctx context.Context, in compiler.Input, p *lp.Problem, options compiler.Options) ([]float64, error) {
	text, err := compiler.ReadText(ctx, in, options)
	if err != nil {
		return nil, err
	}
	if text = bytes.TrimRight(text, " \t\n"); len(text) == 0 {
		return nil, fmt.Errorf("%s: the file is empty", in.Name)
	}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		all, err := parseJSON(in.Name, text)
		if err != nil {
			return nil, err
		}
		return assign(p, all)
	}
	all, err := parseCSV(in.Name, text)
	if err != nil {
		if listed, ok := parseListed(in.Name, text); ok {
			return assign(p, listed)
		}
		return nil, err
	}
	readings := [][]located{all, trimmed(all)}
	if unguarded, ok := withoutGuards(all); ok {
		readings = [][]located{unguarded, all, trimmed(unguarded)}
	}
	for _, reading := range readings {
		if x, err := assign(p, reading); err == nil {
			return x, nil
		}
	}
	return assign(p, readings[0])
}

func parseJSON(name string, text []byte) (all []located, err error) {
	var answer document
	if err := json.Unmarshal(text, &answer); err != nil {
		return nil, fmt.Errorf("%s: this is not an answer in JSON: %w", name, err)
	}
	if answer.Version != 1 || answer.Variables == nil {
		return nil, fmt.Errorf(`%s: an answer in JSON has "version": 1 and a list of "variables"`, name)
	}
	for i, e := range answer.Variables {
		all = append(all, located{e, fmt.Sprintf("%s: variable %d", name, i+1)})
	}
	return all, nil
}

// identity is the same for a variable with and without the empty cells after its keys.
func identity(name string, keys []string) string {
	return strings.TrimRight(name+"\x00"+strings.Join(keys, "\x00"), "\x00")
}

func assign(p *lp.Problem, all []located) ([]float64, error) {
	pending := make(map[string]*located, len(all))
	for i := range all {
		l := &all[i]
		if earlier := pending[identity(l.Name, l.Keys)]; earlier != nil && earlier.Value != l.Value {
			return nil, fmt.Errorf("%s: %s has another value at %s", l.place, lp.Label(l.Name, l.Keys), earlier.place)
		}
		pending[identity(l.Name, l.Keys)] = l
	}
	x := make([]float64, p.NumColumns())
	for _, family := range shown(p) {
		for j := family.First; j < family.First+family.Count && len(pending) > 0; j++ {
			if id := identity(family.Member(j)); pending[id] != nil {
				x[j] = pending[id].Value
				delete(pending, id)
			}
		}
	}
	for _, l := range all {
		if pending[identity(l.Name, l.Keys)] != nil {
			return nil, fmt.Errorf("%s: the problem has no variable %s", l.place, lp.Label(l.Name, l.Keys))
		}
	}
	fillHelpers(p, x)
	return x, nil
}

// fillHelpers gives the columns that answers leave out their values. One that stands
// for an abs, t, is the first entry of its rows t − e ≥ 0 and t + e ≥ 0.
func fillHelpers(p *lp.Problem, x []float64) {
	first := slices.IndexFunc(p.Names.Columns, func(f lp.Family) bool { return f.Helper })
	if first < 0 {
		return
	}
	if g := p.FactorGraph(); g != nil {
		fillFactors(p, g, x, p.Names.Columns[first].First)
		return
	}
	firstHelper := int32(p.Names.Columns[first].First)
	copy(x[firstHelper:], p.Lower[firstHelper:])
	for i := range p.Kind {
		if from, to := p.Rows.Span(i); from < to && p.Rows.Index[from] >= firstHelper && p.Rows.At(from) == 1 {
			t := p.Rows.Index[from]
			x[t] = min(x[t]+max(p.RowLower[i]-p.Rows.Dot(i, x), 0), p.Upper[t])
		}
	}
}

// fillFactors gives each factor of a graphical model the entry for its variables' likeliest labels.
func fillFactors(p *lp.Problem, g *lp.FactorGraph, x []float64, firstEntry int) {
	labels := make([]int32, len(g.Variables))
	for v, node := range g.Variables {
		for label, j := range node.Columns {
			if x[j] > x[node.Columns[labels[v]]] {
				labels[v] = int32(label)
			}
		}
	}
	given := slices.Clone(x[:firstEntry])
	g.Point(x, p.Cost, labels)
	copy(x, given)
}
