package ipm

import (
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// scalingPasses is where more passes stop saving iterations.
const scalingPasses = 3

// scale brings the entries of A near 1, and then b and c, so that the start and
// the regularisation mean the same on every model.
func (f *form) scale() {
	structural := func(j int) bool { return int(f.origins[j].variable) < len(f.model.Cost) }
	var columnScale []float64
	f.rowScale, columnScale = f.a.Scale(scalingPasses, structural)
	for i, s := range f.rowScale {
		f.b[i] *= s
	}
	for j, s := range columnScale {
		f.c[j] *= s
		f.origins[j].scale *= s
		if j < f.boxed {
			f.u[j] /= s
		}
	}
	f.primalScale = csc.TypicalSize(f.b)
	if f.primalScale == 0 {
		f.primalScale = csc.TypicalSize(f.u)
	}
	f.primalScale = normalise(f.primalScale, f.b, f.u)
	f.dualScale = f.model.Sense.Sign() * normalise(csc.TypicalSize(f.c), f.c)
}

// normalise divides vectors by about the given size, and returns the divisor.
func normalise(size float64, vectors ...[]float64) float64 {
	size = csc.PowerOfTwo(size)
	for _, v := range vectors {
		for k := range v {
			v[k] /= size
		}
	}
	return size
}
