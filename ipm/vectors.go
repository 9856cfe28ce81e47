package ipm

import "github.com/lpabo/lpabo/internal/base/workspace"

// pairs holds one number for each complementary pair: those of the upper bounds
// (w, v) and then those of the lower bounds (x, z). Code that treats all pairs
// alike needs only one loop.
type pairs = []float64

// vectors is an iterate or a direction.
type vectors struct {
	x, w, y, z, v []float64
	primal        pairs // w, then the bounded part of x
	dual          pairs // v, then z
	all           []float64
	// value is what A and Q multiply. That is x itself, unless the form has a base.
	value []float64
}

func (f *form) newVectors() *vectors {
	n, count := len(f.c), f.boxed+f.bounded
	all := f.zeros(f.boxed + n + count + len(f.b) + len(f.hessianDiagonal))
	dual := all[f.boxed+n:][:count]
	v := &vectors{
		all: all, primal: all[:count], w: all[:f.boxed], x: all[f.boxed:][:n],
		dual: dual, v: dual[:f.boxed], z: dual[f.boxed:], y: all[f.boxed+n+count:][:len(f.b)],
	}
	if v.value = v.x; f.isQuadratic() {
		v.value = all[len(all)-n:]
	}
	return v
}

func (f *form) zeros(n int) []float64 { return workspace.Make[float64](f.space, n) }
