package postsolve

// undoAddRow keeps Aᵀy as it is: the dual of "row + v · equation" is also v
// times a dual of the equation, which may have either sign.
func (r *replay) undoAddRow() {
	r.y[r.Other] += r.numbers[0] * r.y[r.Row]
}

// undoShiftCost is the same for the objective, which keeps c − Aᵀy as it is.
func (r *replay) undoShiftCost() {
	r.y[r.Row] += r.datum(r.numbers[0])
}
