package pipeline

import (
	"testing"

	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

func TestVerdict(t *testing.T) {
	const failure = lp.NumericalFailure
	ray := func(grade proof.Grade) gradedRay { return gradedRay{grade: grade} }
	point, found := &proof.Point{}, &optimum{}
	for name, c := range map[string]struct {
		evidence
		want [3]lp.Status // by each standard
	}{
		"nothing":         {evidence{}, [3]lp.Status{"", "", failure}},
		"a limit":         {evidence{stop: &ending{status: lp.Limit}, vertex: found}, all(lp.Limit)},
		"an optimum":      {evidence{interior: found}, all(lp.Optimal)},
		"a clear ray too": {evidence{interior: found, farkas: ray(proof.Decisive)}, all(lp.Infeasible)},
		"a thin ray too":  {evidence{vertex: found, farkas: ray(proof.Thin)}, all(lp.Optimal)},
		"a thin Farkas":   {evidence{farkas: ray(proof.Thin)}, [3]lp.Status{"", lp.Infeasible, lp.Infeasible}},
		"no point":        {evidence{improving: ray(proof.Decisive)}, [3]lp.Status{"", "", failure}},
		"ray and point":   {evidence{improving: ray(proof.Blurred), feasible: point}, all(lp.Unbounded)},
		"thin, and point": {evidence{improving: ray(proof.Thin), feasible: point}, [3]lp.Status{2: lp.Unbounded}},
		"both rays":       {evidence{improving: ray(proof.Decisive), farkas: ray(proof.Decisive)}, all(lp.Infeasible)},
	} {
		for by, want := range c.want {
			if got := c.verdict(standard(by)); got != want {
				t.Errorf("%s, by standard %d: %q, want %q", name, by, got, want)
			}
		}
	}
}

func all(status lp.Status) [3]lp.Status { return [...]lp.Status{status, status, status} }
