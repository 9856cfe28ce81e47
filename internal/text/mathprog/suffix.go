package mathprog

import (
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// The codes of .status. It is 0 where there is no basis.
const basicStatus, lowerStatus, upperStatus, freeStatus, fixedStatus = 1, 2, 3, 4, 5

func (e *evaluator) variableSuffix(id int32, s suffix) value {
	c := e.columns[id]
	if m := e.solved; m != nil && c.term != absent {
		c.lower, c.upper = e.asSolved(c.lower, m.ColLower[c.term]), e.asSolved(c.upper, m.ColUpper[c.term])
	}
	switch {
	case s == lbSuffix:
		return c.lower
	case s == ubSuffix:
		return c.upper
	case c.term == absent && s == valSuffix: // no row has it, so any value will do
		return number(arith.Clamp(0, e.float(c.lower), e.float(c.upper)))
	case c.term == absent:
		return zero
	}
	found := e.solution
	return solved(s, int(c.term), c.lower == c.upper, found.Value, found.ReducedCost, found.ColBasis)
}

// rowSuffix leaves the constant out of a row's value, as glpsol does.
func (e *evaluator) rowSuffix(k int, s suffix) value {
	r := e.rows[k]
	if r.inModel == absent {
		return e.objectiveSuffix(k, s)
	}
	if m := e.solved; m != nil {
		r.lower, r.upper = e.asSolved(r.lower, m.RowLower[r.inModel]), e.asSolved(r.upper, m.RowUpper[r.inModel])
	}
	switch s {
	case lbSuffix:
		return r.lower
	case ubSuffix:
		return r.upper
	}
	found := e.solution
	return solved(s, int(r.inModel), r.lower == r.upper, found.Activity, found.Dual, found.RowBasis)
}

func (e *evaluator) objectiveSuffix(k int, s suffix) value {
	switch {
	case s == lbSuffix:
		return lowest
	case s == ubSuffix:
		return highest
	case s == statusSuffix && e.solution.ColBasis != nil:
		return number(basicStatus)
	case s != valSuffix:
		return zero
	}
	var sum arith.LongSum
	if own, found := e.objectives[e.solved.ObjectiveName]; found && own == k {
		for j, cost := range e.solved.Cost {
			sum.AddProduct(cost, e.solution.Value[j])
		}
		e.poll()
		return number(sum.Value())
	}
	for t := e.rowStart(k); t < int(e.rows[k].end); t++ {
		e.poll()
		sum.AddProduct(e.float(e.termValue[t]), e.solution.Value[e.columns[e.termColumn[t]].term])
	}
	return number(sum.Value())
}

// asSolved returns a limit that the user may have changed.
func (e *evaluator) asSolved(own value, solved float64) value {
	if accuracy.Bound(e.float(own)) == solved {
		return own
	}
	return number(arith.Clamp(solved, -infinity, infinity))
}

// solved returns the value, the dual or the status of a row or a column. A list may be nil.
func solved(s suffix, at int, fixed bool, values, duals []float64, states []lp.Basis) value {
	switch {
	case s == valSuffix:
		return number(values[at])
	case s == dualSuffix && duals != nil:
		return number(duals[at])
	case s == dualSuffix || states == nil:
		return zero
	case fixed && states[at] != lp.Basic:
		return number(fixedStatus)
	}
	return number(map[lp.Basis]float64{
		lp.Basic: basicStatus, lp.AtLower: lowerStatus, lp.AtUpper: upperStatus, lp.Free: freeStatus,
	}[states[at]])
}
