package exact

import (
	"math/big"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/lp"
)

// Interval is a closed range of numbers. A nil end is infinite.
type Interval struct {
	Lower, Upper *big.Rat
}

// Ranges follows a solve that has ended at an optimum. It returns the interval of each wanted
// column's cost or row's right-hand side, as package simplex defines them.
func (s *Solver) Ranges(wanted []int32, workers team.Runner) ([]Interval, error) {
	byRow, position := make([]padic.Line, s.rows), make([]int, len(s.states))
	for j, column := range s.columns {
		for _, e := range column {
			if s.canMove(j, 1) || s.canMove(j, -1) {
				byRow[e.Index] = append(byRow[e.Index], padic.Entry{Index: int32(j), Value: e.Value})
			}
		}
	}
	below, above := make([]fraction, s.rows), make([]fraction, s.rows)
	for k, j := range s.basis {
		position[j], below[k], above[k] = k, s.x[j].Minus(s.lower[j]), s.upper[j].Minus(s.x[j])
	}
	ranges, rangers := make([]Interval, len(wanted)), make([]ranger, workers.Size())
	workers.Run(len(wanted), func(k, worker int) {
		r, j := &rangers[worker], int(wanted[k])
		if r.Solver == nil {
			*r = ranger{
				Solver: s, byRow: byRow, position: position, below: below, above: above,
				solves: s.system.Sparse(), rates: make([]padic.Sum, len(s.states)), listed: make([]bool, len(s.states)),
			}
		}
		switch {
		case r.err != nil:
		case j < len(s.model.Cost):
			ranges[k] = r.costRange(j)
		default:
			ranges[k] = r.sideRange(j)
		}
	})
	for _, r := range rangers {
		if r.err != nil {
			return nil, r.err
		}
	}
	return ranges, nil
}

// ranger is one worker's space. Each range takes time that follows the nonzeros that it meets.
type ranger struct {
	*Solver
	byRow        []padic.Line // the entries of the variables that can move
	position     []int        // of each basic variable
	below, above []fraction   // the room of each position's value

	solves *padic.Sparse
	rates  []padic.Sum
	listed []bool
	err    error
}

// change is how far a datum may fall and rise. Neither is negative.
type change struct{ fall, rise fraction }

var unlimited = change{padic.Infinity(1), padic.Infinity(1)}

// keep narrows c so that room + rate · change stays at or above 0.
func (c *change) keep(room, rate fraction) {
	if rate.Sign() == 0 {
		return
	}
	most := &c.rise
	if rate.Sign() > 0 {
		most = &c.fall
	}
	// The exponents, each right to within 1, settle most comparisons without a long product.
	const slack = 3
	switch {
	case !room.Finite(), most.Sign() == 0:
		return
	case room.Sign() != 0 && most.Finite() && room.Exponent()-rate.Exponent() >= most.Exponent()+slack:
		return
	}
	if limit := room.Over(rate.Abs()); limit.Cmp(*most) < 0 {
		*most = limit
	}
}

func (c change) around(v fraction) Interval {
	return Interval{v.Minus(c.fall).Rat(), v.Minus(c.rise.Signed(-1)).Rat()}
}

func (s *ranger) costRange(j int) Interval {
	c := unlimited
	keepSign := func(k int, rate fraction) {
		for _, direction := range [...]int{1, -1} {
			if rate.Sign() != 0 && s.canMove(k, direction) {
				c.keep(s.d[k].Signed(direction), rate.Signed(direction*s.sign()))
			}
		}
	}
	keepSign(j, padic.One)
	if s.states[j] == lp.Basic {
		var y []padic.Term
		var reached []int32
		y, s.err = s.solves.InverseRow(s.position[j])
		for _, t := range y {
			for _, e := range s.byRow[t.Index] {
				if !s.listed[e.Index] {
					s.listed[e.Index], reached = true, append(reached, e.Index)
					s.rates[e.Index].Start(fraction{})
				}
				s.rates[e.Index].Subtract(e.Value, t.Value)
			}
		}
		for _, k := range reached {
			s.listed[k] = false
			keepSign(int(k), s.rates[k].Total())
		}
	}
	return c.around(padic.FromRat(s.model.Cost[j]))
}

func (s *ranger) sideRange(j int) Interval {
	c, x := unlimited, s.x[j]
	below, above := x.Minus(s.lower[j]), s.upper[j].Minus(x)
	switch nearer := above.Cmp(below); {
	case !below.Finite() && !above.Finite():
	case s.states[j] == lp.Basic && nearer < 0:
		c.fall = fraction{}
	case s.states[j] == lp.Basic && above.Sign() == 0:
		c = change{}
	case s.states[j] == lp.Basic:
		c.rise = fraction{}
	default:
		var column []padic.Term
		column, s.err = s.solves.Solve(s.columns[j])
		for _, t := range column {
			c.keep(s.below[t.Index], t.Value.Signed(-1))
			c.keep(s.above[t.Index], t.Value)
		}
		if nearer > 0 { // a side cannot pass the other
			c.keep(above, padic.One.Signed(-1))
		} else if nearer < 0 {
			c.keep(below, padic.One)
		}
	}
	return c.around(x)
}
