package postsolve

// undoTightenBound hands back the multiplier of a bound that no longer exists.
// That bound was the row plus its other columns' bounds, so its multiplier goes
// to those in the same proportions. The dual objective cannot fall, and each
// new multiplier points at a finite side.
func (r *replay) undoTightenBound() {
	if z := r.z[r.Col]; z*float64(r.Side) > 0 {
		r.raiseDual(z / r.numbers[0])
		r.z[r.Col] = 0
	}
}
