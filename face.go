package lpabo

import (
	"errors"

	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

// Crossover pushes one variable at a time, which takes long where the optimal face has
// thousands of dimensions. The iteration crosses such a face in a few steps if it is
// given random costs on it, and then ends next to a vertex (Ge, Wang, Xiong and Ye).

// faceIterations is what that costs in all: the ordering, the steps and a second crossover.
const faceIterations = 50

// solveFrom runs the simplex method on the model or on its presolved form. It returns
// the solver too, which can go on from there.
func (s *solve) solveFrom(
	m *lp.Model, from simplex.Start, options simplex.Options,
) (*simplex.Solver, lp.Solution, error) {
	run := func(from simplex.Start, pushBudget int64) (*simplex.Solver, lp.Solution, error) {
		options.PushBudget = pushBudget
		solver := s.newSimplex(m, options)
		found, err := s.runSimplex(solver, func() (lp.Solution, error) { return solver.Solve(from) })
		return solver, found, err
	}
	solver, found, err := run(from, int64(min(faceIterations*s.iterationWork(), unlimited)))
	if !errors.Is(err, simplex.ErrLargeFace) {
		return solver, found, err
	}
	return run(s.nearVertex(m, solver.Progress()), 0)
}

// nearVertex starts from an optimal point with other values, or from it as it is if that fails.
func (s *solve) nearVertex(m *lp.Model, p lp.Point) simplex.Start {
	defer timed(&s.result.Times.Crossover)()
	r, err := ipm.Solve(s.ctx, auxiliary.Face(m, p), ipm.Options{
		Threads: s.options.Threads, MemoryLimit: s.factorMemory(), IterationLimit: faceIterations, Scaled: true,
		// Crossover mends what the iteration's own measures let pass.
		Judge: func(lp.Point) float64 { return 0 }, JudgeRay: func([]float64) bool { return true },
	})
	if err != nil || r.Status != lp.Optimal {
		return simplex.Start{Point: p}
	}
	p.Value = r.Value
	return simplex.Start{Point: p, Face: r.Point}
}
