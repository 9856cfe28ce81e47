package simplex

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// rangingPivot is the size below which an entry of the tableau does not limit a range.
const rangingPivot = 1e-11

// Ranges returns, for an optimal basis, the interval of each column's cost and
// of each row's right-hand side over which the basis stays optimal. A row's
// right-hand side is its active side, or its nearer one if it is not binding.
// An equation's two sides move together.
func (s *Solver) Ranges(colBasis, rowBasis []lp.Basis) (cost, side []lp.Interval, err error) {
	if err := s.load(slices.Concat(colBasis, rowBasis)); err != nil {
		return nil, nil, err
	}
	s.tightenTolerances(accuracy.Zero)
	s.trackAll()
	n := len(s.model.Cost)
	for j := range s.x {
		if err := s.stopped(); err != nil {
			return nil, nil, err
		}
		if j < n {
			cost = append(cost, s.costChange(int32(j)).around(s.model.Cost[j], s.costScale/s.scale[j]))
		} else {
			side = append(side, s.sideRange(int32(j)))
		}
	}
	return cost, side, nil
}

// change is how far a datum may fall and rise. Neither is negative.
type change struct{ fall, rise float64 }

var unlimited = change{math.Inf(1), math.Inf(1)}

// keep narrows c so that room + rate · change stays at or above 0.
func (c *change) keep(room, rate float64) {
	room = max(0, room)
	if rate > rangingPivot {
		c.fall = min(c.fall, room/rate)
	} else if rate < -rangingPivot {
		c.rise = min(c.rise, room/-rate)
	}
}

// around returns the interval that a scaled change gives a value of the model.
func (c change) around(value, scale float64) lp.Interval {
	end := func(by float64) float64 {
		if sum := value + by*scale; !accuracy.Cancelled(sum, math.Abs(value)) {
			return sum
		}
		return 0
	}
	a, b := end(-c.fall), end(c.rise)
	return lp.Interval{Lower: min(a, b), Upper: max(a, b)}
}

func (s *Solver) costChange(j int32) change {
	c := unlimited
	keepSign := func(k int32, rate float64) {
		d := s.multiplier(k) * s.scale[k] / s.costScale // without noise
		if s.canRise(k) {
			c.keep(d, rate)
		}
		if s.canFall(k) {
			c.keep(-d, -rate)
		}
	}
	if s.position[j] == nonbasic {
		keepSign(j, 1)
		return c
	}
	s.loadRow(s.position[j])
	for _, k := range s.row.Index {
		keepSign(k, -s.row.Value[k])
	}
	return c
}

func (s *Solver) sideRange(j int32) lp.Interval {
	c, activity, lower, upper := unlimited, s.value(j), s.lower[j], s.upper[j]
	switch side := s.restingPlace(j); {
	case side != lower && side != upper: // a free row
	case s.position[j] != nonbasic:
		if side == lower {
			c.rise = 0
		}
		if side == upper {
			c.fall = 0
		}
	default:
		s.loadColumn(j)
		for _, k := range s.column.Index {
			basic := s.basis[k]
			x := s.value(basic) / s.scale[basic] // without noise
			c.keep(x-s.lower[basic], -s.column.Value[k])
			c.keep(s.upper[basic]-x, s.column.Value[k])
		}
		if side < upper { // a side cannot pass the other
			c.keep(upper-side, -1)
		} else if side > lower {
			c.keep(side-lower, 1)
		}
	}
	return c.around(activity, s.scale[j])
}
