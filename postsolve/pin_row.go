package postsolve

// undoPinRow leaves the point alone, since the row's dual has the right sign already.
func (r *replay) undoPinRow() {
	if r.basis != nil && !r.isBasic(r.Row) {
		r.basis.RowSides[r.Row] = r.Side
	}
}
