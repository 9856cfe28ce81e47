package kkt

import (
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// side reduces the KKT system to a normal one.
type side interface {
	equations() *normal
	// weigh brings W and D up to date with θ and δ.
	weigh()
	// reduce sets v.
	reduce(v, r []float64)
	// expand sets Δx and Δy from u.
	expand(dx, dy, u []float64)
	// allowed picks the tolerance of the residual that an inexact u adds to.
	allowed(t Tolerance) float64
}

// rowSide eliminates all columns, and solves for Δy:
//
//	(A θ Aᵀ + δ) Δy = r + A θ g
type rowSide struct {
	normal
	s *System
}

func (s *System) newRowSide() *rowSide {
	e := &rowSide{normal{matrix: s.A, weight: s.Theta, diagonal: make([]float64, s.A.Rows)}, s}
	e.bind(s.workers, s.Columns, s.Rows)
	return e
}

func (e *rowSide) equations() *normal { return &e.normal }

func (e *rowSide) weigh() { copy(e.diagonal, e.s.Delta) }

func (e *rowSide) allowed(t Tolerance) float64 { return t.Primal }

func (e *rowSide) reduce(v, r []float64) {
	vector.Multiply(e.s.scaled, e.weight, e.s.G)
	e.gather(v, e.s.scaled)
	floats.Add(v, r)
}

func (e *rowSide) expand(dx, dy, u []float64) {
	copy(dy, u)
	e.spread(dx, u)
	floats.Sub(dx, e.s.scaled)
}

// columnSide eliminates the slacks S, which are all columns with one entry, and then the rows.
// It solves for the other columns K, and so has the normal equations of the dual problem:
//
//	(A_Kᵀ W A_K + 1/θ_K) Δx_K = A_Kᵀ t − g_K
//
//	1/W = A_S θ A_Sᵀ + δ      t = W (r + A_S θ g)      Δy = t − W A_K Δx_K
type columnSide struct {
	normal
	s              *System
	slacks, others []int32
	t              []float64
}

func (s *System) newColumnSide() *columnSide {
	a := s.A
	e, part := &columnSide{s: s, t: make([]float64, a.Rows)}, csc.New(nil, a.Rows, a.Cols(), len(a.Index))
	for j := range a.Cols() {
		if a.Len(j) == 1 {
			e.slacks = append(e.slacks, int32(j))
			continue
		}
		e.others = append(e.others, int32(j))
		part.Append(a.Column(j))
	}
	e.matrix, e.weight, e.diagonal = part.Transpose(nil), make([]float64, a.Rows), make([]float64, len(e.others))
	e.bind(s.workers, split(nil, e.matrix, s.workers), split(nil, part, s.workers))
	return e
}

func (e *columnSide) equations() *normal { return &e.normal }

func (e *columnSide) allowed(t Tolerance) float64 { return t.Dual }

// entry returns the entry of a slack.
func (e *columnSide) entry(j int32) (row int32, value float64) {
	a := e.s.A
	return a.Index[a.Start[j]], a.Value[a.Start[j]]
}

func (e *columnSide) weigh() {
	theta := e.s.Theta
	copy(e.weight, e.s.Delta)
	for _, j := range e.slacks {
		i, value := e.entry(j)
		e.weight[i] += theta[j] * value * value
	}
	for i, inverse := range e.weight {
		e.weight[i] = 1 / inverse
	}
	for k, j := range e.others {
		e.diagonal[k] = 1 / theta[j]
	}
}

func (e *columnSide) reduce(v, r []float64) {
	s := e.s
	copy(e.t, r)
	for _, j := range e.slacks {
		i, value := e.entry(j)
		e.t[i] += value * s.Theta[j] * s.G[j]
	}
	vector.Multiply(e.t, e.t, e.weight)
	e.gather(v, e.t)
	for k, j := range e.others {
		v[k] -= s.G[j]
	}
}

func (e *columnSide) expand(dx, dy, u []float64) {
	s := e.s
	e.spread(dy, u)
	vector.Mix(dy, e.t, -1, 1)
	for k, j := range e.others {
		dx[j] = u[k]
	}
	for _, j := range e.slacks {
		i, value := e.entry(j)
		dx[j] = s.Theta[j] * (value*dy[i] - s.G[j])
	}
}

// equationShare bounds the rows without a slack, beside the column side's unknowns. Each has the
// weight 1/δ, so the tree has to hold it.
const equationShare = 0.5

// countUnknowns counts the unknowns of the side that has fewer, if it can be used. Only a system
// with kept columns has a δ that is large enough to divide by.
func countUnknowns(a *csc.Matrix, keepsColumns bool) int {
	hasSlack, equations, others := make([]bool, a.Rows), a.Rows, 0
	for j := range a.Cols() {
		if rows, _ := a.Column(j); len(rows) != 1 {
			others++
		} else if !hasSlack[rows[0]] {
			hasSlack[rows[0]], equations = true, equations-1
		}
	}
	if equations == 0 || keepsColumns && float64(equations) <= equationShare*float64(others) {
		return min(others, a.Rows)
	}
	return a.Rows
}

func (s *System) newSide(unknowns int) side {
	if unknowns < s.A.Rows {
		return s.newColumnSide()
	}
	return s.newRowSide()
}
