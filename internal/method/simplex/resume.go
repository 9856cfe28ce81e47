package simplex

import (
	"context"
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// A solver lasts: after its model has changed, it goes on from the basis, the factors and the
// steepest-edge weights that the last solve left, however that ended. A changed bound keeps the
// basis dual feasible and a changed cost keeps it primal feasible, so each needs only one of the
// two methods, and only one of the two vectors computed anew.

// Resume is [Solver.Solve] after a change of the model's costs, bounds, sides or sense. If its
// matrix has changed, [Solver.Reshape] must have come first. States, unless they are nil, take the
// place of the basis.
func (s *Solver) Resume(ctx context.Context, options Options, states []lp.Basis) (lp.Solution, error) {
	s.begin(ctx, options)
	s.readData()
	s.resumed = true
	var err error
	switch {
	case states != nil:
		s.forgetWeights()
		err = s.load(states)
	case s.basis == nil:
		if err := s.startCold(); err != nil {
			return lp.Solution{}, err
		}
		s.refined = 0
	case !s.factored:
		err = s.refresh(plain)
	case !s.isRefined():
		s.recompute(plain)
	}
	if err == nil {
		err = s.reoptimise()
	}
	return s.finish(err)
}

// reoptimise begins with the method that the basis is feasible for, on vectors that are not refined yet.
func (s *Solver) reoptimise() (err error) {
	switch {
	case !s.primalFeasible():
		if s.flipDualInfeasible() > 0 {
			s.refined &^= values
			s.completeColumns(s.x, plain)
		}
		err = s.dualPivots()
	case !s.dualFeasible():
		_, err = s.primalPivots()
		s.restoreBounds()
	}
	if err != nil {
		return err
	}
	return s.cleanUp()
}

func (s *Solver) forgetWeights() {
	for j := range s.dualWeight {
		s.dualWeight[j] = 1
	}
}

// readData takes the model's numbers, which also ends all shifts and perturbations.
func (s *Solver) readData() {
	m := s.model
	s.readBounds(0, m.ColLower, m.ColUpper)
	s.readBounds(s.cols, m.RowLower, m.RowUpper)
	s.costScale = m.Sense.Sign() * math.Abs(s.costScale)
	perCost, y := 1/s.costScale, s.d[s.cols:] // an activity's reduced cost is its row's dual
	for j, c := range m.Cost {
		c *= s.scale[j] * perCost
		if s.original.cost[j] = c; c != s.cost[j] && s.position[j] == nonbasic && s.refined&prices != 0 {
			s.cost[j], s.d[j] = c, s.price(int32(j), c, y, refined)
		}
	}
	s.restoreCosts()
}

// readBounds keeps each nonbasic variable at the same side.
func (s *Solver) readBounds(first int, lowers, uppers []float64) {
	for k, lower := range lowers {
		j := int32(first + k)
		perValue := 1 / s.scale[j]
		lower, upper := lower*perValue, uppers[k]*perValue
		s.original.lower[j], s.original.upper[j] = lower, upper
		if lower == s.lower[j] && upper == s.upper[j] {
			continue
		}
		state := s.state(j)
		s.lower[j], s.upper[j] = lower, upper
		if state == lp.Basic {
			continue
		}
		if x := s.placeFor(j, state); x != s.x[j] {
			s.x[j] = x
			s.refined &^= values
		}
	}
}

// placeFor returns the bound of a state. If that has gone from a variable that pressed on it, the
// variable stays: the basis is still primal feasible, and at the other bound it would be neither.
// Else it is the other bound, or near 0 if both are far.
func (s *Solver) placeFor(j int32, state lp.Basis) float64 {
	own, other := s.lower[j], s.upper[j]
	if state == lp.AtUpper {
		own, other = other, own
	}
	switch {
	case state == lp.Free:
	case s.isNear(j, own):
		return own
	case s.d[j] != 0:
		return arith.Clamp(s.x[j], s.lower[j], s.upper[j])
	case s.isNear(j, other):
		return other
	}
	return arith.Clamp(0, s.lower[j], s.upper[j])
}

// lastPrices is the last refined reduced costs, with the duals and costs that gave them. NaN is none.
type lastPrices struct{ lastY, lastCost, lastD []float64 }

// repriceChanged is [Solver.computeReducedCosts] for refined duals. Those are rounded correctly, so after a few
// pivots most are the same bits as before, and so are most reduced costs.
func (s *Solver) repriceChanged(y []float64) {
	if len(s.lastD) == 0 {
		s.lastY, s.lastCost = append(s.lastY[:0], y...), arith.Resized(s.lastCost, len(s.x))
		s.lastD = arith.Resized(s.lastD, len(s.x))
		for j := range s.lastD {
			s.lastD[j] = math.NaN()
		}
	}
	last, costs := s.lastD, s.lastCost
	for i, dual := range y {
		if dual != s.lastY[i] {
			variables, _ := s.byRow.whole(int32(i))
			for _, j := range variables {
				last[j] = math.NaN()
			}
			s.lastY[i] = dual
		}
	}
	for j, at := range s.position {
		if (math.IsNaN(last[j]) || costs[j] != s.cost[j]) && at == nonbasic {
			last[j], costs[j] = s.price(int32(j), s.cost[j], y, refined), s.cost[j]
		}
		// A basic variable has 0. Which it is cannot be predicted, so this has no branch.
		s.d[j] = math.Float64frombits(math.Float64bits(last[j]) & uint64(int64(at)>>63))
	}
	s.spend(len(s.a.Index) + 5*len(s.x))
}
