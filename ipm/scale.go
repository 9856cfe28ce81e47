package ipm

import (
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// scalingPasses is where more passes stop saving iterations.
const scalingPasses = 3

// scale brings the entries of A near 1, and then b and c, so that the start and
// the regularisation mean the same on every model.
//
// Centring each row and column on 1 serves a model in any units. But a tiny entry then
// shrinks its column's unit, and the iterate has to travel a millionfold from its start,
// in short steps. So a model that is at its natural scale is only equilibrated.
func (f *form) scale(centred, fillsBox bool) {
	structural := func(j int) bool { return int(f.origins[j].variable) < len(f.model.Cost) }
	var columnScale []float64
	if centred {
		f.rowScale, columnScale = f.a.Scale(f.space, scalingPasses, structural)
	} else {
		f.rowScale, columnScale = f.a.Equilibrate(f.space, structural)
	}
	defer workspace.Free(f.space, columnScale)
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
	slope := csc.TypicalSize(f.c)
	if f.isQuadratic() {
		f.primalScale, slope = f.scaleQuadratic(columnScale, fillsBox)
	}
	f.primalScale = normalise(f.primalScale, f.b, f.u)
	f.dualScale = f.model.Sense.Sign() * normalise(slope, f.c)
	f.normaliseQuadratic()
}

// normalise divides vectors by about the given size, and returns the divisor.
func normalise(size float64, vectors ...[]float64) float64 {
	size = csc.PowerOfTwo(size)
	for _, v := range vectors {
		divide(size, v)
	}
	return size
}

func divide(by float64, v []float64) {
	for k := range v {
		v[k] /= by
	}
}
