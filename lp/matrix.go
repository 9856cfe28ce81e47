package lp

import (
	"errors"
	"math"
	"reflect"
	"slices"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// FromMatrix returns the model: minimise costᵀx subject to
// rowLower ≤ Ax ≤ rowUpper and x ≥ 0. Set the model's fields for another sense
// or other bounds. All arguments are copied.
//
// A matrix that can list its nonzeros, as the types of
// github.com/james-bowman/sparse do, is read in time linear in them, and its
// entries at one position add up.
func FromMatrix(cost []float64, a mat.Matrix, rowLower, rowUpper []float64) (*Model, error) {
	if isNil(a) {
		return nil, errors.New("the matrix is nil")
	}
	if err := validateRaw(a); err != nil {
		return nil, err
	}
	rows, cols := a.Dims()
	var entries csc.Triplets
	if counted, ok := a.(sparse.Sparser); ok {
		entries.Reserve(counted.NNZ())
	} else {
		const likelyFull = 4096
		entries.Reserve(min(max(0, rows*cols), likelyFull))
	}
	outside := false
	doNonZero(a, func(i, j int, v float64) {
		outside = outside || i < 0 || i >= rows || j < 0 || j >= cols
		entries.Add(i, j, v)
	})
	if outside {
		return nil, errors.New("the matrix has an entry outside its dimensions")
	}
	m := &Model{
		Cost: slices.Clone(cost), ColLower: make([]float64, cols),
		ColUpper: slices.Repeat([]float64{math.Inf(1)}, cols),
		RowLower: slices.Clone(rowLower), RowUpper: slices.Clone(rowUpper),
		A: entries.Compress(rows, cols),
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return m, nil
}

func isNil(a mat.Matrix) bool {
	v := reflect.ValueOf(a)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

// validateRaw guards against the compressed types, whose constructors check nothing.
func validateRaw(a mat.Matrix) error {
	switch a.(type) {
	case *sparse.CSC, *sparse.CSR:
		raw := a.(sparse.BlasCompatibleSparser).RawMatrix()
		return validateCompressed(raw.Indptr, raw.Ind, len(raw.Data), raw.I, raw.J)
	}
	return nil
}

func doNonZero(a mat.Matrix, visit func(i, j int, v float64)) {
	switch a := a.(type) {
	case mat.NonZeroDoer:
		a.DoNonZero(visit)
	case mat.Transpose:
		doNonZero(a.Matrix, func(i, j int, v float64) { visit(j, i, v) })
	default:
		rows, cols := a.Dims()
		for i := range rows {
			for j := range cols {
				if v := a.At(i, j); v != 0 {
					visit(i, j, v)
				}
			}
		}
	}
}
