package exact

import (
	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/lp"
)

// Each exact pivot solves for its vertex anew, so it is dear, and as simple as can be. It
// mends the largest fault. After a run of steps of length 0 it turns to Bland's rule, the
// first fault and the first of the ties, which cannot cycle.

const stallingPivots = 20

// step is a pivot, or the proof that there is none.
type step struct {
	entering, leaving int // the same, if it only moves to its other bound
	direction         int // of the bound at which the leaving variable ends
	length            fraction
	proof             *Proof
}

// pivots takes steps until no variable has a fault, or a proof turns up.
func (s *Solver) pivots(fault func(int) int, size func(int) fraction, find func(int) (step, error)) (*Proof, error) {
	for stalled := 0; ; stalled++ {
		j := s.first(fault)
		if j == none {
			return nil, nil
		}
		for k := j + 1; k < len(s.states) && stalled < stallingPivots; k++ {
			if fault(k) != 0 && size(k).Exponent() > size(j).Exponent() {
				j = k
			}
		}
		next, err := find(j)
		if next.proof != nil || err != nil {
			return next.proof, err
		}
		if next.length.Sign() != 0 {
			stalled = 0
		}
		if err := s.take(next); err != nil {
			return nil, err
		}
	}
}

func (s *Solver) take(next step) error {
	s.states[next.entering] = lp.Basic
	s.states[next.leaving] = lp.AtLower
	if next.direction > 0 {
		s.states[next.leaving] = lp.AtUpper
	}
	s.Pivots++
	if err := s.computeValues(); err != nil {
		return err
	}
	return s.computeReducedCosts()
}

// excess returns by how much a variable violates a bound.
func (s *Solver) excess(j int) fraction { return s.x[j].Minus(s.bound(j, s.violation(j))) }

// dual reaches a feasible basis, for costs that are shifted to suit the present one.
func (s *Solver) dual() (*Proof, error) {
	if s.first(s.violation) == none {
		return nil, nil
	}
	for j, d := range s.d {
		if s.improvingDirection(j) != 0 {
			s.cost[j], s.d[j] = s.cost[j].Minus(d), fraction{}
		}
	}
	if proof, err := s.pivots(s.violation, s.excess, s.dualStep); proof != nil || err != nil {
		return proof, err
	}
	s.restoreCosts()
	return nil, s.computeReducedCosts()
}

// dualStep finds the variable that can bring a violated one back at the least cost. Without
// reduced costs, it only tells whether there is one.
func (s *Solver) dualStep(leaving int) (step, error) {
	best := step{entering: none, leaving: leaving, direction: s.violation(leaving), length: padic.Infinity(1)}
	rates, err := s.rates(leaving)
	if err != nil {
		return best, err
	}
	for j, rate := range rates {
		if !s.canMove(j, -best.direction*rate.Sign()) {
			continue
		}
		if s.d == nil {
			return step{entering: j}, nil
		}
		if length := s.d[j].Over(rate).Abs(); length.Cmp(best.length) < 0 {
			best.entering, best.length = j, length
		}
	}
	if best.entering == none {
		best.proof, err = s.farkas(leaving, rates)
	}
	return best, err
}

// primal goes from a feasible basis to a proof.
func (s *Solver) primal() (*Proof, error) {
	if proof, err := s.primalPivots(); proof != nil || err != nil {
		return proof, err
	}
	return s.optimum()
}

// primalPivots ends at an optimum, or returns a ray.
func (s *Solver) primalPivots() (*Proof, error) {
	return s.pivots(s.improvingDirection, func(j int) fraction { return s.d[j] }, s.primalStep)
}

// primalStep finds the variable that first reaches a bound as an attractive one moves.
func (s *Solver) primalStep(entering int) (step, error) {
	best := step{entering: entering, leaving: none, length: padic.Infinity(1)}
	moves, err := s.moves(entering, s.improvingDirection(entering))
	if err != nil {
		return best, err
	}
	for j, move := range moves {
		if move.Sign() == 0 {
			continue
		}
		if length := s.bound(j, move.Sign()).Minus(s.x[j]).Over(move); length.Cmp(best.length) < 0 {
			best.leaving, best.direction, best.length = j, move.Sign(), length
		}
	}
	if best.leaving == none {
		best.proof, err = s.improving(moves)
	}
	return best, err
}
