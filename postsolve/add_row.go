package postsolve

// undoAddRow keeps Aᵀy as it is: the dual of "row + v · equation" is also v
// times a dual of the equation, which may have either sign.
func (r *replay) undoAddRow() {
	r.addDual(r.Other, r.numbers[0]*r.y[r.Row])
	if r.basis != nil && r.isBasic(r.Other) && r.y[r.Other] != 0 {
		r.loosen(true, r.Other)
	}
}

// undoShiftCost is the same for the objective, which keeps c − Aᵀy as it is.
func (r *replay) undoShiftCost() {
	r.addDual(r.Row, r.datum(r.numbers[0]))
	if r.basis != nil && r.isBasic(r.Row) {
		r.loosen(true, r.Row)
	}
}
