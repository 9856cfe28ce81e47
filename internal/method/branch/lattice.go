package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// lattice is the values that an objective can take: offset plus the multiples of step, unless that is 0.
// Each of those is off by at most doubt.
type lattice struct{ offset, step, doubt float64 }

// latticeOf returns the lattice of a task's problem. If all rows are known, as the dual reductions need them to be, it
// also takes a continuous column whose rows have only integer ones besides, such as the bound of a minimax. At its
// best that column is at a bound or makes a row tight, and so is a multiple of some step.
// An exact step that is known, or else 0, keeps large costs from passing for multiples of each other.
func latticeOf(p *mip.Problem, known float64, knowsAllRows bool) lattice {
	unit := cmp.Or(known, 1)
	var columns *csc.Matrix
	var steps []float64
	doubt := 0.0
	for j, cost := range p.Cost {
		if cost == 0 || p.Integer[j] {
			steps = append(steps, cost/unit)
			continue
		}
		if !knowsAllRows {
			return lattice{}
		} else if columns == nil {
			columns = p.Columns()
		}
		step, off := stepOf(p, columns, j)
		if step == 0 {
			return lattice{}
		}
		steps, doubt = append(steps, cost*step/unit), doubt+math.Abs(cost)*off
	}
	return lattice{p.Offset, unit * mip.Divisor(steps), p.Doubt + doubt}
}

// stepOf returns that step, or 0, and the distance by which the rows' doubts can move the column off it.
func stepOf(p *mip.Problem, columns *csc.Matrix, j int) (step, doubt float64) {
	values := []float64{p.Lower[j], p.Upper[j]}
	rows, entries := columns.Column(j)
	for n, i := range rows {
		row := &p.Rows[i]
		values = append(values, row.Lower/entries[n], row.Upper/entries[n])
		doubt = max(doubt, row.Doubt/math.Abs(entries[n]))
		for k, other := range row.Index {
			if int(other) == j {
				continue
			} else if !p.Integer[other] {
				return 0, 0
			}
			values = append(values, row.Value[k]/entries[n])
		}
	}
	return mip.Divisor(slices.DeleteFunc(values, func(v float64) bool { return math.IsInf(v, 0) })), doubt
}

// isCoarse reports whether the steps stand out from the rounding of an objective.
func (l lattice) isCoarse(objective float64) bool {
	return l.step > accuracy.Same*(math.Abs(objective)+math.Abs(l.offset))+l.doubt/mostMargin
}

// mostMargin is the largest share of a step that is put down to rounding.
const mostMargin = 0.25

// margin returns how far an objective with the given noise may be from its step.
func (l lattice) margin(noise float64) float64 {
	return min(noise+l.doubt+mip.Integrality*l.step, mostMargin*l.step)
}

// floor returns the greatest value of the lattice that is not above an objective.
func (l lattice) floor(objective float64) float64 {
	return l.offset + l.step*math.Floor((objective-l.offset)/l.step)
}
