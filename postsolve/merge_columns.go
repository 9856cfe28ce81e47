package postsolve

import "github.com/lpabo/lpabo/internal/base/arith"

// undoMergeColumns splits x = x₁ + s x₂ within both columns' bounds. Each merged
// bound was a sum of one bound of each, so z and s z point at those.
func (r *replay) undoMergeColumns() {
	s, merged := r.numbers[0], r.x[r.Col]
	lower, upper := r.interval(1)
	otherLower, otherUpper := r.interval(3)
	other := arith.Clamp(0, otherLower, otherUpper)
	own := merged - s*other
	if within := arith.Clamp(own, lower, upper); within != own {
		own, other = within, arith.Clamp((merged-within)/s, otherLower, otherUpper)
	}
	r.x[r.Col], r.x[r.Other] = own, other
	r.z[r.Other] = s * r.z[r.Col]
}
