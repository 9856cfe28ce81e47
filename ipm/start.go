package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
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
	if s.isQuadratic() {
		return s.startQuadratic()
	}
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
	moveInside(it.primal, it.x[:s.bounded], s.startFloor)
	moveInside(it.dual, it.dual, s.startFloor)
	return nil
}

// A bound that is over farBound times the start's shift away has its multiplier cut in proportion.
// Otherwise its product alone would set μ.
const farBound = 100

// A multiplier can shrink a hundredfold in one step, but with one step length it grows only slowly. So
// the dual start is further inside than a linear program's, and the primal one nearer.
const dualFurther, primalNearer = 300, 3

// freeWeight only keeps a free column's pivot from 0. A model without bounds is then solved at the start.
const freeWeight = 1e-9

// startQuadratic needs one solve for both spaces, since Q ties them together. It minimises the objective
// plus half the squared distance of each bounded column from its value nearest to 0. The pull of that
// term stands in for z − v.
func (s *solver) startQuadratic() error {
	it, n, pull := s.it, &s.newton, s.trial.x
	for j, square := range s.hessianDiagonal {
		weight, nearest := 1.0, arith.Clamp(0, s.base[j], s.top[j])
		if j >= s.bounded {
			weight = freeWeight
		}
		n.Theta[j], n.G[j], pull[j] = 1/(weight+square), s.c[j]-nearest, nearest
	}
	if err := n.Factor(s.ctx); err != nil {
		return err
	}
	s.solveForStart(it.value, s.b, min(s.bNorm, s.cNorm))
	floats.Sub(pull, it.value)
	for j := range it.z {
		it.x[j], it.z[j] = it.value[j]-s.base[j], pull[j]
		if j < s.boxed {
			it.w[j], it.z[j], it.v[j] = s.top[j]-it.value[j], max(0, pull[j]), max(0, -pull[j])
		}
	}
	far := farBound * moveInside(it.primal, pull[:s.bounded], s.startFloor/primalNearer)
	moveInside(it.dual, it.dual, s.startFloor*dualFurther)
	for k, distance := range it.primal {
		it.dual[k] *= min(1, far/distance)
	}
	floats.AddTo(it.value[:s.bounded], s.base[:s.bounded], it.x[:s.bounded])
	return nil
}

// solveForStart sets x, and the iterate's y, for data of a size.
func (s *solver) solveForStart(x, r []float64, size float64) {
	s.newton.Solve(s.ctx, x, s.it.y, r, kkt.Tolerance{Primal: pcgShare * size, Dual: pcgShare * size})
}

func moveInside(v pairs, sample []float64, floor float64) (shift float64) {
	shift = max(floats.Norm(sample, 1)/float64(max(1, len(sample))), floor)
	for k := range v {
		v[k] = math.Abs(v[k]) + shift
	}
	return shift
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
	for j, base := range s.base[:min(len(s.base), s.bounded)] {
		s.it.value[j] = base + s.it.x[j]
	}
	s.lowest, s.progressAt = [...]float64{math.Inf(1), math.Inf(1), math.Inf(1)}, s.result.Iterations
}
