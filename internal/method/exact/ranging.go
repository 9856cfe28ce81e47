package exact

import (
	"math/big"

	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/lp"
)

// Interval is a closed range of numbers. A nil end is infinite.
type Interval struct {
	Lower, Upper *big.Rat
}

// Ranges follows a solve that has ended at an optimum. It returns the interval of each
// column's cost and then of each row's right-hand side, as package simplex defines them.
func (s *Solver) Ranges() ([]Interval, error) {
	ranges := make([]Interval, len(s.states))
	for j := range ranges {
		find := s.costRange
		if j >= len(s.model.Cost) {
			find = s.sideRange
		}
		var err error
		ranges[j], err = find(j)
		if err != nil {
			return nil, err
		}
	}
	return ranges, nil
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
	if limit := room.Over(rate.Abs()); limit.Cmp(*most) < 0 {
		*most = limit
	}
}

func (c change) around(v fraction) Interval {
	return Interval{v.Minus(c.fall).Rat(), v.Minus(c.rise.Signed(-1)).Rat()}
}

func (s *Solver) costRange(j int) (Interval, error) {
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
		rates, err := s.rates(j)
		if err != nil {
			return Interval{}, err
		}
		for k, rate := range rates {
			keepSign(k, rate)
		}
	}
	return c.around(padic.FromRat(s.model.Cost[j])), nil
}

func (s *Solver) sideRange(j int) (Interval, error) {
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
		moves, err := s.moves(j, 1)
		if err != nil {
			return Interval{}, err
		}
		for _, k := range s.basis {
			if moves[k].Sign() != 0 {
				c.keep(s.x[k].Minus(s.lower[k]), moves[k])
				c.keep(s.upper[k].Minus(s.x[k]), moves[k].Signed(-1))
			}
		}
		if nearer > 0 { // a side cannot pass the other
			c.keep(above, padic.One.Signed(-1))
		} else if nearer < 0 {
			c.keep(below, padic.One)
		}
	}
	return c.around(x), nil
}
