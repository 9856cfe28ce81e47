package postsolve

import "github.com/lpabo/lpabo/internal/method/record"

// undoMoveSide gives the dual to the row that supplied the side it points at.
func (r *replay) undoMoveSide() {
	y := r.y[r.Row]
	if y*float64(r.Side) > 0 {
		r.y[r.Other] += y * r.numbers[0]
		r.y[r.Row] = 0
	}
	if r.basis == nil {
		return
	}
	sides := r.basis.RowSides
	switch {
	case r.isBasic(r.Row):
		if y != 0 { // it is loose
			r.loosen(true, r.Other)
		}
	case y*float64(r.Side) < 0:
		sides[r.Row] = -r.Side
	case y != 0 || sides[r.Row] == r.Side:
		sides[r.Row], sides[r.Other] = record.Neither, r.Side.Times(r.numbers[0])
	}
}
