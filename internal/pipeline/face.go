package pipeline

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/internal/method/guide"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

// Crossover pushes one variable at a time, which takes long where an optimal face has thousands
// of dimensions. The barrier crosses such a face in a few steps if it is given random data
// there, and then ends next to a vertex (Ge, Wang, Xiong and Ye).

var errPushesAreQuicker = errors.New("the pushes are quicker")

// shortcuts crosses the faces of one model, each once at most.
type shortcuts struct {
	job
	model *lp.Model
	// least is the work of pushes from which the barrier is tried on each face.
	least [2]int64
}

func newShortcuts(j job, m *lp.Model) *shortcuts {
	least := faceWork(m.Size(), j.account.forecastFor(m.Size()))
	return &shortcuts{j, m, [...]int64{least, least}}
}

// take is [simplex.Options.Shortcut].
func (c *shortcuts) take(solver *simplex.Solver, which simplex.Face, pushing int64) *simplex.Start {
	// Crossover begins again afterwards, and so does much of its work so far a second time.
	pushing -= solver.Work()
	if pushing <= c.least[which]+faceFactorisations*solver.FactorWork() {
		return nil
	}
	c.least[which] = unlimited
	problem := auxiliary.PrimalFace
	if which == simplex.DualFace {
		problem = auxiliary.DualFace
	}
	face := problem(c.model, solver.Reached())
	t, result, err := presolved(c.aside(), face.Model)
	if err != nil || result.Fault != "" {
		return nil
	}
	ctx, cancel := context.WithCancelCause(c.ctx)
	defer cancel(nil)
	r, err := ipm.Solve(ctx, t.to, ipm.Options{
		Threads: c.Threads, MemoryLimit: c.factorMemory(), IterationLimit: faceIterations,
		Guide: guide.Barrier{
			Scaled: true, Without: c.without,
			Analyzed: func(forecast float64) {
				if work := faceWork(t.to.Size(), forecast); work > pushing {
					c.least[which] = 2 * work
					cancel(errPushesAreQuicker)
				}
			},
			// Crossover mends what the iteration's own measures let pass.
			Judge: func(lp.Point) float64 { return 0 }, JudgeRay: func([]float64) bool { return true },
		},
	})
	if err != nil || r.Status != lp.Optimal {
		return nil
	}
	optimum, err := t.Restore(r.Point)
	if err != nil {
		return nil
	}
	moved := &simplex.Start{Point: face.Point(optimum)}
	if which == simplex.PrimalFace {
		moved.Face = optimum
	}
	return moved
}
