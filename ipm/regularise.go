package ipm

import "math"

// The Newton system is that of a proximal step: ρ holds x back and δ holds y, which
// keeps every pivot away from 0. A step then leaves ρ Δx in the dual residual and δ Δy
// in the primal one. Each weakens as its variable grows, so that neither holds back a
// large solution.

const (
	// δ makes an empty or dependent row's pivot positive. With kept columns a row's
	// pivot may be δ alone, and a larger one limits the growth that follows.
	normalDelta, augmentedDelta = 1e-14, 1e-9
	// ρ is at most this share of the finest cost, or the steps would not feel that.
	costShare = 1e-6
	// ρ and δ change by this factor at a time, and ρ up to mostRho.
	adaptation, mostRho = 10, 1e-6
	// δ is to blame for a residual if δ Δy is this share of it.
	blamedShare = 0.1
)

type regularisation struct{ rho, delta float64 }

func (s *solver) startRegularisation() {
	s.leastRho = min(s.leastRho, costShare*s.finestCost)
	s.rho, s.delta = s.leastRho, normalDelta
	if len(s.newton.Kept) > 0 {
		s.delta = augmentedDelta
	}
	s.regularise()
}

// regularise gives each row its δ. [solver.weigh] does the same for ρ.
func (s *solver) regularise() {
	for i, y := range s.it.y {
		s.newton.Delta[i] = s.delta / (1 + math.Abs(y))
	}
}

// adapt answers a residual that refinement could not remove: by a smaller δ if that is its
// cause. Else the cause is rounding in the factor. With kept columns that grows as δ
// shrinks, so a δ that has been lowered goes back first. Then ρ rises, which bounds θ.
func (s *solver) adapt(residual float64) {
	held := 0.0
	for i, dy := range s.current.y {
		held = max(held, math.Abs(dy*s.newton.Delta[i]))
	}
	switch {
	case held > blamedShare*residual:
		s.delta /= adaptation
	case len(s.newton.Kept) > 0 && s.delta < augmentedDelta:
		s.delta = min(s.delta*adaptation, augmentedDelta)
	default:
		s.rho = min(s.rho*adaptation, mostRho)
	}
}

func (s *solver) relax() { s.rho = max(s.rho/adaptation, s.leastRho) }
