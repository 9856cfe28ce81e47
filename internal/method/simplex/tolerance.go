package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// The method first works to a tolerance that suits the scaled model as a whole.
// That is blind to a shortfall of 10 beside bounds of 1e10, and to a cost of 1e-10
// beside others of 1. Tightening then measures each value and each reduced cost
// against the data that it is made of.

// tolerance says how far the values may pass their bounds, or the reduced costs 0.
type tolerance struct {
	floor, share float64
	size         []float64 // of the terms of each variable's number; empty until tightening
}

// of returns the tolerance of variable j beside its own bound or cost.
func (l *tolerance) of(j int32, datum float64) float64 {
	if len(l.size) == 0 {
		return l.floor + l.share*math.Abs(datum)
	}
	return l.floor + l.share*(math.Abs(datum)+l.size[j])
}

// primalTolerance is how far variable j may pass the given bound.
func (s *Solver) primalTolerance(j int32, bound float64) float64 { return s.primalTol.of(j, bound) }

// dualTolerance is how far variable j's reduced cost may pass 0.
func (s *Solver) dualTolerance(j int32) float64 { return s.dualTol.of(j, 0) }

// Tightness says what a value or a reduced cost is measured against.
type Tightness int

const (
	// ToSources measures it against all the data that it comes from, through the basis.
	// That rules out a clear fault.
	ToSources Tightness = iota + 1
	// ToNeighbours measures it against the terms of the rows or columns in which it stands, so
	// that the rounding of large data does not land among small ones.
	ToNeighbours
)

// tightenTolerances allows the rounding of each number's terms, and what is 0 even beside the
// model's finest datum.
func (s *Solver) tightenTolerances(to Tightness) {
	finestSide, finestCost, share := 1.0, 1.0, accuracy.Zero
	if o := &s.original; !s.options.Faultless || to == ToNeighbours {
		finestSide, finestCost = accuracy.Finest(o.lower, o.upper), accuracy.Finest(o.cost)
	}
	s.tightness = to
	s.primalTol = tolerance{accuracy.Zero * finestSide, share, workspace.Zeroed(s.space, s.primalTol.size, len(s.x))}
	s.dualTol = tolerance{accuracy.Zero * finestCost, share, workspace.Zeroed(s.space, s.dualTol.size, len(s.x))}
	s.renewSizes()
}

// IsClean reports whether an optimum would meet [ToSources] as it is, whatever the sizes of its terms.
// Each value is then exactly at a bound or at 0, or well clear of those and within its bounds. Each
// reduced cost is 0, or well clear of it and of the right sign. Refinement leaves most vertices so.
func (s *Solver) IsClean() bool {
	negligible := max(s.options.Tolerance.Negligible(), accuracy.Same)
	for _, j := range s.basis {
		x, lower, upper := s.x[j], s.original.lower[j], s.original.upper[j]
		if !(x >= lower && x <= upper) {
			return false
		}
		for _, round := range [...]float64{lower, upper, 0} {
			if x != round && math.Abs(x-round) <= negligible*(1+math.Abs(x)) {
				return false
			}
		}
	}
	for j, d := range s.d {
		if d != 0 && (!(math.Abs(d) > negligible) || s.wrongSign(int32(j)) > 0) {
			return false
		}
	}
	return true
}

func (s *Solver) renewSizes() {
	switch s.tightness {
	case ToSources:
		s.estimateSizes()
	case ToNeighbours:
		s.measureNeighbours()
	}
}

// measureNeighbours gives each value the size at which it would outweigh one of its rows, and
// each dual the size at which it would outweigh one of its columns.
func (s *Solver) measureNeighbours() {
	values, costs, cols := s.primalTol.size, s.dualTol.size, s.cols
	rows, y := s.rowSums(s.x), s.multipliers(s.cost, plain)
	for j := range values {
		values[j], costs[j] = math.MaxFloat64, math.MaxFloat64
	}
	for j := range values {
		terms := s.longDot(int32(j), y, s.cost[j]).Size
		index, entries := s.a.Column(j)
		for p, i := range index {
			values[j] = min(values[j], rows[i].Size/math.Abs(entries[p]))
			if j < cols {
				costs[cols+int(i)] = min(costs[cols+int(i)], terms/math.Abs(entries[p]))
			}
		}
		if j < cols {
			costs[j] = terms
		}
	}
	s.spend(8 * len(s.a.Index))
}

// sizeSamples has a second sample make up for one that cancels by chance.
const sizeSamples = 2

// shake returns v times a random factor whose mean magnitude is 1.
func (s *Solver) shake(v float64) float64 {
	if v == 0 {
		return 0
	}
	return v * (4*s.random.Float64() - 2)
}

// estimateSizes estimates the magnitude of the terms of every basic value and
// every reduced cost, as Kenney and Laub do: it solves again with each datum
// times a random factor, so that they no longer cancel.
func (s *Solver) estimateSizes() {
	values, costs := s.primalTol.size, s.dualTol.size
	clear(values)
	clear(costs)
	shaken := s.scratch()
	shake := func(data []float64) {
		for j, v := range data {
			shaken[j] = s.shake(v)
		}
	}
	for range sizeSamples {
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
