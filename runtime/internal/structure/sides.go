package structure

import (
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
)

// GraphBesideSideRows returns a problem as a factor graph and a few inequalities on its labels, or nil if it is not that.
func GraphBesideSideRows(p *lp.Problem) (graph *lp.FactorGraph, rows []int32) {
	for i, kind := range p.Kind {
		switch {
		case kind == lp.Simplex || kind == lp.Bound || kind == lp.General && p.RowLower[i] == 0 && p.RowUpper[i] == 0:
		case kind == lp.Abs || p.RowLower[i] == p.RowUpper[i] || len(rows) == mostSideRows:
			return nil, nil
		default:
			rows = append(rows, int32(i))
		}
	}
	if rows == nil {
		return nil, nil
	}
	core := *p
	core.Kind = slices.Clone(p.Kind)
	for _, row := range rows {
		core.Kind[row] = lp.Bound
	}
	graph = GraphOf(&core)
	if graph == nil || !areOnLabels(p, graph, rows) {
		return nil, nil
	}
	return graph, rows
}

// areOnLabels reports whether every column of some rows is a label of a variable.
func areOnLabels(p *lp.Problem, graph *lp.FactorGraph, rows []int32) bool {
	isOther := slices.Repeat([]bool{true}, p.NumColumns())
	for _, v := range graph.Variables {
		for _, j := range v.Columns {
			isOther[j] = false
		}
	}
	return !slices.ContainsFunc(rows, func(row int32) bool {
		return slices.ContainsFunc(p.Rows.Indexes(int(row)), func(j int32) bool { return isOther[j] })
	})
}
