package ejection

import (
	"cmp"
	"slices"
)

// listRows lists each row's deciders, the binary ones first.
func (m *model) listRows() {
	lists := gather(2*len(m.rows), false, func(add func(list, index int32, value float64)) {
		for at, e := range m.entries {
			switch role := m.columns[e.column].role; {
			case role <= gate:
				add(2*e.row, int32(at), 0)
			case role == level:
				add(2*e.row+1, int32(at), 0)
			}
		}
	})
	m.inputs = gather(len(m.rows), false, func(add func(list, index int32, value float64)) {
		for at, e := range m.entries {
			if r := &m.rows[e.row]; m.columns[e.column].role == follower && (r.soft == none || m.softs[r.soft].follower != e.column) {
				add(e.row, int32(at), 0)
			}
		}
	})
	m.listed, m.rowStart, m.firstLevel = lists.Index, make([]int32, len(m.rows)+1), make([]int32, len(m.rows))
	for i := range m.rows {
		m.firstLevel[i], m.rowStart[i+1] = lists.Start[2*i+1], lists.Start[2*i+2]
	}
}

func (m *model) listLeaves() {
	m.leaves = gather(len(m.columns), true, func(add func(list, index int32, value float64)) {
		for j, c := range m.columns {
			if c.gate != none {
				add(c.gate, int32(j), c.cost)
			}
		}
	})
	m.leafBlocks = make([]int32, len(m.leaves.Index))
	for at, j := range m.leaves.Index {
		m.leafBlocks[at] = m.columns[j].block
	}
}

func (m *model) listBlocks(rows []int32) {
	for _, i := range rows {
		members := m.problem.Rows.Indexes(int(i))
		for _, j := range members {
			m.columns[j].class = m.classOf(j)
		}
		b := block{byCost: slices.Clone(members), byClass: slices.Clone(members)}
		slices.SortFunc(b.byCost, func(u, v int32) int { return cmp.Compare(m.columns[u].cost, m.columns[v].cost) })
		slices.SortFunc(b.byClass, func(u, v int32) int { return int(m.columns[u].class - m.columns[v].class) })
		b.leastCost = m.columns[b.byCost[0]].cost
		m.blocks = append(m.blocks, b)
	}
}

// classOf returns a member's gate, or else its longest row, numbered after the columns. A row over most of the problem tells no choices apart.
func (m *model) classOf(j int32) int32 {
	class, longest := m.columns[j].gate, int32(0)
	if class != none {
		return class
	}
	for _, e := range m.entriesOf(j) {
		length := m.rowStart[e.row+1] - m.rowStart[e.row]
		if length > longest && 2*int(length) <= len(m.columns) {
			class, longest = int32(len(m.columns))+e.row, length
		}
	}
	return class
}

// listMovers leaves out the members of a block that only its gates hold back. It takes its cheapest open member whenever they move.
func (m *model) listMovers() {
	isBound := make([]bool, len(m.blocks))
	for j := range m.columns {
		c := &m.columns[j]
		c.paired = len(m.pairs.Indexes(j))+len(m.conflicts.Indexes(j)) > 0
		if c.role == member && (c.paired || c.first < c.end) {
			isBound[c.block] = true
		}
	}
	for j, c := range m.columns {
		switch {
		case c.role == gate:
			m.gates = append(m.gates, int32(j))
		case c.role == single, c.role == level, c.role == member && isBound[c.block] && len(m.blocks[c.block].byCost) > 1:
			m.movers = append(m.movers, int32(j))
		}
	}
}
