package lp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// IsQuadratic reports whether Q has a nonzero.
func (m *Model) IsQuadratic() bool {
	return m.Q != nil && slices.ContainsFunc(m.Q.RawMatrix().Data, func(v float64) bool { return v != 0 })
}

// AddProduct adds coefficient · u · v to the objective. With u = v, that is a square.
func (b *Builder) AddProduct(u, v Var, coefficient float64) {
	if b.knows("AddProduct", u) && b.knows("AddProduct", v) {
		b.products.AddProduct(int(u), int(v), coefficient)
	}
}

// AddQuadratic adds xᵀQx / 2 to the objective, where x is the given variables.
func (b *Builder) AddQuadratic(x []Var, q mat.Symmetric) {
	if isNil(q) || q.SymmetricDim() != len(x) {
		b.mistake(fmt.Errorf("AddQuadratic needs a matrix of order %d, the number of its variables", len(x)))
		return
	}
	if slices.ContainsFunc(x, func(v Var) bool { return !b.knows("AddQuadratic", v) }) {
		return
	}
	doNonZero(q, func(i, j int, v float64) {
		if i == j {
			b.products.Add(int(x[i]), int(x[i]), v)
		} else if i < j {
			b.products.AddProduct(int(x[i]), int(x[j]), v)
		}
	})
}

func (m *Model) validateQuadratic() error {
	if m.Q == nil {
		return nil
	}
	n, q := len(m.Cost), m.Q.RawMatrix()
	if rows, cols := m.Q.Dims(); rows != n || cols != n || m.Q.NNZ() > maxCount {
		return fmt.Errorf("the matrix Q must be %d by %[1]d, with at most %d nonzeros", n, maxCount)
	}
	if err := validateCompressed(q.Indptr, q.Ind, len(q.Data), n, n); err != nil {
		return fmt.Errorf("in Q, %w", err)
	}
	// An entry and its mirror image cancel in their row's and column's balances. That needs no transpose.
	lastColumn, balance := make([]int32, n), make([]uint64, n)
	for j := range n {
		rows, values := csc.Entries(m.Q, j)
		for p, i := range rows {
			if lastColumn[i] == int32(j+1) || !arith.Finite(values[p]) {
				return m.faultInQ(i, j, "must have one finite entry")
			}
			lastColumn[i] = int32(j + 1)
			balance[j] += hashEntry(i, values[p])
			balance[i] -= hashEntry(j, values[p])
		}
	}
	if j := slices.IndexFunc(balance, func(sum uint64) bool { return sum != 0 }); j >= 0 {
		return m.asymmetry(j)
	}
	return nil
}

// hashEntry is 0 for a zero, and otherwise depends on every bit, by the steps of SplitMix64.
func hashEntry(index int, value float64) uint64 {
	if value == 0 {
		return 0
	}
	h := math.Float64bits(value) + uint64(index+1)*0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// asymmetry names an entry in which column j of Q differs from row j.
func (m *Model) asymmetry(j int) error {
	difference := make([]float64, len(m.Cost))
	m.Q.DoColNonZero(j, func(i, _ int, v float64) { difference[i] = v })
	for i, v := range difference {
		if v != m.Q.At(j, i) {
			return m.faultInQ(i, j, "must have the same entry in both triangles")
		}
	}
	return errors.New("the matrix Q is not symmetric")
}

func (m *Model) faultInQ(i, j int, fault string) error {
	return fmt.Errorf("the matrix Q %s for %s and %s", fault, m.Describe(Place{Index: i}), m.Describe(Place{Index: j}))
}
