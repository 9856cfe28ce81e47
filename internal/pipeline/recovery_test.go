package pipeline

import (
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// The point passes the published tests, and misses the demand by 10.
func TestUnresolvedDoubtIsNoOptimum(t *testing.T) {
	m := lptest.Parse(t, "min| 0 a + 0 b|st| demand: a + b >= 500000010|bounds| a <= 2e8| b <= 3e8|end")
	j, s := started(t, m)
	point := candidate{Point: j.judge.Measure(j.judge.WithoutDuals(j.judge.NaturalValues([]float64{2e8, 3e8})))}
	if !s.acceptable(point.Error()) || s.offerOptimum(point, onItsOwn) {
		t.Fatalf("the point has the error %v and the doubt %v", point.Error(), point.Doubt())
	}
	if why := j.judge.Objection(point.Point); !strings.Contains(why, "infeasible") {
		t.Errorf("it was rejected because %s", why)
	}
	const noBudget = 1
	if r := report(j, simplexFromBest(j, s, noBudget)); r.Status != lp.NumericalFailure ||
		!strings.Contains(r.Message, "hide a fault") {
		t.Errorf("got %s: %s", r.Status, r.Message)
	}
}

func started(t *testing.T, m *lp.Model) (job, state) {
	return begin(t.Context(), m, Options{Tolerance: accuracy.Default, MemoryLimit: 1 << 30, Threads: 1})
}
