package simplex

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/lp"
)

// leastRate is what refinement leaves of rounding. At a degenerate vertex, any real entry of
// the tableau ends a range, however small.
const leastRate = accuracy.Zero * accuracy.Zero

// Ranges returns, for an optimal basis, the interval of each column's cost and
// of each row's right-hand side over which the basis stays optimal. A row's
// right-hand side is its active side, or its nearer one if it is not binding.
// An equation's two sides move together.
func (s *Solver) Ranges(colBasis, rowBasis []lp.Basis) (cost, side []lp.Interval, err error) {
	if err := s.load(slices.Concat(colBasis, rowBasis)); err != nil {
		return nil, nil, err
	}
	s.tightenTolerances(ToSources)
	s.trackAll()
	s.column.Drop, s.inverseRow.Drop, s.row.Drop = leastRate, leastRate, leastRate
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
	if rate > leastRate {
		c.fall = min(c.fall, room/rate)
	} else if rate < -leastRate {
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

// narrow applies the limit of each entry of a row or column of the tableau. If a small entry would
// decide, it may be rounding, and so the vector is loaded again without that.
func (s *Solver) narrow(v *lu.Vector, limit func(c *change, k int32), reload func()) change {
	const small = 1e-5 // beside the largest entry; rounding is far below it on all but singular bases
	largest := 1.0
	for _, k := range v.Index {
		largest = max(largest, math.Abs(v.Value[k]))
	}
	sure, all := unlimited, unlimited
	for _, k := range v.Index {
		limit(&all, k)
		if math.Abs(v.Value[k]) > small*largest {
			limit(&sure, k)
		}
	}
	if all != sure && reload != nil {
		reload()
		return s.narrow(v, limit, nil)
	}
	s.Delicate = s.Delicate || all != sure
	return all
}

func (s *Solver) costChange(j int32) change {
	keepSign := func(c *change, k int32, rate float64) {
		d := s.multiplier(k) * s.scale[k] / s.costScale // without noise
		if s.canRise(k) {
			c.keep(d, rate)
		}
		if s.canFall(k) {
			c.keep(-d, -rate)
		}
	}
	if s.position[j] == nonbasic {
		c := unlimited
		keepSign(&c, j, 1)
		return c
	}
	s.loadRow(s.position[j])
	return s.narrow(s.row, func(c *change, k int32) { keepSign(c, k, -s.row.Value[k]) }, func() { s.denoisedRow(j) })
}

func (s *Solver) sideRange(j int32) lp.Interval {
	c, activity, lower, upper := unlimited, s.value(j), s.lower[j], s.upper[j]
	side := s.restingPlace(j)
	if middle := (lower + upper) / 2; arith.Finite(middle) && math.Abs(s.x[j]-middle) <= s.primalTolerance(j, middle) &&
		s.position[j] != nonbasic {
		side = lower // a tie, whichever way it was rounded
	}
	switch {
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
		c = s.narrow(s.column, func(c *change, k int32) {
			basic := s.basis[k]
			x := s.value(basic) / s.scale[basic] // without noise
			c.keep(x-s.lower[basic], -s.column.Value[k])
			c.keep(s.upper[basic]-x, s.column.Value[k])
		}, func() { s.denoisedColumn(j) })
		if side < upper { // a side cannot pass the other
			c.keep(upper-side, -1)
		} else if side > lower {
			c.keep(side-lower, 1)
		}
	}
	return c.around(activity, s.scale[j])
}

// An entry is rounding if that of the matrix could make it. To tell, each equation is disturbed by a
// random share of its terms, as in [Solver.estimateSizes], and solved again.

// denoisedRow loads the refined row of a basic variable, with 0 for such entries.
func (s *Solver) denoisedRow(j int32) {
	y, shaken := s.refinedRow(s.position[j]), make([]float64, len(s.x))
	for range sizeSamples {
		for _, k := range s.basis {
			shaken[k] = s.shake(s.longDot(k, y, 0).Size)
		}
		moved := s.multipliers(shaken, plain)
		for _, k := range s.row.Index {
			if entry := &s.row.Value[k]; *entry != 0 && accuracy.Cancelled(*entry, s.longDot(k, moved, 0).Size) {
				*entry = 0
			}
		}
	}
}

// denoisedColumn does the same for the column of a nonbasic variable.
func (s *Solver) denoisedColumn(j int32) {
	rows := s.rowSums(s.refinedColumn(j))
	for range sizeSamples {
		for i, row := range rows {
			s.whole.Value[i] = s.shake(row.Size)
		}
		moved := make([]float64, len(s.x))
		s.correctBasic(moved)
		for k, basic := range s.basis {
			if accuracy.Cancelled(s.column.Value[k], math.Abs(moved[basic])) {
				s.column.Value[k] = 0
			}
		}
	}
}
