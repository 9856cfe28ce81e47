package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/lp"
)

// factor makes a basis of as many candidates as are independent, and of rows'
// activities for the rest.
func (s *Solver) factor(candidates []int32, negligible float64) error {
	basis := s.factors.Factor(s.a, candidates, negligible, func() bool { return s.stopped() != nil })
	if basis == nil {
		return s.stopped()
	}
	for j := range s.position {
		s.position[j] = nonbasic
	}
	for k, j := range basis {
		if j == lu.Missing {
			basis[k] = int32(len(s.model.Cost)) + s.factors.RowAt(k)
		}
		s.position[basis[k]] = int32(k)
	}
	s.basis = basis
	return nil
}

// load takes the given state for each variable.
func (s *Solver) load(states []lp.Basis) error {
	var basic []int32
	for j, state := range states {
		switch state {
		case lp.Basic:
			basic = append(basic, int32(j))
		case lp.AtLower:
			s.x[j] = s.lower[j]
		case lp.AtUpper:
			s.x[j] = s.upper[j]
		}
	}
	if err := s.factor(basic, singular); err != nil {
		return err
	}
	return s.refresh()
}

// refresh factors the basis anew if it has changed, and recomputes the values
// and reduced costs from it.
func (s *Solver) refresh() error {
	if s.factors.Updates() > 0 {
		old := s.basis
		if err := s.factor(old, singular); err != nil {
			return err
		}
		for _, j := range old {
			if s.position[j] == nonbasic {
				s.x[j] = s.restingPlace(j)
			}
		}
	}
	s.computeValues()
	s.computeReducedCosts()
	if s.sharp() {
		s.estimateSizes()
	}
	return s.stopped()
}

// loadColumn sets column to the entering variable's column of the tableau.
func (s *Solver) loadColumn(j int32) {
	s.column.Clear()
	rows, values := s.a.Column(int(j))
	for p, i := range rows {
		s.column.Set(i, values[p])
	}
	s.factors.Solve(s.column)
}

// loadRow sets inverseRow and row for a position. row has the nonbasic variables only.
func (s *Solver) loadRow(position int32) {
	s.inverseRow.Clear()
	s.inverseRow.Set(position, 1)
	s.factors.SolveTransposed(s.inverseRow)
	row := s.row
	row.Clear()
	for _, i := range s.inverseRow.Index {
		multiple := s.inverseRow.Value[i]
		columns, values := s.byRow.Column(int(i))
		for p, j := range columns {
			old := row.Value[j]
			if old == 0 {
				if s.position[j] != nonbasic {
					continue
				}
				row.Index = append(row.Index, j)
			}
			row.Value[j] = old + multiple*values[p]
			if row.Value[j] == 0 {
				row.Value[j] = listedZero
			}
		}
		s.spend(len(columns))
	}
	s.spend(4 * len(row.Index)) // for the ratio test and the updates to come
}

// listedZero stands for an entry that cancelled but is still in its vector's list.
const listedZero = 1e-100

// stepPrimal changes a nonbasic variable, and the basic ones along column.
func (s *Solver) stepPrimal(j int32, by float64) {
	s.x[j] += by
	for _, k := range s.column.Index {
		s.x[s.basis[k]] -= by * s.column.Value[k]
	}
}

// stepDual lowers the reduced cost of the basic variable j, and changes the
// nonbasic ones along row.
func (s *Solver) stepDual(j int32, by float64) {
	s.d[j] -= by
	for _, k := range s.row.Index {
		s.d[k] -= by * s.row.Value[k]
	}
}

// pivotAgrees reports whether the pivot came out the same from its row and from
// its column. If not, the factors have lost accuracy.
func (s *Solver) pivotAgrees(position, entering int32) bool {
	const agreement = 1e-6
	fromColumn := s.column.Value[position]
	return math.Abs(fromColumn-s.row.Value[entering]) <= agreement*math.Abs(fromColumn)
}

// exchange puts the variable whose column is loaded at a position.
func (s *Solver) exchange(position, entering int32) {
	s.factors.Replace(position, s.column)
	s.position[s.basis[position]] = nonbasic
	s.basis[position], s.position[entering] = entering, position
	s.d[entering] = 0
	s.Pivots++
}
