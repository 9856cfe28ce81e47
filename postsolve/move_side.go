package postsolve

// undoMoveSide gives the dual to the row that supplied the side it points at.
func (r *replay) undoMoveSide() {
	if y := r.y[r.Row]; y*float64(r.Side) > 0 {
		r.y[r.Other] += y * r.numbers[0]
		r.y[r.Row] = 0
	}
}
