package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// residuals says how far the iterate is from optimal.
type residuals struct {
	rb, ru, rc []float64
	norms
	mu         float64 // the mean product
	meanSquare float64 // of x, and at least 1
	taken      steps   // the step that led here
}

// norms is the sums and the largest magnitudes that measure an iterate.
type norms struct {
	rbNorm, ruNorm, rcNorm         float64
	primalObjective, dualObjective float64 // cᵀx and bᵀy − uᵀv
	products, squares              float64
}

func (a norms) join(b norms) norms {
	return norms{
		max(a.rbNorm, b.rbNorm), max(a.ruNorm, b.ruNorm), max(a.rcNorm, b.rcNorm),
		a.primalObjective + b.primalObjective, a.dualObjective + b.dualObjective,
		a.products + b.products, a.squares + b.squares,
	}
}

func (s *solver) measure() {
	s.norms = s.passes.rows.run().join(s.passes.columns.run())
	s.mu = s.products / float64(max(1, len(s.ratio)))
	s.meanSquare = 1 + s.squares/float64(max(1, len(s.c)))
}

func (s *solver) measureRows(b *block) norms {
	b.matrix.Dots(s.rb, s.it.x)
	vector.Mix(b.of(s.rb), b.of(s.b), -1, 1)
	return norms{rbNorm: vector.Largest(b.of(s.rb)), dualObjective: floats.Dot(b.of(s.b), b.of(s.it.y))}
}

func (s *solver) measureColumns(b *block) (n norms) {
	it := s.it
	b.matrix.Dots(s.rc, it.y)
	rc, x, z, v := b.of(s.rc), b.of(it.x), b.lower.of(it.dual), b.upper.of(it.dual)
	vector.Mix(rc, b.of(s.c), -1, 1)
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
	n.products = floats.Dot(x[:len(z)], z) + floats.Dot(b.upper.of(it.w), v)
	if s.bounded < len(s.c) {
		n.squares = floats.Dot(x, x)
	}
	return n
}

// describe returns the iterate's measures in the model's terms.
func (s *solver) describe() Iteration {
	scale := s.objectiveScale()
	primal := s.offset + scale*s.primalObjective
	return Iteration{
		Number: s.result.Iterations, PrimalObjective: primal, DualObjective: s.offset + scale*s.dualObjective,
		PrimalResidual: max(s.rbNorm/s.bNorm, s.ruNorm), DualResidual: s.rcNorm / s.cNorm,
		Gap:        math.Abs(scale) * s.products / (1 + math.Abs(primal)),
		PrimalStep: s.taken.primal, DualStep: s.taken.dual,
	}
}
