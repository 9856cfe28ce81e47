package exact

import (
	"math/big"

	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/lp"
)

// lowest returns a factor times some fractions, in their lowest terms.
func (s *Solver) lowest(v []fraction, factor fraction) ([]*big.Rat, error) {
	rats, unit := make([]*big.Rat, len(v)), factor.Abs().Cmp(padic.One) == 0
	for k, f := range v {
		if err := s.watch(0); err != nil {
			return nil, err
		}
		if unit {
			rats[k] = f.Signed(factor.Sign()).Rat()
		} else {
			rats[k] = f.Times(factor).Rat()
		}
	}
	return rats, nil
}

// point returns a proof that has only the basis's values so far.
func (s *Solver) point(status lp.Status) (*Proof, error) {
	values, err := s.lowest(s.x, padic.One)
	if err != nil {
		return nil, err
	}
	p, cols := &Proof{}, len(s.model.Cost)
	p.Status, p.Value, p.Activity = status, values[:cols:cols], values[cols:]
	return p, nil
}

func (s *Solver) optimum() (*Proof, error) {
	p, err := s.point(lp.Optimal)
	if err != nil {
		return nil, err
	}
	multipliers, err := s.lowest(s.d, padic.One.Signed(s.sign()))
	if err != nil {
		return nil, err
	}
	cols, objective := len(s.model.Cost), padic.FromRat(s.model.Offset)
	for j, c := range s.model.Cost {
		objective = objective.Minus(padic.FromRat(c).Signed(-1).Times(s.x[j]))
	}
	p.Objective, p.States = objective.Rat(), s.states
	p.ReducedCost, p.Dual = multipliers[:cols:cols], multipliers[cols:]
	for j, state := range s.states {
		if state != lp.Basic && s.lower[j].Cmp(s.upper[j]) == 0 { // either state is true, and one fits the sign
			s.states[j] = lp.AtLower
			if s.d[j].Sign() < 0 {
				s.states[j] = lp.AtUpper
			}
		}
	}
	return p, nil
}

// farkas takes the rates of a violated variable that no other can bring back. It is
// x − Σ rate · x = 0 for every point, and that is the ray, with its largest row at 1.
func (s *Solver) farkas(violated int, rates []fraction) (p *Proof, err error) {
	direction := s.violation(violated)
	rates[violated] = padic.One.Signed(-1)
	p = &Proof{Conflict: make([]int, len(rates))}
	for j, rate := range rates {
		p.Conflict[j] = direction * rate.Sign()
	}
	y := rates[len(s.model.Cost):]
	p.Status = lp.Infeasible
	p.RowRay, err = s.lowest(y, padic.One.Signed(direction).Over(largest(y)))
	return p, err
}

// improving takes a move that nothing blocks, and makes its largest column 1.
func (s *Solver) improving(moves []fraction) (*Proof, error) {
	p, err := s.point(lp.Unbounded)
	if err != nil {
		return nil, err
	}
	ray := moves[:len(s.model.Cost)]
	p.ColRay, err = s.lowest(ray, padic.One.Over(largest(ray)))
	return p, err
}
