package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
)

// precision says how the values and the reduced costs are computed from a basis.
type precision bool

const (
	plain precision = false
	// refined solves a second time, for residuals of twice the working precision. That
	// rounds correctly on all but ill-conditioned bases, so that a value of 4 comes out as 4.
	refined precision = true
)

// corrected returns v + correction, or 0 if the correction all but cancels v.
func corrected(v, correction float64) float64 {
	const cancelled = 1e-4
	if sum := v + correction; math.Abs(sum) > cancelled*math.Abs(v) {
		return sum
	}
	return 0
}

// solveSpace is for the solves with dense right-hand sides, which drop nothing.
type solveSpace struct {
	whole          *lu.Vector
	sums           []arith.LongSum
	y, perVariable []float64
	lastPrices
}

// scratch returns a 0 for each variable, until the next call.
func (s *Solver) scratch() []float64 {
	s.perVariable = workspace.Zeroed(s.space, s.perVariable, len(s.x))
	return s.perVariable
}

// completeColumns sets the basic entries of x so that Ax = 0.
func (s *Solver) completeColumns(x []float64, how precision) {
	for _, j := range s.basis {
		x[j] = 0
	}
	v := s.whole
	v.Clear()
	for j, value := range x {
		if value != 0 {
			index, entries := s.a.Column(j)
			csc.AddScaled(v.Value, -value, index, entries)
		}
	}
	s.correctBasic(x)
	if how == refined {
		for i, sum := range s.rowSums(x) {
			v.Value[i] = -sum.Value()
		}
		s.correctBasic(x)
	}
	s.spend(len(s.a.Index)/2 + 2*len(x))
}

// correctBasic adds B⁻¹ times the values of whole to the basic entries of x.
func (s *Solver) correctBasic(x []float64) {
	v := s.whole
	v.List()
	s.factors.FTRAN(v)
	for _, k := range v.Index {
		x[s.basis[k]] = corrected(x[s.basis[k]], v.Value[k])
	}
	v.Clear()
}

// rowSums returns Ax, until the next call.
func (s *Solver) rowSums(x []float64) []arith.LongSum {
	s.sums = workspace.Zeroed(s.space, s.sums, s.a.Rows)
	for j, value := range x {
		if value == 0 {
			continue
		}
		index, entries := s.a.Column(j)
		for p, i := range index {
			s.sums[i] = s.sums[i].Plus(arith.Product(entries[p], value))
		}
		s.spend(3 * len(index))
	}
	return s.sums
}

// longDot returns start + aᵀy for variable j.
func (s *Solver) longDot(j int32, y []float64, start float64) arith.LongSum {
	sum := arith.LongSum{High: start, Size: math.Abs(start)}
	index, value := s.a.Column(int(j))
	for p, i := range index {
		sum = sum.Plus(arith.Product(value[p], y[i]))
	}
	return sum
}

// multipliers returns y with aᵀy = cost[j] for each basic variable j, until the next call.
func (s *Solver) multipliers(cost []float64, how precision) []float64 {
	s.y = workspace.Zeroed(s.space, s.y, len(s.basis))
	y, v := s.y, s.whole
	correct := func() {
		v.List()
		s.factors.BTRAN(v)
		for _, i := range v.Index {
			y[i] = corrected(y[i], v.Value[i])
		}
		v.Clear()
	}
	v.Clear()
	for k, j := range s.basis {
		v.Value[k] = cost[j]
	}
	correct()
	if how == refined {
		for k, j := range s.basis {
			sum := s.longDot(j, y, -cost[j])
			v.Value[k] = -sum.Value()
		}
		correct()
	}
	return y
}

// price returns cost − aᵀy for variable j. If that is refined, it is free of noise.
func (s *Solver) price(j int32, cost float64, y []float64, how precision) float64 {
	index, value := s.a.Column(int(j))
	if how == plain {
		return cost - csc.Dot(index, value, y)
	}
	// Only a sum that has lost digits needs twice the precision.
	const manyLeft = 0.1
	short := arith.Term(cost)
	for p, i := range index {
		short = short.Plus(-value[p] * y[i])
	}
	if math.Abs(short.Value) >= manyLeft*short.Size {
		return short.Value + 0
	}
	if sum := s.longDot(j, y, -cost); math.Abs(sum.Value()) > accuracy.Rounding*sum.Size {
		return -sum.Value()
	}
	return 0
}

func (s *Solver) computeReducedCosts(how precision) {
	y := s.multipliers(s.cost, how)
	if s.resumed && s.tracking && how == refined {
		s.repriceChanged(y)
		return
	}
	for j, at := range s.position {
		s.d[j] = 0
		if at == nonbasic {
			s.d[j] = s.price(int32(j), s.cost[j], y, how)
		}
	}
	s.spend(len(s.a.Index) + 5*len(s.x))
}
