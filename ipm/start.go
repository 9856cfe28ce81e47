package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/kkt"
)

// start takes, as Mehrotra does, the least x and the least z that satisfy the
// equations. It moves them inside by their mean size rather than by their worst
// violation, so that one outlier does not push every variable far away.
func (s *solver) start() error {
	it, n := s.it, &s.newton
	s.bNorm, s.cNorm = 1+vector.Largest(s.b), 1+vector.Largest(s.c)
	s.finestSide, s.finestCost = accuracy.Finest(s.b, s.u), accuracy.Finest(s.c)
	s.startRegularisation()
	floats.AddConst(1, n.Theta)
	if err := n.Factor(s.ctx); err != nil {
		return err
	}
	s.solveForStart(it.x, s.b, s.bNorm)
	floats.SubTo(it.w, s.u, it.x[:s.boxed])

	copy(n.G, s.c)
	excess, zeros := s.trial.x, s.trial.y // Aᵀy − c
	s.solveForStart(excess, zeros, s.cNorm)
	for j := range it.z {
		it.z[j] = -excess[j]
		if j < s.boxed {
			it.z[j], it.v[j] = max(0, -excess[j]), max(0, excess[j])
		}
	}
	s.moveInside(it.primal, it.x[:s.bounded])
	s.moveInside(it.dual, it.dual)
	return nil
}

// solveForStart sets x, and the iterate's y, for data of a size.
func (s *solver) solveForStart(x, r []float64, size float64) {
	s.newton.Solve(s.ctx, x, s.it.y, r, kkt.Tolerance{Primal: pcgShare * size, Dual: pcgShare * size})
}

func (s *solver) moveInside(v pairs, sample []float64) {
	shift := max(floats.Norm(sample, 1)/float64(max(1, len(sample))), s.startFloor)
	for k := range v {
		v[k] = math.Abs(v[k]) + shift
	}
}

const (
	// The iteration is stuck after shortPatience steps in a row that are shorter
	// than shortStep in both spaces. It starts again at most maxRestarts times.
	shortStep, shortPatience, maxRestarts = 0.03, 3, 3
	// Short steps are no fault of the start once the residuals have fallen to this share.
	earlyShare    = 0.01
	restartGrowth = 10
)

// restartIfStuck starts again further inside. Steps stay short while the iterate is small
// beside the solution, or beside a ray.
func (s *solver) restartIfStuck() {
	if s.result.Iterations == 0 {
		s.firstResiduals = s.rbNorm + s.rcNorm
	}
	s.shortSteps++
	if max(s.taken.primal, s.taken.dual) > shortStep || s.rbNorm+s.rcNorm < earlyShare*s.firstResiduals {
		s.shortSteps = 0
	}
	if s.shortSteps < shortPatience || s.restarts == maxRestarts {
		return
	}
	s.shortSteps, s.restarts = 0, s.restarts+1
	for _, v := range [...]pairs{s.it.primal, s.it.dual} {
		floats.AddConst(restartGrowth*floats.Norm(v, 1)/float64(len(v)), v)
	}
	s.lowest, s.progressAt = [...]float64{math.Inf(1), math.Inf(1), math.Inf(1)}, s.result.Iterations
}
