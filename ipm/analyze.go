package ipm

import (
	"context"
	"math"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/clock"
)

const (
	// passTime is the nanoseconds for each entry of A, and each column's
	// equivalent, that a direction takes besides its solve.
	passTime = 1.2
	// The correctors when a factorisation costs as much as a direction, and at most.
	firstCorrectors, mostCorrectors = 1.7, 6
)

// analyze chooses and orders the Newton system, and allocates the solver.
func (s *solver) analyze() error {
	began := clock.Now()
	byRow := s.a.Transpose()
	chosen, err := s.chooseSystem(byRow)
	if err != nil {
		s.result.Ordering = clock.Since(began)
		return err
	}
	unknowns := countUnknowns(s.a, len(chosen.kept) > 0)
	byGradients := !s.options.Cautious && gradientsMayPay(chosen.draft.Time(), s.passesTime(), len(s.a.Index), unknowns)
	factors, isRough, err := layOut(s.ctx, chosen.draft, byGradients)
	s.result.Ordering = clock.Since(began)
	if err != nil {
		return err
	}
	s.prepare(byRow)
	s.newton = s.newNewton(chosen.kept)
	if byGradients {
		s.newton.gradients = newGradients(s.newSide(unknowns), s.workers, s.passesTime())
	}
	if isRough {
		s.newton.improve = func() { s.improveOrdering(chosen.draft) }
	}
	s.adopt(factors)

	const directions = 2 // besides the correctors
	iteration := factors.Stats().FactorTime + float64(directions+s.correctors)*s.directionTime()
	if s.options.Analyzed != nil {
		s.options.Analyzed(min(iteration, s.newton.gradients.forecast()))
	}
	return nil
}

// layOut analyses the factor. If that may never be needed, a rough ordering will do, provided that it fits.
func layOut(ctx context.Context, draft *cholesky.Draft, mayWait bool) (_ *cholesky.Factor, isRough bool, err error) {
	if mayWait {
		if factors, err := draft.LayOut(); err == nil {
			return factors, true, nil
		}
	}
	factors, err := draft.Analyze(ctx)
	return factors, false, err
}

// improveOrdering replaces the rough one, unless it fails.
func (s *solver) improveOrdering(draft *cholesky.Draft) {
	s.newton.improve = nil
	began := clock.Now()
	factors, err := draft.Analyze(s.ctx)
	s.result.Ordering += clock.Since(began)
	if err == nil {
		s.adopt(factors)
	}
}

// adopt suits the iteration to the cost of its factor.
func (s *solver) adopt(factors *cholesky.Factor) {
	stats := factors.Stats()
	s.newton.factors, s.result.FactorNonzeros, s.result.FactorFlops = factors, stats.Nonzeros, stats.Flops
	s.newton.gradients.compareWith(stats.FactorTime)

	// One more corrector pays each time that the factorisation's cost doubles.
	repaid := firstCorrectors + math.Log2(stats.FactorTime/s.directionTime())
	s.correctors = s.extraCorrectors + int(min(max(repaid, 1), mostCorrectors))
}

// passesTime predicts the nanoseconds of a direction besides its solve, or of a step of the gradients.
func (s *solver) passesTime() float64 {
	return 1 + passTime*float64(len(s.a.Index)+columnWork*s.a.Cols())
}

func (s *solver) directionTime() float64 { return s.newton.factors.Stats().SolveTime + s.passesTime() }
