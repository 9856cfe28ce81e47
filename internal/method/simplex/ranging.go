package simplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/lp"
)

// As a basic column's cost rises by 1, the reduced costs fall by its row of the tableau. As a binding
// side rises by 1, the basic values fall by its column. A range ends where the first of those has
// used up its room. So each takes one solve, in time that follows its nonzeros, and none needs another.

// leastRate is what refinement leaves of rounding. At a degenerate vertex, any real entry of
// the tableau ends a range, however small.
const leastRate = accuracy.Zero * accuracy.Zero

// Ranges returns, for an optimal basis, the interval of each wanted column's cost or
// row's right-hand side over which the basis stays optimal. A row's
// right-hand side is its active side, or its nearer one if it is not binding.
// An equation's two sides move together.
func (s *Solver) Ranges(states []lp.Basis, wanted []int32, workers team.Runner) ([]lp.Interval, error) {
	if err := s.load(states); err != nil {
		return nil, err
	}
	s.tightenTolerances(ToSources)
	s.trackAll()
	const perTask = 16 // each may take anything from nanoseconds to a millisecond
	shared, found, rangers := s.measureRooms(), make([]lp.Interval, len(wanted)), make([]*ranger, workers.Size())
	workers.Run((len(wanted)+perTask-1)/perTask, func(task, worker int) {
		if rangers[worker] == nil {
			rangers[worker] = s.newRanger(shared)
		}
		for k := task * perTask; k < min(len(wanted), (task+1)*perTask) && s.ctx.Err() == nil; k++ {
			found[k] = rangers[worker].rangeOf(wanted[k])
		}
	})
	s.Delicate = slices.ContainsFunc(rangers, func(r *ranger) bool { return r != nil && r.Delicate })
	return found, s.stopped()
}

// room is how far a number may fall, and how far it may rise. Neither is negative.
type room [2]float64

const down, up = 0, 1

var unlimited = room{math.Inf(1), math.Inf(1)}

// keep narrows a datum's room so that a number that falls at a rate, as the datum rises, stays in its own.
// It reports whether the basis has changed.
func (r *room) keep(of *room, rate float64) (narrowed bool) {
	negative := math.Float64bits(rate) >> 63 // which cannot be predicted
	rate = math.Abs(rate)
	if limit := of[negative]; limit < r[up]*rate {
		r[up], narrowed = limit/rate, true
	}
	if limit := of[negative^1]; limit < r[down]*rate {
		r[down], narrowed = limit/rate, true
	}
	return narrowed
}

// around returns the interval that a scaled room gives a value of the model.
func (r room) around(value, scale float64) lp.Interval {
	end := func(by float64) float64 {
		if sum := value + by*scale; !accuracy.Cancelled(sum, math.Abs(value)) {
			return sum
		}
		return 0
	}
	a, b := end(-r[down]), end(r[up])
	return lp.Interval{Lower: min(a, b), Upper: max(a, b)}
}

// rooms has the room to move of each variable's reduced cost, and of each position's value, without their noise.
type rooms struct{ ofPrice, ofValue []room }

func (s *Solver) measureRooms() rooms {
	r := rooms{slices.Repeat([]room{unlimited}, len(s.x)), make([]room, len(s.basis))}
	for j, w := range s.ways {
		d := s.multiplier(int32(j)) * s.scale[j] / s.costScale
		if w&rise != 0 {
			r.ofPrice[j][down] = max(0, d)
		}
		if w&fall != 0 {
			r.ofPrice[j][up] = max(0, -d)
		}
	}
	for k, j := range s.basis {
		x := s.value(j) / s.scale[j]
		r.ofValue[k] = room{max(0, x-s.lower[j]), max(0, s.upper[j]-x)}
	}
	return r
}

// ranger is one worker's copy of the solver. It shares all but the space of a solve.
type ranger struct {
	Solver
	rooms
	denoising
}

func (s *Solver) newRanger(shared rooms) *ranger {
	r := &ranger{Solver: *s, rooms: shared}
	vector := func() *lu.Vector { return lu.NewVector(nil, len(s.basis), leastRate) }
	r.column, r.inverseRow, r.spare, r.row = vector(), vector(), vector(), lu.NewVector(nil, len(s.x), leastRate)
	r.factors, r.sums = s.factors.Reader(), make([]arith.LongSum, len(s.basis))
	r.samples = [...]*lu.Vector{vector(), vector()}
	r.random = rand.New(&r.source)
	return r
}

func (r *ranger) rangeOf(j int32) lp.Interval {
	r.source.Seed(uint64(j), 0) // so that it does not matter which worker has it
	if int(j) >= r.cols {
		return r.sideRange(j)
	}
	c := r.ofPrice[j]
	if position := r.position[j]; position != nonbasic {
		r.inverseRow.Clear()
		r.inverseRow.Set(position, 1)
		r.factors.BTRAN(r.inverseRow)
		r.multiplyRow()
		c = r.narrow(line{entries: r.row, solved: r.inverseRow, of: j}, r.ofPrice)
	}
	return c.around(r.model.Cost[j], r.costScale/r.scale[j])
}

func (r *ranger) sideRange(j int32) lp.Interval {
	c, activity, lower, upper := unlimited, r.value(j), r.lower[j], r.upper[j]
	side := r.restingPlace(j)
	if middle := (lower + upper) / 2; arith.Finite(middle) && math.Abs(r.x[j]-middle) <= r.primalTolerance(j, middle) &&
		r.position[j] != nonbasic {
		side = lower // a tie, whichever way it was rounded
	}
	switch {
	case side != lower && side != upper: // a free row
	case r.position[j] != nonbasic:
		if side == lower {
			c[up] = 0
		}
		if side == upper {
			c[down] = 0
		}
	default:
		r.setColumn(r.column, j)
		r.factors.FTRAN(r.column)
		c = r.narrow(line{entries: r.column, solved: r.column, of: j}, r.ofValue)
		if side < upper { // a side cannot pass the other
			c[up] = min(c[up], upper-side)
		} else if side > lower {
			c[down] = min(c[down], side-lower)
		}
	}
	return c.around(activity, r.scale[j])
}

// narrow applies the room of each entry of a line. A small entry that would decide may be
// rounding, and counts only if it is not.
func (r *ranger) narrow(l line, of []room) room {
	const small = 1e-5 // beside the largest entry; rounding is far below it on all but singular bases
	index, values, largest := l.entries.Index, l.entries.Value, 1.0
	for _, k := range index {
		if size := math.Abs(values[k]); size > largest {
			largest = size
		}
	}
	sure, doubtful := unlimited, r.doubtful[:0]
	for _, k := range index {
		if math.Abs(values[k]) <= small*largest {
			doubtful = append(doubtful, k)
		} else if sure.keep(&of[k], values[k]) && sure == (room{}) {
			return sure
		}
	}
	r.doubtful = slices.DeleteFunc(doubtful, func(k int32) bool {
		c := sure
		return math.Abs(values[k]) <= leastRate || !c.keep(&of[k], values[k])
	})
	r.denoise(l)
	for _, k := range r.doubtful {
		r.Delicate = sure.keep(&of[k], values[k]) || r.Delicate
	}
	return sure
}
