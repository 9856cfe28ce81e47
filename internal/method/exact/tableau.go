package exact

import (
	"math/big"

	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/lp"
)

// Tableau is a basis as a textbook shows it.
type Tableau struct {
	// Value and ReducedCost have one for each variable. The costs are in the model's sense.
	Value, ReducedCost []*big.Rat
	// Rate has, for each basic variable, its change as each nonbasic one rises by 1.
	Rate [][]*big.Rat
}

// Tableau returns the tableau of a basis, with the model's own costs.
func (s *Solver) Tableau(states []lp.Basis) (t Tableau, err error) {
	if err = s.Load(states); err == nil {
		err = s.computeReducedCosts()
	}
	if err == nil {
		t.Value, err = s.lowest(s.x, padic.One)
	}
	if err == nil {
		t.ReducedCost, err = s.lowest(s.d, padic.One.Signed(s.sign()))
	}
	t.Rate = make([][]*big.Rat, len(states))
	for j := 0; j < len(states) && err == nil; j++ {
		if states[j] == lp.Basic {
			var rates []fraction
			if rates, err = s.rates(j); err == nil {
				t.Rate[j], err = s.lowest(rates, padic.One)
			}
		}
	}
	return t, err
}
