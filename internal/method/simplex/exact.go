package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/lu"
)

// The solves here are refined with residuals of twice the working precision.
// That makes their results correctly rounded on all but ill-conditioned bases,
// so that a value of 4 comes out as 4.

// passes is the first solve and its refinement.
const passes = 2

func dot(index []int32, value, x []float64, start float64) arith.LongSum {
	sum := arith.LongSum{High: start, Size: math.Abs(start)}
	for p, k := range index {
		if x[k] != 0 {
			sum.AddProduct(value[p], x[k])
		}
	}
	return sum
}

// refined returns v + correction, or 0 if the correction all but cancels v.
func refined(v, correction float64) float64 {
	const cancelled = 1e-4
	if sum := v + correction; math.Abs(sum) > cancelled*math.Abs(v) {
		return sum
	}
	return 0
}

// completeColumns sets the basic entries of x so that Ax = 0.
func (s *Solver) completeColumns(x []float64) {
	for _, j := range s.basis {
		x[j] = 0
	}
	residual := lu.NewVector(len(s.basis), 0)
	for range passes {
		for i := range s.basis {
			index, value := s.byRow.Column(i)
			sum := dot(index, value, x, 0)
			residual.Set(int32(i), -sum.Value())
		}
		s.factors.Solve(residual)
		for _, k := range residual.Index {
			x[s.basis[k]] = refined(x[s.basis[k]], residual.Value[k])
		}
		residual.Clear()
		s.spend(2 * len(s.a.Index))
	}
}

// multipliers returns y with aᵀy = target(j) for each basic variable j.
func (s *Solver) multipliers(target func(j int32) float64) []float64 {
	y := make([]float64, len(s.basis))
	residual := lu.NewVector(len(s.basis), 0)
	for range passes {
		for k, j := range s.basis {
			index, value := s.a.Column(int(j))
			sum := dot(index, value, y, -target(j))
			residual.Set(int32(k), -sum.Value())
		}
		s.factors.SolveTransposed(residual)
		for _, i := range residual.Index {
			y[i] = refined(y[i], residual.Value[i])
		}
		residual.Clear()
	}
	return y
}

// price returns cost − aᵀy for variable j, without dust.
func (s *Solver) price(j int, cost float64, y []float64) float64 {
	index, value := s.a.Column(j)
	if sum := dot(index, value, y, -cost); math.Abs(sum.Value()) > accuracy.Rounding*sum.Size {
		return -sum.Value()
	}
	return 0
}

func (s *Solver) computeValues() { s.completeColumns(s.x) }

func (s *Solver) computeReducedCosts() {
	y := s.multipliers(func(j int32) float64 { return s.cost[j] })
	for j, at := range s.position {
		s.d[j] = 0
		if at == nonbasic {
			s.d[j] = s.price(j, s.cost[j], y)
		}
	}
	s.spend(4 * len(s.a.Index))
}
