package compiler

import (
	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// MemoryNeeded estimates the bytes that it takes to compile and solve a problem,
// at the rates by which [Options.MaxMemory] is enforced.
func MemoryNeeded(p *lp.Problem) float64 {
	// The tables are gone by now. They held about one cell for each nonzero.
	perColumn, perNonzero := budget.PerColumn, budget.PerNonzero+budget.PerCell
	if g := p.FactorGraph(); g != nil && len(g.Factors) > 0 {
		perColumn, perNonzero = budget.PerMarginalColumn, budget.PerMarginalNonzero
	}
	bytes := p.NumColumns()*perColumn + p.NumRows()*budget.PerRow + len(p.Rows.Index)*perNonzero
	if p.Names == nil {
		return float64(bytes)
	}
	counted := map[*lp.Texts]bool{}
	for _, families := range [][]lp.Family{p.Names.Columns, p.Names.Rows} {
		for _, family := range families {
			for _, key := range family.Keys {
				if !counted[key.Texts] {
					counted[key.Texts] = true
					bytes += len(key.Texts.End)*budget.PerKey + 2*len(key.Texts.Bytes)
				}
			}
		}
	}
	return float64(bytes)
}
