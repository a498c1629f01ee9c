// Package explain describes to its author what a model became, and what would be done with it.
package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Problem returns the sizes, sample rows, structure and memory of a problem. The
// model is nil for a solver file.
func Problem(p *lp.Problem, model *tree.Model, memoryLimit float64) string {
	memory := "about " + humanize.Bytes(uint64(max(compiler.MemoryNeeded(p), 1e6))) + " beyond the program's own"
	if !math.IsInf(memoryLimit, 1) {
		memory += ", and the limit is " + humanize.Bytes(uint64(memoryLimit))
	}
	return section("Size", Size(p)) +
		section("Variables", variables(p)...) +
		section("Objective", objective(p)) +
		section("Constraints", constraints(p, model)...) +
		section("Sample rows", samples(p)...) +
		section("Structure", structure(p)) +
		section("Memory", memory)
}

// Size counts a problem's parts in a phrase.
func Size(p *lp.Problem) string {
	terms := 0
	for _, kind := range p.Kind {
		if kind == lp.Abs {
			terms++
		}
	}
	size := Count(p.NumColumns(), "variable") + ", " + Count(p.NumRows()-terms, "constraint")
	if terms > 0 {
		size += ", " + Count(terms, "abs term")
	}
	return size + " and " + Count(len(p.Rows.Index), "nonzero")
}

// Count writes a number and a noun that takes an s.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return comma(n) + " " + noun + "s"
}

func comma(n int) string { return humanize.Comma(int64(n)) }

// section indents lines under a title, and lines up the cells that tabs divide them into.
func section(title string, lines ...string) string {
	if len(lines) == 0 {
		lines = []string{"none"}
	}
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintf(table, "%s\n  %s\n\n", title, strings.Join(lines, "\n  ")) // a Builder never fails
	_ = table.Flush()
	return out.String()
}

// heading returns the cells that name a family and its line.
func heading(f lp.Family) string {
	if f.Listed {
		return "(the file's)\t-"
	}
	var labels []string
	for _, key := range f.Keys {
		labels = append(labels, cmp.Or(key.Label, "_"))
	}
	if f.Line == 0 {
		return lp.Label(f.Name, labels) + "\t-"
	}
	return lp.Label(f.Name, labels) + "\t" + strconv.Itoa(f.Line)
}

// mix names the classes that a family's members are in, with their counts if there are several.
func mix(f lp.Family, classOf func(index int) string) string {
	var classes []string
	counts := map[string]int{}
	for index := f.First; index < f.First+f.Count; index++ {
		class := classOf(index)
		if counts[class]++; counts[class] == 1 {
			classes = append(classes, class)
		}
	}
	if len(classes) > 1 {
		for k, class := range classes {
			classes[k] = comma(counts[class]) + " " + class
		}
	}
	return cmp.Or(strings.Join(classes, ", "), "-")
}

func variables(p *lp.Problem) []string {
	lines := []string{"NAME\tLINE\tCOUNT\tTYPE"}
	for _, f := range p.Names.Columns {
		kinds := mix(f, func(j int) string {
			switch {
			case f.Helper && !p.Binary[j]:
				return "real, added for abs"
			case p.Lower[j] == p.Upper[j]:
				return "fixed"
			case p.Binary[j]:
				return "binary"
			}
			return "real"
		})
		lines = append(lines, heading(f)+"\t"+comma(f.Count)+"\t"+kinds)
	}
	return lines
}

func constraints(p *lp.Problem, model *tree.Model) []string {
	kindNames := [...]string{lp.General: "general", lp.Cover: "cover", lp.Pack: "pack", lp.Partition: "partition", lp.Simplex: "simplex", lp.Bound: "bound", lp.Abs: "abs term"}
	lines := []string{"NAME\tLINE\tROWS\tNONZEROS\tKIND"}
	for _, f := range p.Names.Rows {
		if f.Count > 0 {
			nonzeros := int(p.Rows.Start[f.First+f.Count] - p.Rows.Start[f.First])
			lines = append(lines, heading(f)+"\t"+comma(f.Count)+"\t"+comma(nonzeros)+"\t"+mix(f, func(i int) string { return kindNames[p.Kind[i]] }))
		}
	}
	if model != nil {
		for _, c := range model.Constraints {
			line, _ := model.Source.Position(c.Name.Span.From)
			if !slices.ContainsFunc(p.Names.Rows, func(f lp.Family) bool { return f.Name == c.Name.Text && f.Line == line }) {
				lines = append(lines, heading(lp.Family{Name: c.Name.Text, Line: line})+"\t0\t0\tnothing matches, or every row always holds")
			}
		}
	}
	if len(lines) == 1 {
		return nil
	}
	return lines
}

// structure describes the most telling of a problem's structures.
func structure(p *lp.Problem) string {
	if !slices.Contains(p.Binary, true) {
		return "a linear program (no variable is binary)"
	}
	found := p.Structures()
	for _, s := range []lp.Structure{lp.Labelling, lp.Covering, lp.Packing, lp.Factors, lp.Blocks} {
		if slices.Contains(found, s) {
			return s.Meaning()
		}
	}
	if slices.Contains(found, lp.AllBinary) {
		return "a general problem (binary variables, and rows that are neither all cover nor all pack)"
	}
	return "a general problem (binary and continuous variables)"
}
