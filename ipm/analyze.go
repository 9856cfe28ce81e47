package ipm

import (
	"context"
	"math"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
	"github.com/lpabo/lpabo/internal/method/forecast"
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
	s.result.Ordering = clock.Since(began)
	if err != nil {
		return err
	}
	s.prepare(byRow)
	s.newton = s.newNewton(chosen.kept)
	c := &s.newton.gradients

	// Gradients may make the factor needless, so the search for its best ordering can wait.
	s.considerGradients(chosen.draft.Time())
	if c.areOn() && s.layOut(ordering.ForOneUse(s.ctx), chosen.draft) == nil {
		s.newton.improve = func() {
			s.newton.improve = nil
			_ = s.layOut(s.ctx, chosen.draft) // if it fails, the first ordering stands
		}
	} else if err := s.layOut(s.ctx, chosen.draft); err != nil {
		return err
	}
	const directions = 2 // besides the correctors
	iteration := s.newton.factors.Stats().FactorTime + float64(directions+s.correctors)*s.directionTime()
	forecast.Tell(s.ctx, min(iteration, c.forecast()))
	return nil
}

// layOut analyses the factor, and suits the iteration to its cost.
func (s *solver) layOut(ctx context.Context, draft *cholesky.Draft) error {
	began := clock.Now()
	factors, err := draft.Analyze(ctx)
	s.result.Ordering += clock.Since(began)
	if err != nil {
		return err
	}
	stats := factors.Stats()
	s.newton.factors, s.result.FactorNonzeros, s.result.FactorFlops = factors, stats.Nonzeros, stats.Flops
	s.newton.gradients.compareWith(stats.FactorTime)

	// One more corrector pays each time that the factorisation's cost doubles.
	repaid := firstCorrectors + math.Log2(stats.FactorTime/s.directionTime())
	s.correctors = s.extraCorrectors + int(min(max(repaid, 1), mostCorrectors))
	return nil
}

// passesTime predicts the nanoseconds of a direction besides its solve, or of a step of the gradients.
func (s *solver) passesTime() float64 {
	return 1 + passTime*float64(len(s.a.Index)+columnWork*s.a.Cols())
}

func (s *solver) directionTime() float64 { return s.newton.factors.Stats().SolveTime + s.passesTime() }
