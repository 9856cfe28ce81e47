package branch

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// tolerance says by how much a point must be better than the best one to be worth a search.
type tolerance struct {
	gap, offset, finestCost float64
}

func newTolerance(p *mip.Problem, gap float64) tolerance {
	const safely = 0.999 // so that rounding cannot take the reported gap over the given one
	return tolerance{safely * gap, p.Offset, accuracy.Finest(p.Cost)}
}

// noise is what an LP's tolerances can make of an objective. A large constant does not add to it.
func (t tolerance) noise(objective float64) float64 {
	const share = 5e-9
	return share*(min(math.Abs(objective), math.Abs(objective-t.offset))+t.finestCost) +
		accuracy.Zero*math.Abs(objective)
}

// lattice is the values that an objective can take: offset plus the multiples of step, unless that is 0.
type lattice struct{ offset, step float64 }

// latticeOf also takes a continuous column whose rows have only integer ones besides, such as the bound of a
// minimax. At its best it is at a bound or makes a row tight, and so is a multiple of some step.
func latticeOf(p *mip.Problem) lattice {
	var columns *csc.Matrix
	var steps []float64
	for j, cost := range p.Cost {
		if cost == 0 || p.Integer[j] {
			steps = append(steps, cost)
			continue
		} else if columns == nil {
			columns = p.Columns()
		}
		step := stepOf(p, columns, j)
		if step == 0 {
			return lattice{}
		}
		steps = append(steps, cost*step)
	}
	return lattice{p.Offset, mip.Divisor(steps)}
}

// stepOf returns that step, or 0.
func stepOf(p *mip.Problem, columns *csc.Matrix, j int) float64 {
	values := []float64{p.Lower[j], p.Upper[j]}
	rows, entries := columns.Column(j)
	for n, i := range rows {
		row := &p.Rows[i]
		values = append(values, row.Lower/entries[n], row.Upper/entries[n])
		for k, other := range row.Index {
			if int(other) == j {
				continue
			} else if !p.Integer[other] {
				return 0
			}
			values = append(values, row.Value[k]/entries[n])
		}
	}
	return mip.Divisor(slices.DeleteFunc(values, func(v float64) bool { return math.IsInf(v, 0) }))
}

// isCoarse reports whether the steps stand out from the rounding of an objective.
func (l lattice) isCoarse(objective float64) bool {
	return l.step > accuracy.Same*(math.Abs(objective)+math.Abs(l.offset))
}

// cutoff returns the objective above which no point is wanted.
func (s *search) cutoff(best float64) float64 {
	if math.IsInf(best, 1) {
		return best
	}
	noise, wanted, l := s.tolerance.noise(best), s.tolerance.gap*math.Abs(best), s.lattice
	if !l.isCoarse(best) {
		return best - max(noise, wanted)
	}
	noise = min(noise+mip.Integrality*l.step, l.step/4)
	return l.offset + l.step*math.Floor((best-max(noise, wanted)-l.offset)/l.step) + noise
}

// raiseBound takes a bound of the points that are still wanted.
func (s *search) raiseBound(bound float64) {
	best, l := s.Best.Objective, s.lattice
	if l.isCoarse(bound) {
		noise := min(s.tolerance.noise(bound)+mip.Integrality*l.step, l.step/4)
		bound = l.offset + l.step*math.Ceil((bound-noise-l.offset)/l.step)
	}
	unwanted := best
	if s.tolerance.gap*math.Abs(best) > s.tolerance.noise(best) {
		if unwanted = s.cutoff(best); l.isCoarse(best) {
			unwanted = l.offset + l.step*math.Ceil((unwanted-l.offset)/l.step)
		}
	}
	s.Bound = min(max(s.Bound, min(bound, unwanted)), best)
}
