package exact

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof/units"
)

// Magnifier is the floating-point side of the search.
type Magnifier struct {
	Units *units.Scaled
	// Pivot solves a residual problem of the model at its natural scale.
	Pivot func(simplex.Residual) simplex.Ending

	// The powers of two by which the values and the reduced costs are magnified. Each stays
	// while its side has no fault, or the other side's pivots would bring the fault back.
	primal, dual int
}

// unit returns the natural unit of a variable, as a power of two.
func (m *Magnifier) unit(j int) int {
	if cols := len(m.Units.Col); j >= cols {
		return math.Ilogb(m.Units.Row[j-cols])
	}
	return math.Ilogb(m.Units.Col[j])
}

// pivot moves the origin to the solver's vertex, and makes its largest faults about 1.
func (m *Magnifier) pivot(s *Solver) simplex.Ending {
	objective := math.Ilogb(m.Units.Objective)
	primal, dual := math.MinInt, math.MinInt
	for j := range s.states {
		if s.violation(j) != 0 {
			primal = max(primal, s.excess(j).Exponent()-m.unit(j))
		} else if s.improvingDirection(j) != 0 {
			dual = max(dual, s.d[j].Exponent()+m.unit(j)-objective)
		}
	}
	if primal != math.MinInt {
		m.primal = -primal
	}
	if dual != math.MinInt {
		m.dual = -dual
	}
	r := simplex.Residual{States: s.states}
	for j, x := range s.x {
		r.Lower = append(r.Lower, magnified(s.lower[j].Minus(x), m.primal-m.unit(j)))
		r.Upper = append(r.Upper, magnified(s.upper[j].Minus(x), m.primal-m.unit(j)))
		r.Cost = append(r.Cost, magnified(s.d[j], m.dual+m.unit(j)-objective))
	}
	return m.Pivot(r)
}

// magnified cuts a finite number down to where its rounding cannot drown the faults. If
// the cut matters, it leaves a large fault, which the next round mends.
func magnified(f fraction, shift int) float64 {
	const largest = 1e7
	if !f.Finite() {
		return math.Inf(f.Sign())
	}
	return max(-largest, min(f.Scaled(shift), largest))
}
