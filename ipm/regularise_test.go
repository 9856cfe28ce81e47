package ipm

import (
	"testing"

	"github.com/lpabo/lpabo/internal/method/kkt"
)

// With kept columns, a δ that stays small spoils every later factor, whatever ρ is.
func TestALoweredDeltaReturnsBeforeRhoRises(t *testing.T) {
	const rho = 1e-12
	s := &solver{
		newton:         newton{System: &kkt.System{Kept: []int32{0}, Delta: []float64{augmentedDelta}}},
		current:        &direction{vectors: &vectors{y: []float64{1}}},
		regularisation: regularisation{rho: rho, delta: augmentedDelta},
	}
	s.adapt(augmentedDelta) // δ Δy is all of this residual
	if s.delta >= augmentedDelta || s.rho != rho {
		t.Fatalf("a residual that δ caused gave %+v", s.regularisation)
	}
	s.adapt(1)
	if s.delta != augmentedDelta || s.rho != rho {
		t.Fatalf("a residual from rounding gave %+v", s.regularisation)
	}
	s.adapt(1)
	if s.delta != augmentedDelta || s.rho <= rho {
		t.Fatalf("a second one gave %+v", s.regularisation)
	}
}
