package postsolve

// undoLinearise adds the column's part of Qx to its reduced cost, which may have either sign since
// the column is fixed. The other columns had their parts in their costs.
func (r *replay) undoLinearise() {
	if !r.ray {
		r.z[r.Col] += r.dot(r.x)
	}
}
