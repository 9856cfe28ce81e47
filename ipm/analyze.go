package ipm

import (
	"math"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/clock"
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
	var factors *cholesky.Factor
	if err == nil {
		factors, err = chosen.draft.Analyze(s.ctx)
	}
	s.result.Ordering = clock.Since(began)
	if err != nil {
		return err
	}
	stats := factors.Stats()
	s.result.FactorNonzeros, s.result.FactorFlops = stats.Nonzeros, stats.Flops
	s.prepare(byRow)
	s.newton = s.newNewton(chosen.kept, factors)

	// One more corrector pays each time that the factorisation's cost doubles.
	passes := 1 + passTime*float64(len(s.a.Index)+columnWork*s.a.Cols())
	direction := stats.SolveTime + passes
	repaid := firstCorrectors + math.Log2(stats.FactorTime/direction)
	s.correctors = s.extraCorrectors + int(min(max(repaid, 1), mostCorrectors))
	if !s.options.Cautious {
		s.considerGradients(stats.FactorTime, passes)
	}
	const directions = 2 // besides the correctors
	iteration := stats.FactorTime + float64(directions+s.correctors)*direction
	forecast.Tell(s.ctx, min(iteration, s.newton.gradients.forecast()))
	return nil
}
