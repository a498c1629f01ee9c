package tabular

import (
	"bytes"
	"slices"
	"strings"
)

// matrix reads the coordinate form of Matrix Market: an edge for each entry.
type matrix struct {
	*graph
	fields [][]byte
}

func (g *graph) openMatrix() (source, error) {
	line, _ := g.lines.Next()
	banner := strings.Fields(strings.ToLower(string(bytes.TrimLeft(line, "% "))))
	if len(banner) != 5 || banner[0] != "matrixmarket" {
		return nil, g.lines.Errorf(0, "a Matrix Market file starts with a line such as \"%%%%MatrixMarket matrix coordinate pattern symmetric\" (see --format)")
	}
	if banner[2] != "coordinate" || !slices.Contains([]string{"pattern", "real", "double", "integer"}, banner[3]) ||
		banner[4] != "general" && banner[4] != "symmetric" {
		return nil, g.lines.Errorf(0, "only coordinate matrices that are pattern, real or integer, and general or symmetric, are graphs; this one is %q", strings.Join(banner[2:], " "))
	}
	g.weighted, g.symmetric = banner[3] != "pattern", banner[4] == "symmetric"
	size := nextFields(g.lines, nil, isPercentComment)
	if len(size) != 3 {
		return nil, g.lines.Errorf(0, "expected the size: rows, columns and entries")
	}
	if err := g.setSize(size[0], size[1], size[2]); err != nil {
		return nil, err
	}
	if g.symmetric && g.vertices[0] != g.vertices[1] {
		return nil, g.lines.Errorf(0, "a symmetric matrix must be square")
	}
	return &matrix{graph: g}, nil
}

func (m *matrix) syntax() syntax {
	return m.edgeSyntax(func(fields [][]byte) ([][]byte, bool) { return fields, m.symmetric })
}

func (m *matrix) next() (*record, error) {
	if m.pending {
		return m.reverse()
	}
	switch m.fields = nextFields(m.lines, m.fields, isPercentComment); {
	case m.fields == nil:
		return nil, m.end()
	case len(m.fields) == 2 && !m.weighted:
		return m.edge(1, m.fields[0], m.fields[1], nil)
	case len(m.fields) == 3 && m.weighted:
		return m.edge(1, m.fields[0], m.fields[1], m.fields[2])
	}
	return nil, m.lines.Errorf(0, "expected a row, a column and, unless the matrix is a pattern, a value")
}
