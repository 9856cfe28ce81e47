package picture

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/lpabo/lpabo/lp"
)

// objective is cᵀx + xᵀQx / 2 + offset, in the plane.
type objective struct {
	cost               r2.Vec
	xx, xy, yy, offset float64
	sign               float64 // that makes it one to minimise
}

func objectiveOf(m *lp.Model) objective {
	f := objective{cost: r2.Vec{X: m.Cost[0], Y: m.Cost[1]}, offset: m.Offset, sign: m.Sense.Sign()}
	if m.Q != nil {
		f.xx, f.xy, f.yy = m.Q.At(0, 0), m.Q.At(0, 1), m.Q.At(1, 1)
	}
	return f
}

func (f objective) gradient(v r2.Vec) r2.Vec {
	return r2.Add(f.cost, r2.Vec{X: f.xx*v.X + f.xy*v.Y, Y: f.xy*v.X + f.yy*v.Y})
}

func (f objective) at(v r2.Vec) float64 { return f.offset + r2.Dot(v, r2.Add(f.cost, f.gradient(v)))/2 }

// centralPath returns the minima of f / μ − Σ log slack as μ falls from far above the objective's spread to near 0.
// It starts from a point inside the region, and returns nothing if there are no such minima.
func centralPath(f objective, limits []limit, inside r2.Vec, spread float64) (path []r2.Vec) {
	const highest, lowest, fall = 1e3, 1e-6, 0.85
	for mu := highest * spread; mu > lowest*spread; mu *= fall {
		next, found := centre(f, limits, inside, mu)
		if !found {
			return path
		}
		inside, path = next, append(path, next)
	}
	return path
}

// centre is Newton's method, with the damping that keeps each point inside (Nesterov and Nemirovskii).
func centre(f objective, limits []limit, v r2.Vec, mu float64) (_ r2.Vec, found bool) {
	const mostSteps, closeEnough = 500, 1e-5
	for range mostSteps {
		weight := f.sign / mu
		g, xx, xy, yy := r2.Scale(weight, f.gradient(v)), weight*f.xx, weight*f.xy, weight*f.yy
		for _, l := range limits {
			slack := l.side - r2.Dot(l.normal, v)
			if l.normal == (r2.Vec{}) {
				continue
			} else if !(slack > 0) {
				return v, false
			}
			a := r2.Scale(1/slack, l.normal)
			g, xx, xy, yy = r2.Add(g, a), xx+a.X*a.X, xy+a.X*a.Y, yy+a.Y*a.Y
		}
		step := r2.Scale(-1/(xx*yy-xy*xy), r2.Vec{X: yy*g.X - xy*g.Y, Y: xx*g.Y - xy*g.X})
		decrement := math.Sqrt(-r2.Dot(g, step))
		if decrement < closeEnough {
			return v, true
		}
		v = r2.Add(v, r2.Scale(1/(1+decrement), step))
	}
	return v, false
}
