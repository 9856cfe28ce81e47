package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// residuals says how far the iterate is from optimal.
type residuals struct {
	rb, ru, rc []float64
	qx         []float64 // nil without a Q
	norms
	mu         float64 // the mean product
	meanSquare float64 // of x, and at least 1
	taken      steps   // the step that led here
}

// norms is the sums and the largest magnitudes that measure an iterate.
type norms struct {
	rbNorm, ruNorm, rcNorm         float64
	primalObjective, dualObjective float64 // cᵀx and bᵀy − uᵀv
	products, squareSum            float64
	curvature                      float64 // xᵀQx / 2, which the objectives leave out
}

func (a norms) join(b norms) norms {
	return norms{
		max(a.rbNorm, b.rbNorm), max(a.ruNorm, b.ruNorm), max(a.rcNorm, b.rcNorm),
		a.primalObjective + b.primalObjective, a.dualObjective + b.dualObjective,
		a.products + b.products, a.squareSum + b.squareSum, a.curvature + b.curvature,
	}
}

func (s *solver) measure() {
	if s.hessianRest != nil {
		s.newton.TimesQ(s.qx, s.it.value)
	} else {
		clear(s.qx)
	}
	s.norms = s.passes.rows.run().join(s.passes.columns.run())
	s.mu = s.products / float64(max(1, len(s.ratio)))
	s.meanSquare = 1 + s.squareSum/float64(max(1, len(s.c)))
}

func (s *solver) measureRows(b *block) norms {
	b.matrix.Dots(s.rb, s.it.value)
	vector.Mix(b.of(s.rb), b.of(s.b), -1, 1)
	return norms{rbNorm: vector.Largest(b.of(s.rb)), dualObjective: floats.Dot(b.of(s.b), b.of(s.it.y))}
}

func (s *solver) measureColumns(b *block) (n norms) {
	it := s.it
	b.matrix.Dots(s.rc, it.y)
	rc, x, z, v := b.of(s.rc), b.of(it.value), b.lower.of(it.dual), b.upper.of(it.dual)
	vector.Mix(rc, b.of(s.c), -1, 1)
	if s.isQuadratic() {
		qx := b.of(s.qx)
		for j, square := range b.of(s.hessianDiagonal) {
			qx[j] += square * x[j]
		}
		floats.Add(rc, qx)
		n.curvature = floats.Dot(x, qx) / 2
	}
	vector.Mix(rc[:len(z)], z, 1, -1)
	vector.Mix(rc[:len(v)], v, 1, 1)
	for j := b.upper.from; j < b.upper.to; j++ {
		s.ru[j] = s.u[j] - it.x[j] - it.w[j]
		if size := math.Abs(s.ru[j]); size > n.ruNorm*(1+s.u[j]) {
			n.ruNorm = size / (1 + s.u[j])
		}
	}
	n.rcNorm = vector.Largest(rc)
	n.primalObjective, n.dualObjective = floats.Dot(b.of(s.c), x), -floats.Dot(b.upper.of(s.u), v)
	if s.isQuadratic() {
		n.dualObjective = floats.Dot(b.of(s.base)[:len(z)], z) - floats.Dot(b.upper.of(s.top), v)
	}
	n.products = floats.Dot(b.lower.of(it.primal), z) + floats.Dot(b.upper.of(it.w), v)
	if s.bounded < len(s.c) {
		n.squareSum = floats.Dot(x, x)
	}
	return n
}

// describe returns the iterate's measures in the model's terms.
func (s *solver) describe() Iteration {
	scale := s.objectiveScale()
	primal, dual := s.offset+scale*(s.primalObjective+s.curvature), s.offset+scale*(s.dualObjective-s.curvature)
	return Iteration{
		Number: s.result.Iterations, PrimalObjective: primal, DualObjective: dual,
		PrimalResidual: max(s.rbNorm/s.bNorm, s.ruNorm), DualResidual: s.rcNorm / s.cNorm,
		Gap:        math.Abs(scale) * s.products / (1 + math.Abs(primal)),
		PrimalStep: s.taken.primal, DualStep: s.taken.dual,
	}
}
