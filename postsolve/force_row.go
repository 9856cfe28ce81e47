package postsolve

// undoForceRow gives the row the smallest dual of its side's sign that turns
// every column's reduced cost toward the bound that the column is at. A column
// asks for a dual of at least z/a, in the direction of that sign.
func (r *replay) undoForceRow() {
	sign, least, asking := float64(r.Side), 0.0, int32(0)
	for k, j := range r.index {
		if needed := sign * r.z[j] / r.value[k]; needed > least {
			least, asking = needed, j
		}
	}
	if least == 0 {
		return
	}
	r.raiseDual(sign * least)
	if r.basis != nil {
		if r.basis.BasicCols[asking] {
			r.loosen(true, r.Row)
		} else {
			r.exchange(asking, r.Side)
		}
		r.loosenPriced()
	}
}
