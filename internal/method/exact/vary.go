package exact

import (
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/lp"
)

// Variation is other costs and bounds for all variables, for package parametric. The costs are
// minimised, and a nil bound is infinite.
type Variation struct {
	Cost, Lower, Upper []*big.Rat
	// States is the basis to start from.
	States []lp.Basis
}

// Vertex is where the solve of one has ended. Only an optimum has vectors.
type Vertex struct {
	Status             lp.Status
	States             []lp.Basis
	Value, ReducedCost []*big.Rat // of all variables
}

// Vary solves a variation by exact pivots alone, so it is for a basis that is nearly optimal.
func (s *Solver) Vary(v Variation) (Vertex, error) {
	s.setBounds(v.Lower, v.Upper)
	s.given = fractions(v.Cost)
	s.restoreCosts()
	err := s.Load(v.States)
	if err == nil {
		err = s.computeReducedCosts()
	}
	var ray *Proof
	if err == nil {
		ray, err = s.dual()
	}
	if err == nil && ray == nil {
		ray, err = s.primalPivots()
	}
	found := Vertex{Status: lp.Optimal, States: slices.Clone(s.states)}
	if ray != nil {
		found.Status = ray.Status
	}
	if err != nil || ray != nil {
		return found, err
	}
	if found.Value, err = s.lowest(s.x, padic.One); err == nil {
		found.ReducedCost, err = s.lowest(s.d, padic.One)
	}
	return found, err
}

// Load takes a basis.
func (s *Solver) Load(states []lp.Basis) error {
	s.states = slices.Clone(states)
	return s.computeValues()
}

// Complete returns x with the basic entries that suit the others.
func (s *Solver) Complete(x []*big.Rat) ([]*big.Rat, error) {
	whole := fractions(x)
	for _, j := range s.basis {
		whole[j] = fraction{}
	}
	if err := s.complete(whole); err != nil {
		return nil, err
	}
	return s.lowest(whole, padic.One)
}

func fractions(v []*big.Rat) []fraction {
	all := make([]fraction, len(v))
	for k, r := range v {
		all[k] = padic.FromRat(r)
	}
	return all
}
