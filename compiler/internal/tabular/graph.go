package tabular

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/lang/tree"
)

// graph is what the graph formats share: vertices numbered from 1, a line that
// declares the size, and edges given as rows of two ends and perhaps a weight.
type graph struct {
	*loader
	layout   *layout
	sizeLine int
	vertices [2]int // for each end of an edge
	declared int    // edges
	seen     int
	// symmetric says that an edge stands for both directions, so a directed
	// table gets two rows for it.
	symmetric bool
	weighted  bool

	weights vertexWeights
	// vertexColumns is the part of --columns that is about the node table.
	vertexColumns map[string]string

	record  record
	cells   [3][]byte
	digits  [2][]byte
	pending bool // the reverse of the last edge is still to come
}

// graphSource is the edges of a graph file.
type graphSource interface {
	source
	// fillVertices stores the vertex weights, once every edge has been read.
	fillVertices() error
	noteVertices()
}

func (l *loader) openGraph(kind string) (source, *layout, error) {
	g := &graph{loader: l, layout: &layout{kind: kind, numbers: &numberReader{decimal: '.', settled: "the format"}}}
	table := l.Tables[0]
	takesWeights := len(table.Sets) == 1 && len(table.Values) > 0 && kind != kindMatrix
	if len(table.Sets) != 2 && !takesWeights {
		return nil, nil, l.lines.ErrorAt(0, 0, "this is a graph (%s), which needs a table with two keys, and %s has %d", kind, table.Decl.Name.Text, len(table.Sets))
	}
	open := map[string]func() (source, error){kindDIMACS: g.openDIMACS, kindMETIS: g.openMETIS, kindMatrix: g.openMatrix}[kind]
	rows, err := open()
	if err != nil {
		return nil, nil, err
	}
	if takesWeights {
		rows, err = g.onlyVertices(rows)
		return rows, g.layout, err
	}
	g.splitOffVertices()
	if err := g.place(); err != nil {
		return nil, nil, err
	}
	return rows, g.layout, g.declareVertices()
}

// width returns the fields of an edge.
func (g *graph) width() int {
	if g.weighted {
		return 3
	}
	return 2
}

// place gives the two keys the ends, and the first number column the weight.
func (g *graph) place() error {
	p := &placer{loader: g.loader, data: []record{{line: g.sizeLine}}, width: g.width()}
	if err := p.byOption(); err != nil {
		return err
	}
	for _, w := range g.wanted {
		for _, k := range p.free() {
			if w.field == unplaced && w.twin == nil && (k < 2 && w.set != nil || k == 2 && w.decl.Type == tree.Number) {
				w.field = k
			}
		}
	}
	return p.complete()
}

// declareVertices makes every vertex a member, isolated or not.
func (g *graph) declareVertices() error {
	table := g.Tables[0]
	var digits []byte
	for k, column := range table.Decl.Keys {
		end := findWanted(g.wanted, column.Name.Text).field
		if end > 1 {
			return g.lines.ErrorAt(0, 0, "--columns gives the key %q the graph's weights", column.Name.Text)
		}
		count := float64(g.vertices[end])
		if err := g.Budget.Fits(count * (budget.PerKey + budget.PerColumn)); err != nil {
			return g.lines.ErrorAt(g.sizeLine, 0, "this line declares %s vertices: %v", budget.Count(count), err)
		}
		for v := 1; v <= g.vertices[end]; v++ {
			digits = strconv.AppendInt(digits[:0], int64(v), 10)
			key := table.Sets[k].Key(digits)
			if table.Sets[k].FindKey(key) >= 0 {
				continue
			}
			if _, err := g.addKey(column.Set, table.Sets[k], key); err != nil {
				return g.lines.ErrorAt(g.sizeLine, 0, "this line declares %d vertices: %v", g.vertices[end], err)
			}
			if v&0xffff == 0 && g.ctx.Err() != nil {
				return g.ctx.Err()
			}
		}
	}
	return nil
}

// noteVertices records in the edge table how many vertices the graph declares.
func (g *graph) noteVertices() {
	edges := g.Tables[0]
	for _, key := range edges.Decl.Keys {
		edges.Origin.Vertices = append(edges.Origin.Vertices, g.vertices[findWanted(g.wanted, key.Name.Text).field])
	}
}

// setSize takes the numbers of the size line.
func (g *graph) setSize(rows, columns, edges []byte) (err error) {
	g.sizeLine = g.lines.Number()
	for i, target := range []*int{&g.vertices[0], &g.vertices[1], &g.declared} {
		field := [][]byte{rows, columns, edges}[i]
		if *target, err = strconv.Atoi(string(field)); err != nil || *target < 0 || *target > budget.MaxCount {
			return g.lines.Errorf(0, "the size %s is not a count from 0 to the limit of %s", input.Quote(field), budget.Count(budget.MaxCount))
		}
	}
	if g.vertices[0] != g.vertices[1] && g.isOneSetGraph() {
		return g.lines.Errorf(0, "the matrix is not square, but both keys of the table %s are of one set", g.Tables[0].Decl.Name.Text)
	}
	return nil
}

// edge returns the row for an edge whose first end is in the given field of its line.
func (g *graph) edge(field int, u, v, weight []byte) (*record, error) {
	g.cells = [3][]byte{u, v, weight}
	for end, text := range g.cells[:2] {
		number := g.vertexNumber(text, end)
		if number == 0 {
			return nil, g.notAVertex(field+end, text, end)
		}
		if text[0] == '0' { // in these formats 007 is vertex 7
			g.digits[end] = strconv.AppendInt(g.digits[end][:0], int64(number), 10)
			g.cells[end] = g.digits[end]
		}
	}
	g.seen++
	g.pending = g.symmetric && !g.Tables[0].Decl.Undirected
	g.record = record{g.lines.Number(), g.cells[:]}
	return &g.record, nil
}

// edgeSyntax describes lines that each have an edge, after what strip takes off. Strip also says if the edge is symmetric.
func (g *graph) edgeSyntax(strip func(fields [][]byte) (edge [][]byte, symmetric bool)) syntax {
	isPlainVertex := func(text []byte, end int) bool { return text[0] != '0' && g.vertexNumber(text, end) > 0 }
	width, isDirected := g.width(), !g.Tables[0].Decl.Undirected
	return syntax{delimiter: anySpace, width: 1 + width, row: func(fields [][]byte) ([][]byte, bool) {
		edge, symmetric := strip(fields)
		if len(edge) != width || !isPlainVertex(edge[0], 0) || !isPlainVertex(edge[1], 1) {
			return nil, false
		}
		if g.weighted && slices.ContainsFunc(edge[2], func(b byte) bool { return !isGraphic(b) }) {
			return nil, false // it may hold a space that only nextFields knows
		}
		return edge, symmetric && isDirected
	}}
}

func (g *graph) expectsRow() bool { return !g.pending }

func (g *graph) countRowLines(lines int) { g.seen += lines }

// vertexNumber returns the vertex that a text names at one end of an edge, or 0 if it names none.
func (g *graph) vertexNumber(text []byte, end int) int {
	number, ok := parseDigits(text, 0)
	if !ok || number < 1 || number > float64(g.vertices[end]) {
		return 0
	}
	return int(number)
}

func (g *graph) notAVertex(field int, text []byte, end int) error {
	return g.lines.Errorf(field, "%s is not a vertex: line %d declares the vertices 1 to %d", input.Quote(text), g.sizeLine, g.vertices[end])
}

// reverse returns the other direction of the last edge.
func (g *graph) reverse() (*record, error) {
	g.pending = false
	g.cells[0], g.cells[1] = g.cells[1], g.cells[0]
	return &g.record, nil
}

// end compares the edges read with the edges declared.
func (g *graph) end() error {
	switch {
	case g.lines.Err() != nil:
		return g.lines.Err()
	case g.seen < g.declared:
		return g.lines.ErrorAt(g.sizeLine, 0, "this line declares %d edges, but the file ends after %d: is it cut short?", g.declared, g.seen)
	case g.seen > g.declared:
		g.warnf(g.sizeLine, "this line declares %d edges, but the file has %d; all are used", g.declared, g.seen)
	}
	return nil
}

// nextFields returns the words of the next line that skip does not reject, or nil at the end.
func nextFields(lines *input.Lines, reuse [][]byte, skip func(line []byte) bool) [][]byte {
	const most = 8 // more than any such line has
	for {
		line, ok := lines.Next()
		if !ok {
			return nil
		}
		if skip(line) {
			continue
		}
		fields := reuse[:0]
		for field := range bytes.FieldsSeq(line) {
			if fields = append(fields, field); len(fields) == most {
				break
			}
		}
		return fields
	}
}

func isPercentComment(line []byte) bool {
	line = trim(line)
	return len(line) == 0 || line[0] == '%'
}
