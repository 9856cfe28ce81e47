package ipm

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/kkt"
)

// newton is the KKT system with its solver, and the accuracy that the iteration asks of that.
type newton struct {
	*kkt.System
	kkt.Solver
	refinement

	tolerance     kkt.Tolerance // for PCG
	residualPerMu kkt.Tolerance // at the start
	lowestMu      float64
}

// analyze chooses and orders the KKT system, and allocates the iteration's vectors.
func (s *solver) analyze() (err error) {
	began, n := clock.Now(), &s.newton
	n.System, n.Solver, err = kkt.New(s.ctx, s.a, s.hessianRest, s.workers, kkt.Options{
		MemoryLimit: s.options.MemoryLimit, Direct: s.options.Guide.Cautious, Space: s.space,
		Memo: s.options.Guide.Memo,
	})
	if err != nil {
		s.result.Ordering = clock.Since(began)
		return err
	}
	if !s.isQuadratic() && !kkt.NeedsEntries(n.Solver) {
		s.a.FreeEntries(s.space)
	}
	s.prepare()
	if s.options.Guide.Analyzed != nil {
		const directions = 2 // besides the correctors
		stats := n.Stats()
		byFactor := stats.FactorTime + float64(directions+s.correctors(stats))*stats.DirectionTime
		s.options.Guide.Analyzed(min(byFactor, stats.IterativeTime))
	}
	return nil
}

// correctors returns how many centrality correctors a factorisation repays: one more each time
// that its cost doubles.
func (s *solver) correctors(stats kkt.Stats) int {
	const first, most = 1.7, 6 // when it costs as much as a direction, and at most
	repaid := first + math.Log2(stats.FactorTime/stats.DirectionTime)
	return s.extraCorrectors + int(min(max(repaid, 1), most))
}

// factor sets up the KKT system of the iterate.
func (s *solver) factor() error {
	s.passes.weigh.run()
	s.regularise()
	s.setTolerance()
	return s.newton.Factor(s.ctx)
}

// PCG may leave as much as a refined direction, or pcgShare of what the residual would be had it
// only fallen with μ.
const pcgShare = 0.01

// With a basis, it may miss its aim for a product by productShare of μ (Schork and Gondzio).
const productShare = 0.3

func (s *solver) setTolerance() {
	n := &s.newton
	if s.result.Iterations == 0 {
		n.residualPerMu, n.lowestMu = kkt.Tolerance{Primal: s.rbNorm / s.mu, Dual: s.rcNorm / s.mu}, s.mu
	}
	n.lowestMu = min(n.lowestMu, s.mu) // or, when μ soars, any direction at all would do
	primal, dual := s.allowances(vector.Largest(s.it.value))
	n.tolerance.Primal = max(primal, pcgShare*n.residualPerMu.Primal*n.lowestMu)
	n.tolerance.Dual = max(dual, pcgShare*n.residualPerMu.Dual*n.lowestMu)
	n.tolerance.Scaled = productShare * math.Sqrt(n.lowestMu)
}
