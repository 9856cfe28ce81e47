package simplex

import "github.com/lpabo/lpabo/lp"

// Ending is the basis at which a solve has ended, whatever the reason.
type Ending struct {
	// States has a state for each column and then for each row.
	States []lp.Basis
	// Culprit is the last variable whose row or column looked like a ray, or −1.
	Culprit int
}

// Ending may follow any solve.
func (s *Solver) Ending() Ending {
	e := Ending{States: make([]lp.Basis, len(s.x)), Culprit: int(s.culprit)}
	for j := range int32(len(s.x)) {
		switch {
		case s.basis == nil && int(j) >= s.cols, s.basis != nil && s.position[j] != nonbasic:
		case s.restingPlace(j) == s.upper[j]:
			e.States[j] = lp.AtUpper
		default:
			e.States[j] = lp.AtLower
		}
	}
	return e
}

// Residual is the model with other bounds and costs for all of its variables, the rows'
// activities too, and with a basis to start from. The costs are minimised.
type Residual struct {
	States             []lp.Basis
	Cost, Lower, Upper []float64
}

// SolveResidual takes the place of Solve, on a new solver.
func (s *Solver) SolveResidual(r Residual) Ending {
	for j, scale := range s.scale {
		s.cost[j], s.lower[j], s.upper[j] = r.Cost[j]*scale, r.Lower[j]/scale, r.Upper[j]/scale
	}
	copy(s.original.cost, s.cost)
	copy(s.original.lower, s.lower)
	copy(s.original.upper, s.upper)
	if s.load(r.States) == nil {
		_ = s.cleanUp() // the caller examines the basis, however it came about
	}
	return s.Ending()
}
