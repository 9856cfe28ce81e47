package postsolve

// undoForceRow gives the row the smallest dual of its side's sign that turns
// every column's reduced cost toward the bound that the column is at. A column
// asks for a dual of at least z/a, in the direction of that sign.
func (r *replay) undoForceRow() {
	sign, least := float64(r.Side), 0.0
	for k, j := range r.index {
		if needed := sign * r.z[j] / r.value[k]; needed > least {
			least = needed
		}
	}
	if least > 0 {
		r.raiseDual(sign * least)
	}
}
