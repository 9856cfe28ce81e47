package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/lu"
)

// factor makes a basis of as many candidates as are independent, and of rows'
// activities for the rest.
func (s *Solver) factor(candidates []int32, negligible float64) error {
	var stop error
	basis := s.factors.Factor(s.a, candidates, negligible, func() bool { stop = s.stopped(); return stop != nil })
	if s.factored = basis != nil; !s.factored {
		return stop
	}
	for _, j := range s.basis {
		s.position[j] = nonbasic
	}
	for k, j := range basis {
		if j == lu.Missing {
			basis[k] = int32(s.cols) + s.factors.RowAt(k)
		}
		s.position[basis[k]] = int32(k)
	}
	s.basis, s.lastBasis, s.refined = workspace.Resized(s.space, s.lastBasis, len(basis)+1)[:0], s.basis, 0
	s.basis = append(s.basis, basis...)
	return nil
}

// refactor factors the basis anew if it has changed. It returns the variables that
// it had to drop, whose values it leaves as they are.
func (s *Solver) refactor() (dropped []int32, err error) {
	if s.factored && s.factors.Updates() == 0 {
		return nil, nil
	}
	old := s.basis
	if err := s.factor(old, singular); err != nil {
		return nil, err
	}
	for _, j := range old {
		if s.position[j] == nonbasic {
			dropped = append(dropped, j)
		}
	}
	return dropped, nil
}

// stale reports whether it pays to factor the basis anew, and to recompute from it.
func (s *Solver) stale() bool {
	const perEntry, perVariable = 2, 12
	return s.factors.Stale(int64(perEntry*len(s.a.Index) + perVariable*len(s.x)))
}

// refresh factors the basis anew, and recomputes the values and the reduced costs.
func (s *Solver) refresh(how precision) error {
	dropped, err := s.refactor()
	if err != nil {
		return err
	}
	for _, j := range dropped {
		s.x[j] = s.restingPlace(j)
	}
	s.refined = 0
	s.recompute(how)
	return s.stopped()
}

// vectors is a set of the two that a basis determines.
type vectors uint8

const values, prices vectors = 1, 2

func (s *Solver) isRefined() bool { return s.refined == values|prices }

// recompute computes whichever of the values and the reduced costs are not refined.
func (s *Solver) recompute(how precision) {
	if s.tight() {
		how = refined
	}
	if s.refined&values == 0 {
		s.completeColumns(s.x, how)
	}
	if s.refined&prices == 0 {
		s.computeReducedCosts(how)
	}
	s.renewSizes()
	if how == refined {
		s.refined = values | prices
	}
}

// refine recomputes with refinement. That makes up for the rounding in a few
// updates, so the factors are renewed only if they are well worn.
func (s *Solver) refine() error {
	const fewUpdates = 200
	switch {
	case s.isRefined():
		return nil
	case s.factors.Updates() > min(fewUpdates, len(s.basis)/4):
		return s.refresh(refined)
	}
	s.recompute(refined)
	return s.stopped()
}

// stepPrimal changes a nonbasic variable, and the basic ones along column.
func (s *Solver) stepPrimal(j int32, by float64) {
	s.x[j] += by
	s.refined = 0
	if by == 0 {
		return
	}
	for _, k := range s.column.Index {
		s.x[s.basis[k]] -= by * s.column.Value[k]
	}
}

// stepDual lowers the reduced cost of the basic variable j, and changes the
// nonbasic ones along row.
func (s *Solver) stepDual(j int32, by float64) {
	if by == 0 {
		return
	}
	d, row := s.d, s.row.Value
	d[j] -= by
	for _, k := range s.row.Index {
		d[k] -= by * row[k]
	}
}

// agree reports whether a pivot came out the same in two ways. If not, the factors
// have lost accuracy.
func agree(a, b float64) bool {
	const agreement = 1e-6
	return math.Abs(a-b) <= agreement*math.Abs(a) && a != 0
}

// exchange puts a variable at a position, in place of one that is at its bound by
// now. The factors have solved for both.
func (s *Solver) exchange(position, entering int32, pivot float64) {
	leaving := s.basis[position]
	s.factors.Replace(position, pivot)
	s.basis[position], s.position[entering], s.position[leaving] = entering, position, nonbasic
	s.d[entering], s.refined = 0, 0
	if s.tracking {
		s.track(entering)
		s.track(leaving)
	}
	s.Pivots++
}
