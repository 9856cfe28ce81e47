package proof

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// A datum may be put down to rounding, and moved, by so little that no clear ray
// loses its margin. That is the faint share of the datum, or the clear share if
// this also stays below the clear amount.

// allowedShift takes the most that a natural unit of the datum can add to the margin
// of a ray whose largest entry is 1, in the user's units.
func (j *Judge) allowedShift(datum, weight float64) float64 {
	most, faint := j.Tolerance.ClearShare()*math.Abs(datum), accuracy.FaintShare*math.Abs(datum)
	return caution * min(most, max(faint, accuracy.ClearAmount/weight))
}

// AllowedSideShift returns how far a side or a bound of the given value may move.
func (j *Judge) AllowedSideShift(at lp.Place, side float64) float64 {
	if at.Row {
		return j.allowedShift(side, j.Row[at.Index])
	}
	a, norm := j.Given.A.RawMatrix(), 0.0
	for _, v := range a.Data[a.Indptr[at.Index]:a.Indptr[at.Index+1]] {
		norm += math.Abs(v)
	}
	return j.allowedShift(side, norm*j.Col[at.Index])
}

// AllowedCostShift returns how far a column's cost may move.
func (j *Judge) AllowedCostShift(column int) float64 {
	return j.allowedShift(j.Model.Cost[column], j.Objective/j.Col[column])
}
