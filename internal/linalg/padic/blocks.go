package padic

import "slices"

// match gives each row of a nonsingular matrix a column with an entry in it. It starts
// from the pivots, and replaces those that were fill by augmenting paths.
func match(columns []Line, pivots []step, watch Watch) (columnOf []int32, err error) {
	columnOf = slices.Repeat([]int32{none}, len(columns))
	var unmatched []int32
	for _, s := range pivots {
		if slices.ContainsFunc(columns[s.column], func(e Entry) bool { return e.Index == s.row }) {
			columnOf[s.row] = s.column
		} else {
			unmatched = append(unmatched, s.column)
		}
	}
	seen := make([]int, len(columns))
	var augment func(j int32, search int) bool
	augment = func(j int32, search int) bool {
		seen[j] = search
		k := slices.IndexFunc(columns[j], func(e Entry) bool { return columnOf[e.Index] == none })
		if k < 0 {
			k = slices.IndexFunc(columns[j], func(e Entry) bool {
				return seen[columnOf[e.Index]] != search && augment(columnOf[e.Index], search)
			})
		}
		if k >= 0 {
			columnOf[columns[j][k].Index] = j
		}
		return k >= 0
	}
	for k := 0; k < len(unmatched) && err == nil; k++ {
		augment(unmatched[k], k+1)
		err = watch(0)
	}
	return columnOf, err
}

// components returns the diagonal blocks of a matrix that has no 0 on its diagonal, by
// Tarjan's method. A block's columns have entries only in its own and in earlier blocks.
func components(columns []Line) (blocks [][]int32) {
	const finished = 1<<31 - 1
	reach := make([]int32, len(columns)) // the earliest place on the stack, from 1, that each can reach
	var stack []int32
	all := make([]int32, 0, len(columns))
	var visit func(j int32)
	visit = func(j int32) {
		stack = append(stack, j)
		place := int32(len(stack))
		reach[j] = place
		for _, e := range columns[j] {
			if reach[e.Index] == 0 {
				visit(e.Index)
			}
			reach[j] = min(reach[j], reach[e.Index])
		}
		if reach[j] < place {
			return
		}
		first := len(all)
		all, stack = append(all, stack[place-1:]...), stack[:place-1]
		blocks = append(blocks, all[first:])
		for _, k := range all[first:] {
			reach[k] = finished
		}
	}
	for j := range columns {
		if reach[j] == 0 {
			visit(int32(j))
		}
	}
	return blocks
}

// transpose returns the rows of a square matrix for its columns.
func transpose(columns []Line) []Line {
	counts, total := make([]int, len(columns)), 0
	for _, column := range columns {
		total += len(column)
		for _, e := range column {
			counts[e.Index]++
		}
	}
	rows, all := make([]Line, len(columns)), make(Line, total)
	for i, count := range counts {
		rows[i], all = all[:0:count], all[count:]
	}
	for j, column := range columns {
		for _, e := range column {
			rows[e.Index] = append(rows[e.Index], Entry{int32(j), e.Value})
		}
	}
	return rows
}
