package branch

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// round is simple rounding (Achterberg, Constraint Integer Programming, section 9.1): where no row locks
// one way of a fractional column, the optimum stays feasible as the column moves that way.
func (w *worker) round() {
	if !w.uses(part.Rounding) || len(w.problem.Indicators) > 0 || !w.allRoundable() {
		return
	}
	w.trial = append(w.trial[:0], w.x...)
	for _, j := range w.fractional {
		if w.trial[j] = math.Ceil(w.x[j]); w.locks[mip.LowerOf(j)] == 0 {
			w.trial[j]--
		}
	}
	if w.problem.Offset+floats.Dot(w.problem.Cost, w.trial) <= w.ceiling {
		w.offer(w.trial)
	}
}

func (w *worker) isRoundable(j int32) bool { return w.locks[2*j] == 0 || w.locks[2*j+1] == 0 }

func (w *worker) allRoundable() bool {
	for _, j := range w.fractional {
		if !w.isRoundable(j) {
			return false
		}
	}
	return true
}
