package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// The method first works to a tolerance that suits the scaled model as a whole.
// That is blind to a shortfall of 10 beside bounds of 1e10, and to a cost of 1e-10
// beside others of 1. Tightening then measures each value and each reduced cost
// against the data that it is made of.

// tolerance says how far the values may pass their bounds, or the reduced costs 0.
type tolerance struct {
	floor, share float64
	size         []float64 // of the terms of each variable's number; nil until tightening
}

// of returns the tolerance of variable j beside its own bound or cost.
func (l *tolerance) of(j int32, datum float64) float64 {
	if l.size == nil {
		return l.floor + l.share*math.Abs(datum)
	}
	return l.floor + l.share*(math.Abs(datum)+l.size[j])
}

// primalTolerance is how far variable j may pass the given bound.
func (s *Solver) primalTolerance(j int32, bound float64) float64 { return s.primalTol.of(j, bound) }

// dualTolerance is how far variable j's reduced cost may pass 0.
func (s *Solver) dualTolerance(j int32) float64 { return s.dualTol.of(j, 0) }

// tightenTolerances allows a share of each number's terms, and what is 0 even beside the
// model's finest datum.
func (s *Solver) tightenTolerances(share float64) {
	finestSide, finestCost := 1.0, 1.0
	if o := &s.original; !s.options.Faultless || share == 0 {
		finestSide, finestCost = accuracy.Finest(o.lower, o.upper), accuracy.Finest(o.cost)
	}
	s.primalTol = tolerance{accuracy.Zero * finestSide, share, make([]float64, len(s.x))}
	s.dualTol = tolerance{accuracy.Zero * finestCost, share, make([]float64, len(s.x))}
	s.estimateSizes()
}

// estimateSizes estimates the magnitude of the terms of every basic value and
// every reduced cost, as Kenney and Laub do: it solves again with each datum
// times a random factor, so that they no longer cancel. A second sample makes up
// for one that cancels by chance.
func (s *Solver) estimateSizes() {
	const samples = 2
	values, costs := s.primalTol.size, s.dualTol.size
	clear(values)
	clear(costs)
	shaken := make([]float64, len(s.x))
	shake := func(data []float64) {
		for j, v := range data {
			shaken[j] = 0
			if v != 0 {
				shaken[j] = v * (4*s.random.Float64() - 2)
			}
		}
	}
	for range samples {
		shake(s.x)
		s.completeColumns(shaken, plain)
		for _, j := range s.basis {
			values[j] = max(values[j], math.Abs(shaken[j]))
		}
		shake(s.cost)
		y := s.multipliers(shaken, plain)
		for j, at := range s.position {
			if at == nonbasic {
				costs[j] = max(costs[j], math.Abs(s.price(int32(j), shaken[j], y, plain)))
			}
		}
		s.spend(len(s.a.Index) + 20*len(s.x))
	}
}
