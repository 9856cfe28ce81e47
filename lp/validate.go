package lp

import (
	"errors"
	"fmt"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// maxCount bounds rows, columns and nonzeros, so that their sum fits the
// 32-bit indices that the solver uses.
const maxCount = 1 << 29

// Validate reports the first fault in the model's data: a wrong length, a NaN,
// an infinite coefficient, a lower bound of +∞, an upper one of −∞, or a
// malformed matrix. Crossed bounds are no fault; they make the model infeasible.
func (m *Model) Validate() error {
	if m == nil {
		return errors.New("the model is nil")
	}
	if m.Sense != Minimize && m.Sense != Maximize {
		return fmt.Errorf("the sense %d is neither Minimize nor Maximize", m.Sense)
	}
	if err := m.validateLengths(); err != nil {
		return err
	}
	if !arith.Finite(m.Offset) {
		return fmt.Errorf("the objective's constant is %v", m.Offset)
	}
	for j, c := range m.Cost {
		if !arith.Finite(c) {
			return fmt.Errorf("%s has the cost %v", m.Describe(Place{Index: j}), c)
		}
	}
	return errors.Join(
		m.validateBounds(m.ColLower, m.ColUpper, false),
		m.validateBounds(m.RowLower, m.RowUpper, true),
		m.validateMatrix(), m.validateQuadratic(), m.validateIntegrality(), m.validateIndicators(),
		m.validateObjectives())
}

func (m *Model) validateLengths() error {
	if m.A == nil {
		return errors.New("the matrix A is nil")
	}
	rows, cols := m.A.Dims()
	if max(rows, cols, m.A.NNZ()) > maxCount {
		return fmt.Errorf("the model has more than %d rows, columns or nonzeros", maxCount)
	}
	for _, field := range [...]struct {
		name      string
		got, want int
		optional  bool
	}{
		{"Cost", len(m.Cost), cols, false},
		{"ColLower", len(m.ColLower), cols, false},
		{"ColUpper", len(m.ColUpper), cols, false},
		{"RowLower", len(m.RowLower), rows, false},
		{"RowUpper", len(m.RowUpper), rows, false},
		{"ColNames", len(m.ColNames), cols, true},
		{"RowNames", len(m.RowNames), rows, true},
		{"Integer", len(m.Integer), cols, true},
		{"Threshold", len(m.Threshold), cols, true},
	} {
		if field.got != field.want && (!field.optional || field.got != 0) {
			return fmt.Errorf("%s has length %d, but A is %d by %d", field.name, field.got, rows, cols)
		}
	}
	return nil
}

func (m *Model) validateBounds(lower, upper []float64, row bool) error {
	for k, l := range lower {
		if u := upper[k]; !(l < accuracy.Infinity && u > -accuracy.Infinity) {
			return fmt.Errorf("%s has the bounds [%v, %v], which no number below 1e20 in magnitude can meet",
				m.Describe(Place{row, k}), l, u)
		}
	}
	return nil
}

func (m *Model) validateMatrix() error {
	a := m.A.RawMatrix()
	if err := validateCompressed(a.Indptr, a.Ind, len(a.Data), len(m.Cost), len(m.RowLower)); err != nil {
		return err
	}
	var space workspace.Space
	defer space.Close()
	lastColumn := workspace.Make[int32](&space, len(m.RowLower)) // counted from 1
	for j := range m.Cost {
		values := a.Data[a.Indptr[j]:a.Indptr[j+1]]
		for p, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
			if lastColumn[i] == int32(j+1) {
				return fmt.Errorf("%s has two entries in %s", m.Describe(Place{Index: j}), m.Describe(Place{true, i}))
			}
			if !arith.Finite(values[p]) {
				return fmt.Errorf("%s has the coefficient %v in %s",
					m.Describe(Place{Index: j}), values[p], m.Describe(Place{true, i}))
			}
			lastColumn[i] = int32(j + 1)
		}
	}
	return nil
}

// validateCompressed checks the index arrays of a CSC or CSR matrix.
func validateCompressed(start, index []int, values, major, minor int) error {
	if major < 0 || len(start) != major+1 || start[0] != 0 || start[major] != len(index) || len(index) != values {
		return errors.New("the matrix's pointer, index and value arrays do not fit together")
	}
	for k := range major {
		if start[k] > start[k+1] {
			return errors.New("the matrix's pointers decrease")
		}
	}
	for _, i := range index {
		if i < 0 || i >= minor {
			return fmt.Errorf("the matrix has the index %d, outside [0, %d)", i, minor)
		}
	}
	return nil
}
