package kkt

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// normal is a system (M W Mᵀ + D) u = v, with diagonal W and D, that is never formed.
type normal struct {
	matrix           *csc.Matrix
	weight, diagonal []float64

	spread, gather pass // out = W Mᵀ in, and out = M in
}

// bind makes the passes, from the blocks of M's columns and of its rows.
func (e *normal) bind(workers *team.Team, columns, rows []Block) {
	e.spread = newPass(workers, columns, func(b *Block, out, in []float64) {
		b.Matrix.Dots(out, in)
		vector.Multiply(b.of(out), b.of(out), b.of(e.weight))
	})
	e.gather = newPass(workers, rows, dots)
}

// multiply sets out = (M W Mᵀ + D) u, by way of weighed = W Mᵀ u.
func (e *normal) multiply(out, weighed, u []float64) {
	e.spread(weighed, u)
	e.gather(out, weighed)
	for i, d := range e.diagonal {
		out[i] += d * u[i]
	}
}

// sumDiagonal sets out to the diagonal of M W Mᵀ + D.
func (e *normal) sumDiagonal(out []float64) {
	copy(out, e.diagonal)
	for j, weight := range e.weight {
		rows, values := e.matrix.Column(j)
		addSquares(out, weight, rows, values)
	}
}

// ground returns the part of the diagonal that D and the columns with one entry make.
func (e *normal) ground() []float64 {
	sum := slices.Clone(e.diagonal)
	for j, weight := range e.weight {
		if rows, values := e.matrix.Column(j); len(rows) == 1 {
			addSquares(sum, weight, rows, values)
		}
	}
	return sum
}

// addSquares adds a column's part of the diagonal.
func addSquares(diagonal []float64, weight float64, rows []int32, values []float64) {
	for p, i := range rows {
		diagonal[i] += weight * values[p] * values[p]
	}
}
