package lp

import "slices"

// Structure names a shape of problem that a scheme can ask for. The values are
// part of the plugin protocol.
type Structure string

// The structures. Bound rows are allowed in all of them, and costs of any sign.
const (
	// Any fits every problem.
	Any Structure = ""
	// AllBinary has no continuous column.
	AllBinary Structure = "binary"
	// Covering has binary columns and Cover rows.
	Covering Structure = "covering"
	// Packing has binary columns and Pack rows.
	Packing Structure = "packing"
	// Monotone is Covering or Packing.
	Monotone Structure = "monotone"
	// Blocks has at least one Simplex row, and anything else beside it.
	Blocks Structure = "blocks"
	// Labelling has binary columns, each in a Simplex row, and Abs rows.
	Labelling Structure = "labelling"
	// Factors is a [FactorGraph] whose labels are binary columns.
	Factors Structure = "factors"
)

// Meaning describes the structure to a user. It is empty for an unknown one.
func (s Structure) Meaning() string {
	switch s {
	case Any:
		return "any problem"
	case AllBinary:
		return "a problem whose variables are all binary"
	case Covering:
		return "a covering problem (binary variables, and only cover rows)"
	case Packing:
		return "a packing problem (binary variables, and only pack rows)"
	case Monotone:
		return "a covering or a packing problem"
	case Blocks:
		return "a problem with simplex rows"
	case Labelling:
		return "a labelling problem (every variable binary and in a simplex row, and no other constraint)"
	case Factors:
		return "a factor graph (simplex rows for variables and for factors, tied by marginalisation rows, as in std:map)"
	}
	return ""
}

// Structures returns every structure that the problem has.
func (p *Problem) Structures() []Structure {
	var count [Abs + 1]int
	inBlocks := 0
	for i, kind := range p.Kind {
		count[kind]++
		if kind == Simplex {
			inBlocks += len(p.Rows.Indexes(i))
		}
	}
	binary := !slices.Contains(p.Binary, false)
	rows := p.NumRows() - count[Bound]
	found := []Structure{Any}
	add := func(holds bool, s Structure) {
		if holds {
			found = append(found, s)
		}
	}
	add(binary, AllBinary)
	add(binary && count[Cover] == rows, Covering)
	add(binary && count[Pack] == rows, Packing)
	add(binary && max(count[Cover], count[Pack]) == rows, Monotone)
	add(count[Simplex] > 0, Blocks)
	add(binary && count[Simplex]+count[Abs] == rows && inBlocks == p.NumColumns(), Labelling)
	if g := p.FactorGraph(); g != nil {
		add(!slices.ContainsFunc(g.Variables, func(v Node) bool {
			return slices.ContainsFunc(v.Columns, func(j int32) bool { return !p.Binary[j] })
		}), Factors)
	}
	return found
}
