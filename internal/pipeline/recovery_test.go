package pipeline

import (
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/limit"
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
	return begin(t.Context(), m, Options{Options: api.Options{
		Method: api.MethodIPM, Tolerance: accuracy.Default, MemoryLimit: 1 << 30, Threads: 1,
	}})
}

// Each step runs as if all before it had found nothing, so none can hide behind another.
func TestEachRecoveryStepProvesWhatItIsFor(t *testing.T) {
	models := map[lp.Status]string{
		lp.Optimal:    "max| 3 x + 2 y|st| x + y <= 4| x + 3 y <= 6| 2 x + y <= 7|end",
		lp.Infeasible: "min| x + y|st| x + 2 y >= 6| 2 x + y >= 6| x + y <= 3|end",
		lp.Unbounded:  "max| x + y|st| x - 2 y <= 1| y - 2 x <= 1| x + y >= 1|end",
	}
	proves := map[string][]lp.Status{
		"simplex":      {lp.Optimal, lp.Infeasible, lp.Unbounded},
		"long_simplex": {lp.Optimal, lp.Infeasible, lp.Unbounded},
		"feasibility":  {lp.Infeasible},
		"no_presolve":  {lp.Optimal, lp.Infeasible},
		"ray":          {lp.Unbounded},
	}
	for _, step := range plan {
		if step.recovery != "" && proves[step.recovery] == nil {
			t.Errorf("the step %s is not tested", step.recovery)
		}
		for _, want := range proves[step.recovery] {
			j, s := started(t, lptest.Parse(t, models[want]))
			if step.recovery == "ray" {
				if s = minimiseViolation(j, s); s.feasible == nil {
					t.Fatal("the feasibility step has found no point")
				}
			}
			if got := step.run(j, s).verdict(decisive); got != want || !step.applies(j, s) || s.settled() {
				t.Errorf("%s proves %q for %q, or does not apply, or has changed its state", step.recovery, got, want)
			}
		}
	}
}

func TestRecoveryListsOnlyStepsThatRan(t *testing.T) {
	m := lptest.Parse(t, "max| 3 x + 2 y|st| x + y <= 4| x + 3 y <= 6| 2 x + y <= 7|end")
	j, s := started(t, m)
	if got := attempt(j, s).recovery; got != nil {
		t.Errorf("the first attempt was followed by %v", got)
	}
	s.engine = barrierEngine // which has found nothing
	if got := attempt(j, s).recovery; !slices.Equal(got, []string{"simplex"}) {
		t.Errorf("a failed attempt was followed by %v", got)
	}
}

func TestInteriorOptimumIsPublishedIfNoVertexReplacesIt(t *testing.T) {
	j, s := started(t, lptest.Assignments(2, 30))
	if s = attempt(j, s); !s.isOptimal() || !s.optimum().provisional {
		t.Fatalf("the barrier left the status %q", s.verdict(decisive))
	}
	ctx, cancel := limit.Within(t.Context(), 0)
	defer cancel()
	<-ctx.Done()
	j.ctx = ctx
	r := report(j, improve(j, s))
	if r.Status != lp.Optimal || r.ColBasis != nil || len(r.Value) != len(j.model.Cost) || r.Errors.Max() > 1e-6 {
		t.Errorf("%s with %d values, the errors %v and the notes %q", r.Status, len(r.Value), r.Errors, r.Notes)
	}
}
