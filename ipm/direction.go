package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// A direction solves the Newton system
//
//	A Δx                  = rb      rb = b − Ax
//	Δx + Δw               = ru      ru = u − x − w
//	AᵀΔy + Δz − Δv − Q Δx = rc      rc = c + Qx − Aᵀy − z + v
//	(d/p) Δp + Δd         = h       for each pair (p, d): (x, z) and (w, v)
//
// in which only h depends on what the direction aims at. Eliminating Δw, Δz
// and Δv leaves the KKT system of package kkt, with
//
//	1/θ = z/x + v/w + diag Q        g = rc − h(x) + h(w) − (v/w) ru
//
// While that is solved, h is kept where Δd will be.
type direction struct {
	*vectors
	reach steps // how far it can be followed before a variable turns negative
}

// steps is a primal and a dual step length.
type steps struct{ primal, dual float64 }

func (s steps) shorter(t steps) steps { return steps{min(s.primal, t.primal), min(s.dual, t.dual)} }

// limited cuts the lengths to a full Newton step.
func (s steps) limited() steps { return s.shorter(steps{1, 1}) }

// shortest returns the length that both spaces allow.
func (s steps) shortest() float64 { return min(s.primal, s.dual, 1) }

// stepsAlong returns the longest steps along a direction. With a Q, x is in the dual equations
// too, so their residual falls only if both steps are the same.
func (s *solver) stepsAlong(d *direction) steps {
	if s.isQuadratic() {
		return d.reach.even()
	}
	return d.reach.limited()
}

func (s steps) even() steps { return steps{s.shortest(), s.shortest()} }

type aimKind int

// In these, Δp and Δd are those of the current direction.
const (
	predictor aimKind = iota // h = −d
	corrector                // h = (target − trust Δp Δd)/p − d
	centring                 // h is the current one, plus what brings stray products back, over p
)

// aim says which direction to compute, and where to put it.
type aim struct {
	kind    aimKind
	target  float64
	trust   float64 // in the predictor's second-order term
	lengths steps   // at which a centring direction looks for strays
	to      *direction
}

// A product strays when it is outside these multiples of the target.
const strayBelow, strayAbove = 0.6, 10

// freeDistance is how much further from its bounds a free column is taken to be
// than a typical bounded one.
const freeDistance = 10

// weigh computes θ for the iterate, with ρ.
func (s *solver) weigh(b *block) {
	it := s.it
	for _, r := range b.pairs() {
		vector.Invert(r.of(s.primalInverse), r.of(s.dualInverse), r.of(s.ratio), r.of(it.primal), r.of(it.dual))
	}
	theta, x := b.of(s.newton.Theta), b.of(it.value)
	bounded := copy(theta, b.lower.of(s.ratio))
	floats.Add(theta[:b.upper.to-b.upper.from], b.upper.of(s.ratio))
	for j := bounded; j < len(theta); j++ {
		// On the central path z/x is μ/x², and a free column is given the same.
		theta[j] = s.mu / (x[j]*x[j] + freeDistance*freeDistance*s.meanSquare)
	}
	if s.isQuadratic() {
		for j, square := range b.of(s.hessianDiagonal) {
			if j >= bounded && square > 0 { // which holds it in place of that
				theta[j] = 0
			}
			theta[j] += square
		}
	}
	for j, inverse := range theta {
		size := 1 + math.Abs(x[j])
		theta[j] = size / (size*inverse + s.rho)
	}
}

// solve computes the direction d for an aim.
func (s *solver) solve(d *direction, a aim) {
	s.aim, s.aim.to = a, d
	s.passes.load.run()
	s.newton.solve(s.ctx, d.x, d.y, s.rb)
	for _, change := range s.newton.Changed {
		s.changeAim(d, int(change.Column), change.By)
	}
	d.reach = s.passes.recover.run()
}

// changeAim accounts for a change of a column's g by the h of its nearer bound. The residuals
// then fall as they would with an exact solution.
func (s *solver) changeAim(d *direction, j int, by float64) {
	switch lower := s.boxed + j; {
	case j < s.boxed && s.ratio[j] > s.ratio[lower]:
		d.dual[j] += by
	case j < s.bounded:
		d.dual[lower] -= by
	}
}

// load computes h and g.
func (s *solver) load(b *block) {
	a, it, from := &s.aim, s.it, s.current
	for _, r := range b.pairs() {
		switch h := r.of(a.to.dual); a.kind {
		case predictor:
			floats.ScaleTo(h, -1, r.of(it.dual))
		case corrector:
			if a.trust < 1 {
				floats.Scale(a.trust, r.of(from.dual)) // the predictor has no other use
			}
			vector.Correct(h, r.of(from.primal), r.of(from.dual), r.of(s.primalInverse), r.of(it.dual), a.target)
		case centring:
			vector.Centre(h, r.of(it.primal), r.of(from.primal), r.of(it.dual), r.of(from.dual), r.of(s.primalInverse),
				a.lengths.primal, a.lengths.dual, strayBelow*a.target, strayAbove*a.target)
		}
	}
	g, rc, h := b.of(s.newton.G), b.of(s.rc), b.lower.of(a.to.dual)
	floats.SubTo(g[:len(h)], rc[:len(h)], h)
	copy(g[len(h):], rc[len(h):])
	ratio, ru := b.upper.of(s.ratio), b.upper.of(s.ru)
	for k, h := range b.upper.of(a.to.dual) {
		g[k] += h - ratio[k]*ru[k]
	}
}

// recover computes Δw, Δz and Δv, and the reach.
func (s *solver) recover(b *block) steps {
	d, reach := s.aim.to, steps{math.Inf(1), math.Inf(1)}
	floats.SubTo(b.upper.of(d.w), b.upper.of(s.ru), b.upper.of(d.x))
	for _, r := range b.pairs() {
		primal, dual := vector.Recover(r.of(d.dual), r.of(s.ratio),
			r.of(d.primal), r.of(s.primalInverse), r.of(s.dualInverse))
		reach = reach.shorter(steps{1 / primal, 1 / dual})
	}
	return reach
}

// meanAfter returns the mean product after a step along the current direction.
func (s *solver) meanAfter(lengths steps) float64 {
	s.probe = lengths
	return s.passes.products.run() / float64(max(1, len(s.ratio)))
}

func (s *solver) productsAfter(b *block) (sum float64) {
	d, lengths := s.current, s.probe
	for _, r := range b.pairs() {
		sum += vector.Products(r.of(s.it.primal), r.of(d.primal),
			r.of(s.it.dual), r.of(d.dual), lengths.primal, lengths.dual)
	}
	return sum
}
