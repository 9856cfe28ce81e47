package ipm

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/method/part"
)

// run iterates until there is a reason to stop, which it returns.
func (s *solver) run() error {
	err := s.analyze()
	if err == nil {
		err = s.start()
	}
	for err == nil {
		s.measure()
		err = s.decide()
		if err == nil {
			err = s.iterate()
		}
	}
	if errors.Is(err, errStalled) && s.isQuadratic() && !s.newton.Stats().Iterative {
		s.polish(s.best)
	}
	if s.polished {
		return errConverged
	}
	return err
}

// iterate is one step of Mehrotra's method. All directions share one factorisation.
func (s *solver) iterate() error {
	if err := s.factor(); err != nil {
		return err
	}
	target := s.predict()
	s.correct(target)
	s.centre(target)
	s.refine()
	s.step()
	s.restartIfStuck()
	s.result.Iterations++
	return nil
}

// leastCentring keeps the target from falling faster than a step can follow.
const leastCentring = 1e-6

// predict finds the direction that would make every product 0. The further that
// can be followed, the lower the target for the products, which it returns.
func (s *solver) predict() float64 {
	s.solve(s.current, aim{kind: predictor})
	if s.mu == 0 {
		return 0
	}
	if s.isQuadratic() && s.result.Iterations > 0 && s.current.reach.shortest() < blockedStep {
		if needed := s.neededMu(); needed > s.mu {
			return min(needed, mostRise*s.mu)
		}
	}
	reached := max(0, s.meanAfter(s.stepsAlong(s.current))) / s.mu
	return s.mu * min(max(math.Pow(reached, s.centringPower), leastCentring), 1)
}

// With one step length, a dual iterate that is far too small grows only by the primal's short steps.
// So a predictor that is blocked before blockedStep may raise the target, by up to mostRise times.
const blockedStep, mostRise = 0.3, 1e3

// neededMu returns the mean product that would outweigh what the predictor's work on the residuals
// adds to the gap. Below that, the iterate is near optimal only for a problem with other data.
func (s *solver) neededMu() float64 {
	const margin = 3
	d := s.current
	return margin * (math.Abs(floats.Dot(d.y, s.rb)) + math.Abs(floats.Dot(d.x, s.rc))) / float64(len(s.ratio))
}

// trustedStep is the predictor's step from which its second-order term counts in full.
const trustedStep = 0.25

// correct aims at the target, allowing for the second-order term that the predictor
// has revealed. That term belongs to a full step. After a short one it would swamp the
// direction, so it is damped. The pull toward the target never is: without that, the
// small products fall further behind, and the steps stay short for good.
func (s *solver) correct(target float64) {
	reach := s.stepsAlong(s.current)
	trust := min(1, math.Sqrt(reach.primal*reach.dual)/trustedStep)
	s.solve(s.trial, aim{kind: corrector, target: target, trust: trust})
	s.current, s.trial = s.trial, s.current
}

const (
	// A centrality corrector aims at stretch times the step, plus ambition.
	stretch, ambition = 1.5, 0.4
	// Correcting stops at steps of goodEnough, or when neither grows by leastGain.
	goodEnough, leastGain = 0.9, 1.01
)

// centre applies Gondzio's correctors. Each looks at a longer step than the
// direction allows, and moves the products that stray there back toward the target.
func (s *solver) centre(target float64) {
	if s.options.Guide.Without.Has(part.Correctors) {
		return
	}
	correctors := 1 // with PCG there is no factor whose cost more could repay
	if stats := s.newton.Stats(); !stats.Iterative {
		correctors = s.correctors(stats)
	}
	for range correctors {
		before := s.stepsAlong(s.current)
		if before.shortest() >= goodEnough || s.ctx.Err() != nil {
			return
		}
		wanted := steps{stretch*before.primal + ambition, stretch*before.dual + ambition}
		s.solve(s.trial, aim{kind: centring, target: target, lengths: wanted.limited()})
		s.adoptTrial()
		after := s.stepsAlong(s.current)
		if after.primal < leastGain*before.primal && after.dual < leastGain*before.dual {
			return
		}
	}
}
