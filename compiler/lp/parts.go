package lp

// Parts returns for each column the first column of its part: the columns that are connected
// through rows. Only those that joins accepts connect anything, and any other is a part by itself.
func (p *Problem) Parts(joins func(j int32) bool) []int32 {
	parent := make([]int32, p.NumColumns())
	for j := range parent {
		parent[j] = int32(j)
	}
	root := func(j int32) int32 {
		for parent[j] != j {
			j, parent[j] = parent[j], parent[parent[j]]
		}
		return j
	}
	for i := range p.Kind {
		first := int32(-1)
		for _, j := range p.Rows.Indexes(i) {
			if !joins(j) {
				continue
			}
			if j = root(j); first < 0 {
				first = j
			}
			parent[max(first, j)], first = min(first, j), min(first, j)
		}
	}
	for j := range parent { // a parent comes before its children
		parent[j] = parent[parent[j]]
	}
	return parent
}
