package tabular

import "github.com/thetis-lp/thetis/compiler/internal/input"

// dimacs reads "p edge n m", then "e u v" lines, "a u v w" arcs, or PACE's bare "u v".
// Among them may be vertex weights, "n v w", and lines that do not change the graph.
type dimacs struct {
	*graph
	problem string // the second word of the p line
	fields  [][]byte

	// The format has "v" lines for coordinates, which follow a "d" line. Without
	// one, published vertex cover instances use "v vertex weight".
	geometric bool
	vWeights  vertexWeights
	oddVLine  int // the first "v" line that is not a vertex and a weight
}

func (g *graph) openDIMACS() (source, error) {
	d := &dimacs{graph: g}
	fields := nextFields(g.lines, nil, func(line []byte) bool {
		d.geometric = d.geometric || designator(line) == 'd'
		return isPreamble(line)
	})
	if len(fields) != 4 || string(fields[0]) != "p" {
		return nil, g.lines.Errorf(0, "a DIMACS graph starts with a line such as \"p edge 10 20\"")
	}
	d.problem = string(fields[1])
	switch d.problem {
	case "cnf", "wcnf", "hs", "min":
		return nil, g.lines.Errorf(2, "this is a DIMACS %q file, not a graph", d.problem)
	}
	if err := g.setSize(fields[2], fields[2], fields[3]); err != nil {
		return nil, err
	}
	// The first edge shows whether there are weights.
	g.lines.Peek(func(line []byte) bool { return !isNoEdge(line) })
	first := nextFields(g.lines.Preview(), nil, isNoEdge)
	g.weighted = len(first) == 4 || len(first) == 3 && isNumeric(first[0])
	return d, nil
}

// designator returns the letter that gives a line's type, or 0 if its first word is longer.
func designator(line []byte) byte {
	line = trim(line)
	if len(line) > 1 && isBlank(line[1]) {
		return line[0]
	}
	return 0
}

// isRemark reports whether a line is empty or a comment. Here a comment needs no space after its c.
func isRemark(line []byte) bool {
	line = trim(line)
	return len(line) == 0 || line[0] == 'c' || line[0] == '#' || line[0] == '%'
}

// isPreamble reports whether a line may come before the p line.
func isPreamble(line []byte) bool {
	return isRemark(line) || designator(line) == 'd' || designator(line) == 'x'
}

func isNoEdge(line []byte) bool {
	switch designator(line) {
	case 'n', 'v', 'd', 'x', 's', 'b', 'l':
		return true
	}
	return isRemark(line)
}

func (d *dimacs) next() (*record, error) {
	if d.pending {
		return d.reverse()
	}
	for {
		d.fields = nextFields(d.lines, d.fields, isRemark)
		if d.fields == nil {
			return nil, d.finish()
		}
		var err error
		switch string(d.fields[0]) {
		case "n":
			err = d.readNode()
		case "v":
			err = d.readVertex()
		case "d":
			d.geometric = true
		case "x": // a parameter of the graph's generator
		case "s", "b", "l": // a solution, a bound or a label, which some programs append
		default:
			return d.readEdge()
		}
		if err != nil {
			return nil, err
		}
	}
}

func (d *dimacs) syntax() syntax { return d.edgeSyntax(withoutEdgeMark) }

func withoutEdgeMark(fields [][]byte) (edge [][]byte, symmetric bool) {
	switch string(fields[0]) {
	case "e":
		return fields[1:], true
	case "a":
		return fields[1:], false
	}
	return fields, true
}

func (d *dimacs) readEdge() (*record, error) {
	var edge [][]byte
	edge, d.symmetric = withoutEdgeMark(d.fields)
	field := 1 + len(d.fields) - len(edge)
	switch {
	case len(edge) == 2 && !d.weighted:
		return d.edge(field, edge[0], edge[1], nil)
	case len(edge) == 3 && d.weighted:
		return d.edge(field, edge[0], edge[1], edge[2])
	}
	return nil, d.lines.Errorf(0, "expected an edge such as \"e 1 2\", with a weight only if the first edge has one")
}

func (d *dimacs) readNode() error {
	if d.problem == "max" || d.problem == "asn" {
		d.warnf(d.lines.Number(), "the \"n\" lines of a %s file mark special vertices, and are not read; list those in a table of their own", input.Quote("p "+d.problem))
		return nil
	}
	if len(d.fields) != 3 {
		return d.lines.Errorf(0, "expected a vertex and its weight, such as \"n 1 20\"")
	}
	vertex := d.vertexNumber(d.fields[1], 0)
	if vertex == 0 {
		return d.notAVertex(2, d.fields[1], 0)
	}
	return d.addWeights(&d.weights, vertex, d.fields[2])
}

func (d *dimacs) readVertex() error {
	const cliqueMember = 2 // the fields of "v vertex" in an appended solution
	switch {
	case d.geometric || len(d.fields) == cliqueMember:
	case len(d.fields) == 3 && d.vertexNumber(d.fields[1], 0) > 0:
		return d.addWeights(&d.vWeights, d.vertexNumber(d.fields[1], 0), d.fields[2])
	case d.oddVLine == 0:
		d.oddVLine = d.lines.Number()
	}
	return nil
}

func (d *dimacs) finish() error {
	switch {
	case d.geometric:
	case d.oddVLine > 0:
		d.warnf(d.oddVLine, "no \"v\" line is read, as this one is not a vertex and its weight, and no \"d\" line declares coordinates")
	case len(d.weights.entries) == 0:
		d.weights = d.vWeights
	case len(d.vWeights.entries) > 0:
		d.warnf(d.vWeights.entries[0].line, "no \"v\" line is read, as the \"n\" lines give the vertex weights")
	}
	if len(d.weights.entries) > 0 {
		d.weights.perVertex = 1
	}
	if 2*d.seen == d.declared && d.seen > 0 {
		d.warnf(d.sizeLine, "this line declares twice the %d edges that the file has; some writers count both directions, but check that it is not cut short", d.seen)
		return d.lines.Err()
	}
	return d.end()
}
