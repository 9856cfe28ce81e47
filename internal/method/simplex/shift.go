package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// A fault that is not clear is put down to the rounding of the model's data. The
// datum with the largest part in it is shifted, because there the change is
// relatively least. The judge says how far, so that a model with a clear fault
// keeps it.

type modelShifts struct {
	boundMoved, costMoved map[int32]float64
}

// ends reports whether a sound ray ends the solve. It keeps the ray either way.
func (s *Solver) ends(ray *proof.Ray, shift func() bool) bool {
	s.Ray = ray
	return s.options.Judge == nil || s.options.Judge.Clear(ray) || !shift()
}

// left returns what remains of an allowance, unless that is too little to matter.
func left(allowance, used float64) float64 {
	const usable = 0.99
	if used < usable*allowance {
		return allowance - used
	}
	return 0
}

// boundRoom returns how much further a bound of variable j may move.
func (s *Solver) boundRoom(j int32, bound float64) float64 {
	allowance := accuracy.Zero * math.Abs(bound)
	if judge, cols := s.options.Judge, s.cols; judge != nil {
		at := lp.Place{Index: int(j)}
		if at.Index >= cols {
			at = lp.Place{Row: true, Index: at.Index - cols}
		}
		allowance = max(allowance, judge.AllowedSideShift(at, bound*s.scale[j])/s.scale[j])
	}
	return left(allowance, s.boundMoved[j])
}

// costRoom returns how much further the cost of a column may move.
func (s *Solver) costRoom(j int32) float64 {
	allowance := accuracy.Zero * math.Abs(s.cost[j])
	if judge := s.options.Judge; judge != nil && allowance > 0 {
		allowance = max(allowance, judge.AllowedCostShift(int(j))*s.scale[j]/math.Abs(s.costScale))
	}
	return left(allowance, s.costMoved[j])
}

// nudge returns v moved by at least one unit in the last place, and by at most limit.
func nudge(v, by, limit float64) float64 {
	moved := v + math.Copysign(min(math.Abs(by), limit), by)
	if math.Abs(moved-v) < math.Abs(by) {
		return math.Nextafter(moved, math.Copysign(math.Inf(1), by))
	}
	return moved
}

// widen lets variable j reach a value, until the bounds are restored.
func (d *data) widen(j int32, to float64) {
	d.lower[j], d.upper[j] = min(d.lower[j], to), max(d.upper[j], to)
}

// shiftModelBound moves a bound for good, to lessen the violation of a basic variable
// whose row of the tableau is loaded. It reports whether it could.
func (s *Solver) shiftModelBound(leaving int32) bool {
	by, bound := s.violation(leaving)
	best, rate, room := leaving, 1.0, s.boundRoom(leaving, bound)
	for _, j := range s.row.Index {
		entry, allowed := s.row.Value[j], s.boundRoom(j, s.x[j])
		if math.Abs(entry) > singular && math.Abs(entry)*allowed > math.Abs(rate)*room {
			best, rate, room, bound = j, entry, allowed, s.x[j]
		}
	}
	if room == 0 {
		return false
	}
	moved := nudge(bound, by/rate, room)
	s.boundMoved[best] += math.Abs(moved - bound)
	s.original.widen(best, moved)
	s.widen(best, moved)
	if best != leaving {
		s.x[best] = moved
		s.completeColumns(s.x, refined)
	}
	return true
}

// shiftModelCost changes a cost for good, to lessen the gain along the move of a
// nonbasic variable. It reports whether it could.
func (s *Solver) shiftModelCost(entering int32, move []float64) bool {
	best, rate, room := entering, 0.0, 0.0
	for j, entry := range move[:s.cols] {
		if math.Abs(entry) <= singular {
			continue
		}
		if allowed := s.costRoom(int32(j)); math.Abs(entry)*allowed > math.Abs(rate)*room {
			best, rate, room = int32(j), entry, allowed
		}
	}
	if room == 0 {
		return false
	}
	moved := nudge(s.cost[best], -s.d[entering]/rate, room)
	s.costMoved[best] += math.Abs(moved - s.cost[best])
	s.original.cost[best], s.cost[best] = moved, moved
	s.computeReducedCosts(refined)
	return true
}
