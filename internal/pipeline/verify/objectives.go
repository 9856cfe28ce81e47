package verify

import (
	"context"
	"fmt"
	"math"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/lp"
)

// laterObjectives checks an LP's point, whose duals have proved its first objective. A file has no duals for the
// others, so each is compared with a solve that ends at it.
func (v *verdict) laterObjectives(ctx context.Context, m *lp.Model, file *report.Solution, t accuracy.Tolerance) error {
	if len(m.Then) == 0 {
		return nil
	}
	goals, x, exact := goal.All(m), file.Vectors().Value, file.ExactVectors()
	for k := 1; k < len(goals); k++ {
		g := goals[k]
		options := api.Options{Relax: true, Tolerance: float64(t), Exact: exact != nil}
		r, err := pipeline.Run(ctx, pipeline.Request{Model: goal.With(m, goals[:k+1]), Options: options})
		if err != nil {
			return err
		} else if r.Status != lp.Optimal {
			return fmt.Errorf("at the objective %s, a solve ends as %s", g.Name, r.Status)
		}
		got, best := g.At(x), g.At(r.Value)
		shortfall, allowed := g.Sense.Sign()*(got-best), max(g.Absolute, g.Relative*math.Abs(best))
		if exact != nil && r.Exact != nil && allowed == 0 {
			shortfall = g.Sense.Sign() * float64(g.ExactlyAt(exact.Value).Cmp(g.ExactlyAt(r.Exact.Value)))
		} else {
			allowed += t.Acceptable()*math.Abs(best) + accuracy.Zero*(termsOf(g, x)+termsOf(g, r.Value))
		}
		if shortfall > allowed {
			return fmt.Errorf("the objective %s is %.12g, and can be %.12g", g.Name, got, best)
		}
		line := fmt.Sprintf("%s is %.12g, and a solve finds %.12g", g.Name, got, best)
		v.Lines = append(v.Lines, [2]string{"Then", line})
	}
	return nil
}

// objectives checks the value that a file gives for each.
func (c *check) objectives(file *report.Solution) {
	if len(file.Objectives) == 0 {
		return
	}
	goals, x := goal.All(c.model), file.Vectors().Value
	for k, claim := range file.Objectives {
		if k >= len(goals) || claim.Name != goals[k].Name {
			c.fail(fmt.Sprintf("the file has the objective %s; pass the --objective flags of its solve", claim.Name))
		} else if got := goals[k].At(x); c.differs(claim.Value, got, math.Abs(got)+termsOf(goals[k], x), 1) {
			c.fail(fmt.Sprintf("the file gives %s as %v, but its values make it %v", claim.Name, claim.Value, got))
		}
	}
}

// termsOf returns the size of an objective's terms, with each value as large as the largest: the rounding of that
// may have reached them all.
func termsOf(g goal.Goal, x []float64) (size float64) {
	largest := vector.Largest(x)
	for _, t := range g.Terms {
		size += math.Abs(t.Value) * largest
	}
	return size
}
