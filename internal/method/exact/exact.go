// Package exact proves a model's status in rational arithmetic, from a basis that floating
// point has found. Its variables and its algebra are those of package simplex.
//
// It solves for the basis's vertex exactly, and most often that is optimal. If it is not,
// what is wrong with it is magnified until floating point can see it, and the simplex
// method pivots on that (Gleixner, Steffy and Wolter). Exact pivots are the last resort.
package exact

import (
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/lp"
)

type fraction = padic.Fraction

// Solver holds a basis of a model, with its exact values and reduced costs.
type Solver struct {
	model *rational.Model
	watch padic.Watch
	// columns are the columns of [A −I], with each row multiplied to make it whole.
	columns            []padic.Line
	rows               int
	cost, lower, upper []fraction // the costs are minimised
	given              []fraction // the costs without shifts

	states []lp.Basis
	basis  []int // the variable at each position
	system *padic.System
	primes int // that have met a singular basis
	x, d   []fraction
	sum    padic.Sum

	// Rounds counts the magnified problems, and Pivots the exact pivots.
	Rounds, Pivots int
}

// New returns a solver for a model.
func New(m *rational.Model, watch padic.Watch) *Solver {
	s := &Solver{model: m, watch: watch, rows: len(m.Lower) - len(m.Cost)}
	s.makeWhole()
	s.given = make([]fraction, len(s.columns))
	for j, c := range m.Cost {
		s.given[j] = padic.FromRat(c).Signed(s.sign())
	}
	s.restoreCosts()
	s.setBounds(m.Lower, m.Upper)
	return s
}

func (s *Solver) setBounds(lower, upper []*big.Rat) {
	bound := func(r *big.Rat, sign int) fraction {
		if r == nil {
			return padic.Infinity(sign)
		}
		return padic.FromRat(r)
	}
	s.lower, s.upper = s.lower[:0], s.upper[:0]
	for j := range lower {
		s.lower, s.upper = append(s.lower, bound(lower[j], -1)), append(s.upper, bound(upper[j], 1))
	}
}

// makeWhole multiplies each row by the least common multiple of its denominators.
func (s *Solver) makeWhole() {
	factors, entries := make([]big.Int, s.rows), s.rows
	for i := range factors {
		factors[i].SetInt64(1)
	}
	var part big.Int
	for _, column := range s.model.Columns {
		entries += len(column)
		for _, e := range column {
			if f, den := &factors[e.Row], e.Value.Denom(); !e.Value.IsInt() && part.Rem(f, den).Sign() != 0 {
				f.Mul(f, part.Quo(den, part.GCD(nil, nil, f, den)))
			}
		}
	}
	all := make(padic.Line, 0, entries)
	for _, column := range s.model.Columns {
		for _, e := range column {
			whole := e.Value.Num()
			if f := &factors[e.Row]; f.Cmp(e.Value.Denom()) != 0 {
				whole = new(big.Int).Mul(whole, part.Quo(f, e.Value.Denom()))
			}
			all = append(all, padic.Entry{Index: int32(e.Row), Value: whole})
		}
		s.columns = append(s.columns, all[len(all)-len(column):])
	}
	for i := range factors {
		all = append(all, padic.Entry{Index: int32(i), Value: factors[i].Neg(&factors[i])})
		s.columns = append(s.columns, all[len(all)-1:])
	}
}

func (s *Solver) sign() int { return int(s.model.Rounded.Sense.Sign()) }

func (s *Solver) restoreCosts() { s.cost = slices.Clone(s.given) }

// Crossed returns the first variable whose lower bound is above its upper one, or −1.
func (s *Solver) Crossed() int {
	for j, lower := range s.lower {
		if lower.Cmp(s.upper[j]) > 0 {
			return j
		}
	}
	return none
}

// Proof is a solution with what else its basis tells.
type Proof struct {
	rational.Solution
	// States is the basis of an optimum.
	States []lp.Basis
	// Conflict has the sign of each variable's multiplier in a Farkas ray.
	Conflict []int
}

// Solve starts from any states at all. The bounds must not cross. The proof has not been checked.
func (s *Solver) Solve(from simplex.Ending, rounded Magnifier) (*Proof, error) {
	// One or two rounds are usual. A basis that needs this many is going round in circles.
	const mostRounds = 12
	for {
		if proof, err := s.examine(from); proof != nil || err != nil {
			return proof, err
		}
		if s.Rounds == mostRounds {
			break
		}
		s.Rounds++
		next := rounded.pivot(s)
		if slices.Equal(next.States, s.states) && (next.Culprit == none || next.Culprit == from.Culprit) {
			break
		}
		from = next
	}
	if proof, err := s.dual(); proof != nil || err != nil {
		return proof, err
	}
	return s.primal()
}

// examine loads a basis, and returns the proof that it is, if any.
func (s *Solver) examine(from simplex.Ending) (*Proof, error) {
	if err := s.Load(from.States); err != nil {
		return nil, err
	}
	j := from.Culprit
	if j != none && s.violation(j) != 0 {
		if step, err := s.dualStep(j); err != nil || step.entering == none {
			return step.proof, err
		}
	}
	if err := s.computeReducedCosts(); err != nil || s.first(s.violation) != none {
		return nil, err
	}
	if s.first(s.improvingDirection) == none {
		return s.optimum()
	}
	if j != none && s.improvingDirection(j) != 0 {
		step, err := s.primalStep(j)
		return step.proof, err
	}
	return nil, nil
}
