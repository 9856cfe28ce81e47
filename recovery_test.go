package lpabo

import (
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// The point passes the published tests, and misses the demand by 10.
func TestUnresolvedDoubtIsNoOptimum(t *testing.T) {
	m := lptest.Parse(t, "min| 0 a + 0 b|st| demand: a + b >= 500000010|bounds| a <= 2e8| b <= 3e8|end")
	options, err := Options{}.complete(m)
	if err != nil {
		t.Fatal(err)
	}
	s := newSolve(t.Context(), m, options)
	s.scale()
	point := s.judge.Measure(s.judge.WithoutDuals(s.judge.NaturalValues([]float64{2e8, 3e8})))
	if !s.acceptable(point.Error()) || s.offerOptimum(point, onItsOwn) {
		t.Fatalf("the point has the error %v and the doubt %v", point.Error(), point.Doubt())
	}
	const noBudget = 1
	if err := s.pivotFrom(point.Point, noBudget); err == nil {
		t.Fatal("the simplex method did not run out of budget")
	}
	s.settleForLess()
	if s.result.Status != lp.NumericalFailure || !strings.Contains(s.result.Message, "hide a fault") {
		t.Errorf("got %s: %s", s.result.Status, s.result.Message)
	}
}
