package tabular

import "github.com/thetis-lp/thetis/compiler/internal/input"

// dimacs reads "p edge n m", then "e u v" lines, "a u v w" arcs, or PACE's bare "u v".
type dimacs struct {
	*graph
	fields [][]byte
}

func (g *graph) openDIMACS() (source, error) {
	fields := nextFields(g.lines, nil, isDIMACSComment)
	if len(fields) != 4 || string(fields[0]) != "p" {
		return nil, g.lines.Errorf(0, "a DIMACS graph starts with a line such as \"p edge 10 20\"")
	}
	switch problem := string(fields[1]); problem {
	case "cnf", "wcnf", "hs", "min":
		return nil, g.lines.Errorf(2, "this is a DIMACS %q file, not a graph", problem)
	}
	if err := g.setSize(fields[2], fields[2], fields[3]); err != nil {
		return nil, err
	}
	// The first edge shows whether there are weights.
	var first [][]byte
	ahead, _ := g.lines.Peek(func(line []byte) bool { return !isDIMACSComment(line) && !isVertexLine(line) })
	if len(ahead) > 0 {
		first = nextFields(g.lines.Preview(), nil, func(line []byte) bool { return isDIMACSComment(line) || isVertexLine(line) })
	}
	g.weighted = len(first) == 4 || len(first) == 3 && isNumeric(first[0])
	return &dimacs{graph: g}, nil
}

func isVertexLine(line []byte) bool {
	line = trim(line)
	return len(line) > 1 && (line[0] == 'n' || line[0] == 'v') && isBlank(line[1])
}

func (d *dimacs) next() (*record, error) {
	if d.pending {
		return d.reverse()
	}
	d.fields = nextFields(d.lines, d.fields, func(line []byte) bool {
		if isVertexLine(line) {
			d.warnf(d.lines.Number(), "lines such as %s describe vertices, and are not read; give costs in a table of their own", input.Quote(line))
		}
		return isDIMACSComment(line) || isVertexLine(line)
	})
	if d.fields == nil {
		if 2*d.seen == d.declared && d.seen > 0 {
			d.warnf(d.sizeLine, "this line declares twice the %d edges that the file has; some writers count both directions, but check that it is not cut short", d.seen)
			return nil, d.lines.Err()
		}
		return nil, d.end()
	}
	edge, field := d.fields, 1
	mark := string(edge[0])
	if d.symmetric = mark != "a"; mark == "e" || mark == "a" {
		edge, field = edge[1:], 2
	}
	switch {
	case len(edge) == 2 && !d.weighted:
		return d.edge(field, edge[0], edge[1], nil)
	case len(edge) == 3 && d.weighted:
		return d.edge(field, edge[0], edge[1], edge[2])
	}
	return nil, d.lines.Errorf(0, "expected an edge such as \"e 1 2\", with a weight only if the first edge has one")
}
