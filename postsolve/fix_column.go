package postsolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// undoFixColumn prices the column: z = c − aᵀy. If its bounds were equal, either
// sign is optimal. Otherwise presolve had shown that z has the sign of the
// bound that it chose, for all duals that are feasible without the column.
func (r *replay) undoFixColumn() {
	value, cost := r.interval(0)
	r.x[r.Col] = value
	r.z[r.Col] = cost - r.dot(r.y)
	if r.basis != nil { // as in raiseDual
		size := math.Abs(cost)
		for k, i := range r.index {
			size += math.Abs(r.value[k] * r.y[i])
		}
		if accuracy.Cancelled(r.z[r.Col], size) {
			r.z[r.Col] = 0
		}
	}
}
