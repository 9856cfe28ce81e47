package postsolve

// undoFixColumn prices the column: z = c − aᵀy. If its bounds were equal, either
// sign is optimal. Otherwise presolve had shown that z has the sign of the
// bound that it chose, for all duals that are feasible without the column.
func (r *replay) undoFixColumn() {
	value, cost := r.interval(0)
	r.x[r.Col] = value
	r.z[r.Col] = r.settled(cost-r.dot(r.y), r.size(r.y))
}
