package postsolve

import "github.com/lpabo/lpabo/internal/base/arith"

// undoCoverRow moves the column until the row holds. That direction costs
// nothing and harms no other row, and the row's dual stays 0.
func (r *replay) undoCoverRow() {
	a, rest := r.numbers[0], r.dot(r.x)
	lower, upper := r.interval(1)
	activity := rest + a*r.x[r.Col]
	if within := arith.Clamp(activity, lower, upper); within != activity {
		r.x[r.Col] = (within - rest) / a
	}
}
